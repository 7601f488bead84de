package org.ensgd.engine.dl4j;

import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.activations.BaseActivationFunction;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** An activation followed by dropout with given factors, as DL4J's own would draw other ones. */
final class Dropped extends BaseActivationFunction {
  private static final long serialVersionUID = 1L;

  private final IActivation function;
  private float[] factors = {};

  Dropped(IActivation function) {
    this.function = function;
  }

  void prescribe(float[] drawn) {
    factors = drawn;
  }

  @Override
  public INDArray getActivation(INDArray x, boolean training) {
    INDArray activated = function.getActivation(x, training);
    return training ? activated.muli(factorsLike(x)) : activated;
  }

  @Override
  public Pair<INDArray, INDArray> backprop(INDArray x, INDArray epsilon) {
    return function.backprop(x, epsilon.muli(factorsLike(epsilon)));
  }

  private INDArray factorsLike(INDArray x) {
    return Nd4j.create(factors, x.shape(), DataType.FLOAT);
  }
}
