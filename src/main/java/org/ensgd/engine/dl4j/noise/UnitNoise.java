package org.ensgd.engine.dl4j.noise;

import org.ensgd.data.examples.Shape;
import org.ensgd.model.Noise;
import org.ensgd.model.NoiseDraws;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * The term that ENSGD adds to one layer, where a convolution counts each patch as an example.
 * Shapes are B examples, K inputs and J units: x is [B, K], and the pre-activations, their gradient
 * and ε are [B, J].
 */
public final class UnitNoise {
  /** The variance of each weight, as [K, J], of each bias, as [J], and the least of a unit. */
  public record Variances(INDArray weights, INDArray biases, float floor) {}

  private record Address(NoiseDraws draws, int layer, Shape output, int examples) {}

  private final double sigma;
  private final long seed;
  private final boolean scaleGradient;
  private final boolean hasBias;
  private float[] normals = {};
  private @Nullable Address drawnFor;
  private int positions;
  private boolean prescribed;
  private @Nullable Variances variances;

  public UnitNoise(double sigma, long seed, boolean scaleGradient, boolean hasBias) {
    this.sigma = sigma;
    this.seed = seed;
    this.scaleGradient = scaleGradient;
    this.hasBias = hasBias;
  }

  /**
   * Replaces the layer's own draws from now on.
   *
   * @param normals ε as [example][unit], or [example][channel][row][column]
   * @param variances null for isotropic noise
   */
  public void prescribe(float[] normals, @Nullable Variances variances) {
    this.normals = normals;
    this.variances = variances;
    prescribed = true;
  }

  /** Draws ε for an iteration, unless it is at hand: DL4J repeats a forward pass to go backward. */
  void draw(int layerIndex, int iteration, Shape output, int examples) {
    positions = output.height() * output.width();
    if (prescribed || sigma == 0) {
      return;
    }
    NoiseDraws draws = new NoiseDraws(seed, iteration, SparkPartition.current());
    Address address = new Address(draws, layerIndex, output, examples);
    if (!address.equals(drawnFor)) {
      normals = draws.forOutputs(layerIndex, output, examples);
      drawnFor = address;
    }
  }

  /** Adds ε times its scale to the pre-activations. */
  void forward(INDArray x, INDArray preActivations) {
    if (sigma == 0) {
      return;
    }
    INDArray noise = normalsLike(preActivations);
    if (variances == null) {
      preActivations.addi(noise.muliColumnVector(inputNorms(x).muli(sigma)));
    } else {
      preActivations.addi(noise.muli(unitDeviations(x, variances)));
    }
  }

  /** Adds to the gradient of x the part that flows through the scale. */
  void backward(INDArray x, INDArray delta, INDArray inputGradient) {
    if (sigma == 0 || !scaleGradient) {
      return;
    }
    INDArray byScale = normalsLike(delta).muli(delta);
    if (variances == null) {
      inputGradient.addi(x.mulColumnVector(byScale.sum(true, 1).muli(sigma).divi(inputNorms(x))));
    } else {
      INDArray deviations = unitDeviations(x, variances);
      byScale.divi(deviations);
      byScale.muli(deviations.gt((float) Math.sqrt(variances.floor())).castTo(x.dataType()));
      inputGradient.addi(Nd4j.gemm(byScale, variances.weights(), false, true).muli(x));
    }
  }

  /** Returns √(‖x‖² + 1) as [B, 1]; the 1 is the bias's input. */
  private INDArray inputNorms(INDArray x) {
    INDArray squares = x.mul(x).sum(true, 1);
    return Transforms.sqrt(squares.addi(hasBias ? 1 : Noise.VARIANCE_EPSILON), false);
  }

  private static INDArray unitDeviations(INDArray x, Variances variances) {
    INDArray variance = x.mul(x).mmul(variances.weights()).addiRowVector(variances.biases());
    return Transforms.max(
        Transforms.sqrt(variance.addi(Noise.VARIANCE_EPSILON), false),
        (float) Math.sqrt(variances.floor()),
        false);
  }

  private INDArray normalsLike(INDArray other) {
    long[] drawn = {other.rows() / positions, other.columns(), positions};
    return Nd4j.create(normals, drawn, DataType.FLOAT)
        .permute(0, 2, 1)
        .dup('c')
        .reshape(other.shape())
        .castTo(other.dataType());
  }
}
