package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.RandomStream.Purpose.UNIT_NOISE;
import static org.ensgd.kernel.RandomStream.Purpose.WEIGHT_NOISE;

import java.util.stream.IntStream;
import org.ensgd.kernel.Elementwise;
import org.ensgd.kernel.RandomStream;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Noise;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/**
 * A dense layer, with the paper's two algorithms. With the bias as the weight of a constant input:
 *
 * <pre>
 * Algorithm 1, NSGD:   y = x(W + Z)           one Z for the batch
 * Algorithm 2, ENSGD:  y = xW + ε·√(x²V)      one ε for each example and unit
 * </pre>
 *
 * <p>V holds the weights' variances; if they all are σ², the root is σ·‖x‖. The mean xW and the
 * spread √(x²V) do not depend on the draw, and this operation takes them. A {@link Draw} follows
 * and adds the noise. Many draws may share one input, and then they sum their gradients for it.
 */
final class Dense implements Operation {
  final DenseInput input;

  private final Pass pass;
  private final Setup setup;
  private final Elementwise elementwise;
  private final ParameterMatrix matrix;
  private final LayerNoise noise;
  private final boolean isotropic;

  private final @Nullable Tiles below;
  private final boolean scalesGradient;

  /** Where W lies, and V or the deviations of Z. */
  private final int weights;

  private final int scales;

  private final Tiles mean;
  private final int norms;
  private final int spread;

  /** Isotropic units share their spread, so a tile of it is one group. */
  private final int spreadStride;

  /** By share of the draws: the gradients of the mean, of the spread, and NSGD's of the input. */
  private final int[] meanSums;

  private final int[] spreadSums;
  private final int[] inputSums;

  private final int transposedWeights;
  private final int transposedScales;
  private final int factors;
  private long transposedFor = -1;

  /** Sets up a layer whose draws are dealt into this many shares. */
  Dense(Pass pass, PlacedLayer layer, DenseInput input, Tiles mean, int shares) {
    this.pass = pass;
    this.input = input;
    this.mean = mean;
    setup = pass.setup;
    elementwise = setup.kernels.elementwise();
    matrix = pass.parameters.of(layer);
    noise = layer.layer().noise(setup.noise);
    isotropic = setup.noise.isIsotropic();
    weights = pass.parameters.values + matrix.offset();
    scales = pass.scales.plane + matrix.offset();
    below = input.trained();
    scalesGradient = below != null && noise == LayerNoise.OUTPUTS && setup.noise.scaleGradient();

    spreadStride = noise != LayerNoise.OUTPUTS ? 0 : isotropic ? GROUP : mean.stride;
    norms = setup.arena.reserve(1, setup.width);
    spread = setup.arena.reserve(setup.tiles(), spreadStride);
    int inputStride = below == null ? 0 : below.stride;
    meanSums = sums(mean.gradient, shares, mean.stride);
    spreadSums = setup.reserve(shares, setup.tiles(), spreadStride);
    inputSums =
        sums(
            below == null ? 0 : below.gradient,
            shares,
            noise == LayerNoise.SHARED_WEIGHTS ? inputStride : 0);
    transposedWeights = reserveMatrix(below != null && noise != LayerNoise.SHARED_WEIGHTS);
    transposedScales = reserveMatrix(scalesGradient && !isotropic);
    factors =
        setup.arena.reserve(setup.tiles(), scalesGradient && !isotropic ? inputStride : GROUP);
  }

  @Override
  public void forward() {
    if (pass.training) {
      input.beginBatch();
    }
    if (!pass.training || noise != LayerNoise.SHARED_WEIGHTS) {
      input.multiply(pass.worker, mean.values, weights);
    }
    if (!pass.training || noise != LayerNoise.OUTPUTS) {
      return;
    }
    if (isotropic) {
      input.squaredNorms(norms);
      elementwise.root(norms, norms, 0f, 0f, setup.width);
      elementwise.scale(spread, norms, pass.scales.sigma(), setup.width);
      return;
    }
    input.multiplySquares(spread, scales);
    for (int tile = 0; tile < setup.tiles(); tile++) {
      int at = spread + tile * spreadStride;
      elementwise.root(
          at, at, Noise.VARIANCE_EPSILON, setup.noise.varianceFloor(), mean.tileSize());
    }
  }

  @Override
  public void backward() {
    addShares(meanSums, mean.stride);
    if (below != null && noise == LayerNoise.SHARED_WEIGHTS) {
      addShares(inputSums, below.stride);
    } else if (below != null) {
      transposeOncePerBatch();
      input.multiplyBack(below.gradient, transposedWeights, mean.gradient, false);
      if (scalesGradient) {
        addShares(spreadSums, spreadStride);
        backwardThroughSpread(below);
      }
    }
    input.weightGradient(pass.gradient() + matrix.offset(), mean.gradient, pass.add);
  }

