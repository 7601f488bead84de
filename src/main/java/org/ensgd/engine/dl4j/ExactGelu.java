package org.ensgd.engine.dl4j;

import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.activations.BaseActivationFunction;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.ops.transforms.Transforms;

/**
 * x·Φ(x), which DL4J's own GELU only approximates. Exported models name this class, so it must keep
 * its name.
 */
final class ExactGelu extends BaseActivationFunction {
  private static final long serialVersionUID = 1L;

  @Override
  public INDArray getActivation(INDArray x, boolean training) {
    return x.muli(below(x));
  }

  @Override
  public Pair<INDArray, INDArray> backprop(INDArray x, INDArray epsilon) {
    INDArray density = Transforms.exp(x.mul(x).muli(-0.5), false).divi(Math.sqrt(2 * Math.PI));
    return new Pair<>(x.assign(density.muli(x).addi(below(x)).muli(epsilon)), null);
  }

  private static INDArray below(INDArray x) {
    return Nd4j.math().erf(x.div(Math.sqrt(2))).addi(1).muli(0.5);
  }
}
