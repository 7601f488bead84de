package org.ensgd.engine.dl4j.noise;

import static org.deeplearning4j.nn.params.DefaultParamInitializer.WEIGHT_KEY;

import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.OutputLayer;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.ensgd.data.examples.Shape;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** An output layer in a running network. */
@SuppressWarnings("serial") // DL4J saves a layer's configuration, never the running layer.
public final class NoisyOutput extends OutputLayer implements NoisyLayer {
  private final UnitNoise noise;

  public NoisyOutput(NeuralNetConfiguration conf, DataType dataType, UnitNoise noise) {
    super(conf, dataType);
    this.noise = noise;
  }

  @Override
  public UnitNoise noise() {
    return noise;
  }

  @Override
  protected INDArray preOutput(boolean training, LayerWorkspaceMgr workspaces) {
    INDArray preActivations = super.preOutput(training, workspaces);
    if (training) {
      noise.draw(
          getIndex(),
          getIterationCount(),
          Shape.flat(preActivations.columns()),
          preActivations.rows());
      noise.forward(input.castTo(dataType), preActivations);
    }
    return preActivations;
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr workspaces) {
    assertInputSet(true);
    INDArray preActivations = preOutput(true, workspaces);
    INDArray delta =
        layerConf()
            .getLossFn()
            .computeGradient(labels, preActivations, layerConf().getActivationFn(), maskArray);
    INDArray x = input.castTo(dataType);
    INDArray weights = getParamWithNoise(WEIGHT_KEY, true, workspaces);
    INDArray inputGradient = DenseGradients.ofInput(weights, delta, workspaces);
    noise.backward(x, delta, inputGradient);
    return new Pair<>(
        DenseGradients.ofParameters(x, delta, gradientViews),
        backpropDropOutIfPresent(inputGradient));
  }
}