  /** The spread of unit j changes with input k at the rate x[k]·V[k][j] / spread[j]. */
  private void backwardThroughSpread(Tiles x) {
    if (isotropic) {
      elementwise.divide(factors, spreadSums[0], norms, 0f, setup.width);
      elementwise.scale(factors, factors, pass.scales.sigma(), setup.width);
    } else {
      float floor = (float) Math.sqrt(setup.noise.varianceFloor());
      for (int at = 0; at < setup.tiles() * spreadStride; at += spreadStride) {
        elementwise.divide(
            spreadSums[0] + at, spreadSums[0] + at, spread + at, floor, mean.tileSize());
      }
      input.multiplyBack(factors, transposedScales, spreadSums[0], false);
    }
    for (int tile = 0; tile < setup.tiles(); tile++) {
      int target = x.gradient(tile);
      int tileFactors = factors + tile * (isotropic ? GROUP : x.stride);
      addProducts(target, target, x.values(tile), tileFactors, x.tileSize());
    }
  }

  /** The part that each draw does anew. */
  final class Draw implements Operation {
    private final Pass draw;
    private final Tiles output;

    /** ENSGD's ε, or one row of NSGD's. */
    private final int normals;

    private final int perturbed;
    private final int transposed;

    /** The output may be the mean itself, if no other draw shares that. */
    Draw(Pass draw, Tiles output) {
      this.draw = draw;
      this.output = output;
      normals = noise == LayerNoise.NONE ? 0 : output.reserveLike();
      perturbed = reserveMatrix(noise == LayerNoise.SHARED_WEIGHTS);
      transposed = reserveMatrix(noise == LayerNoise.SHARED_WEIGHTS && below != null);
    }

    @Override
    public void forward() {
      if (draw.training && noise == LayerNoise.SHARED_WEIGHTS) {
        perturbWeights();
        input.multiply(draw.worker, output.values, perturbed);
        return;
      }
      for (int tile = 0; tile < setup.tiles(); tile++) {
        if (draw.training && noise == LayerNoise.OUTPUTS) {
          int epsilon = normals + tile * output.stride;
          RandomStream stream = draw.stream(draw.worker, UNIT_NOISE, matrix.layer(), tile);
          setup.kernels.transcendentals().normals(stream, epsilon, GROUP, matrix.units());
          addProducts(
              output.values(tile),
              mean.values(tile),
              epsilon,
              spread + tile * spreadStride,
              output.tileSize());
        } else if (output != mean) {
          setup.arena.copy(output.values(tile), mean.values(tile), output.tileSize());
        }
      }
    }

    @Override
    public void backward() {
      int share = output == mean ? 0 : draw.share;
      boolean add = output != mean && draw.add;
      if (add) {
        elementwise.add(meanSums[share], output.gradient, setup.tiles() * output.stride);
      } else if (output != mean) {
        setup.arena.copy(meanSums[share], output.gradient, setup.tiles() * output.stride);
      }
      if (below != null && noise == LayerNoise.SHARED_WEIGHTS) {
        matrix.transpose(setup.kernels, transposed, perturbed);
        input.multiplyBack(inputSums[share], transposed, output.gradient, add);
      }
      if (scalesGradient && !add) {
        setup.arena.fill(spreadSums[share], setup.tiles() * spreadStride, 0f);
      }
      for (int tile = 0; scalesGradient && tile < setup.tiles(); tile++) {
        int sum = spreadSums[share] + tile * spreadStride;
        int epsilon = normals + tile * output.stride;
        if (isotropic) {
          elementwise.addColumnDots(sum, output.gradient(tile), epsilon, matrix.units(), GROUP);
        } else {
          addProducts(sum, sum, output.gradient(tile), epsilon, output.tileSize());
        }
      }
    }

    private void perturbWeights() {
      int stride = matrix.stride();
      for (int row = 0; row < matrix.rows(); row++) {
        if (input.uses(row)) {
          RandomStream stream = draw.stream(draw.worker, WEIGHT_NOISE, matrix.layer(), row);
          setup.kernels.transcendentals().normals(stream, normals, GROUP, stride / GROUP);
          int at = row * stride;
          elementwise.multiplyAdd(perturbed + at, weights + at, normals, scales + at, 0, 1, stride);
        }
      }
    }
  }

  /** target = addend + a·b over a tile. In the isotropic case b is one group. */
  private void addProducts(int target, int addend, int a, int b, int size) {
    elementwise.multiplyAdd(target, addend, a, b, isotropic ? 0 : GROUP, size / GROUP, GROUP);
  }

  private void transposeOncePerBatch() {
    if (transposedFor != setup.batch.serial()) {
      transposedFor = setup.batch.serial();
      matrix.transpose(setup.kernels, transposedWeights, weights);
      if (scalesGradient && !isotropic) {
        matrix.transpose(setup.kernels, transposedScales, scales);
      }
    }
  }

  private void addShares(int[] sums, int tileStride) {
    for (int share = 1; share < sums.length; share++) {
      elementwise.add(sums[0], sums[share], setup.tiles() * tileStride);
    }
  }

  private int[] sums(int first, int shares, int tileStride) {
    return IntStream.range(0, shares)
        .map(share -> share == 0 ? first : setup.arena.reserve(setup.tiles(), tileStride))
        .toArray();
  }

  private int reserveMatrix(boolean needed) {
    return setup.arena.reserve(needed ? matrix.paddedRows() : 0, matrix.stride());
  }
}
