package org.ensgd.engine.dl4j;

import static org.deeplearning4j.nn.params.BatchNormalizationParamInitializer.BETA;
import static org.deeplearning4j.nn.params.BatchNormalizationParamInitializer.GAMMA;
import static org.deeplearning4j.nn.params.BatchNormalizationParamInitializer.GLOBAL_VAR;

import java.util.Collection;
import java.util.Objects;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.ensgd.model.Layer;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * DL4J's batch normalization with the method's two differences: the running variance is unbiased,
 * and a single value is normalized as in evaluation. The gradient of a running value is that value
 * minus the batch's.
 */
final class TrainedBatchNorm extends BatchNormalization {
  private static final long serialVersionUID = 1L;

  TrainedBatchNorm() {
    setEps(Layer.BatchNorm.EPSILON);
    setUseLogStd(false);
    setDecay(0);
  }

  @Override
  public org.deeplearning4j.nn.api.Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialize,
      DataType dataType) {
    Running layer = new Running(conf, dataType);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(initializer().init(conf, parameters, initialize));
    return layer;
  }

  @SuppressWarnings("serial") // DL4J saves a layer's configuration, never the running layer.
  private static final class Running
      extends org.deeplearning4j.nn.layers.normalization.BatchNormalization {
    Running(NeuralNetConfiguration conf, DataType dataType) {
      super(conf, dataType);
    }

    @Override
    public INDArray activate(boolean training, LayerWorkspaceMgr workspaces) {
      return super.activate(training && count() > 1, workspaces);
    }

    @Override
    public Pair<Gradient, INDArray> backpropGradient(
        INDArray epsilon, LayerWorkspaceMgr workspaces) {
      if (count() > 1) {
        Pair<Gradient, INDArray> result = super.backpropGradient(epsilon, workspaces);
        INDArray gap = gradientOf(GLOBAL_VAR);
        gap.subi(getParam(GLOBAL_VAR).sub(gap).divi(count() - 1));
        return result;
      }
      Gradient gradient = new DefaultGradient();
      INDArray row = epsilon.reshape(gradientOf(BETA).shape());
      gradientViews.forEach((name, view) -> gradient.setGradientFor(name, view.assign(0)));
      gradientOf(BETA).assign(row);
      gradientOf(GAMMA).assign(row.mul(xHat.reshape(row.shape())));
      INDArray below =
          row.mul(getParam(GAMMA))
              .divi(Transforms.sqrt(getParam(GLOBAL_VAR).add(Layer.BatchNorm.EPSILON)));
      return new Pair<>(
          gradient, workspaces.dup(ArrayType.ACTIVATION_GRAD, below.reshape(epsilon.shape())));
    }

    private INDArray gradientOf(String name) {
      return Objects.requireNonNull(gradientViews.get(name));
    }

    private long count() {
      return input.length() / input.size(1);
    }
  }
}
