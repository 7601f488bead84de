package org.ensgd.engine.dl4j;

import static org.ensgd.model.Optimizer.ADAM_BETA1;
import static org.ensgd.model.Optimizer.ADAM_EPSILON;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.ensgd.model.Network;
import org.ensgd.model.Optimizer;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;
import org.ensgd.model.TrainerState;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.impl.updaters.AdamUpdater;
import org.nd4j.linalg.factory.Nd4j;

/** The clean parameters, in canonical order, and the optimizer that moves them with ND4J's ops. */
final class Updater implements AutoCloseable {
  private final Optimizer optimizer;
  private final Network network;
  private final INDArray parameters;
  private final INDArray update;
  private final INDArray decay;
  private final Map<String, INDArray> saved = new LinkedHashMap<>();

  Updater(Optimizer optimizer, Network network, float[] initial) {
    this.network = network;
    this.optimizer = optimizer;
    parameters = NativeFloats.allocate('c', initial.length);
    update = NativeFloats.allocate('c', initial.length);
    decay = NativeFloats.allocate('c', initial.length);
    NativeFloats.write(initial, 0, parameters);
    saved.put(TrainerState.PARAMETERS, parameters);
    optimizer
        .moments()
        .forEach(name -> saved.put(name, NativeFloats.allocate('c', initial.length)));
  }

  float[] parameters() {
    return NativeFloats.read(parameters);
  }

  float[] withDecay(float[] gradient) {
    float[] sum = parameters();
    for (int i = 0; i < sum.length; i++) {
      sum[i] = (float) (gradient[i] + optimizer.gradientDecay() * sum[i]);
    }
    return sum;
  }

  void apply(float[] gradient, long stepsBefore, double rateShare) {
    double rate = optimizer.learningRate() * rateShare;
    NativeFloats.write(gradient, 0, update);
    if (optimizer.gradientDecay() != 0) {
      update.addi(parameters.muli(optimizer.gradientDecay(), decay));
    }
    switch (optimizer.kind()) {
      case ADAM -> adam(rate, stepsBefore);
      case ADAMW -> {
        adam(rate, stepsBefore);
        update.addi(parameters.muli(rate * optimizer.weightDecay(), decay));
      }
      case SGD -> {
        for (String velocity : optimizer.moments()) {
          update.assign(
              Objects.requireNonNull(saved.get(velocity)).muli(optimizer.momentum()).addi(update));
        }
        update.muli(rate);
      }
    }
    float[] moves = NativeFloats.read(update);
    for (PlacedLayer layer : network.layers()) {
      int end = layer.offset() + layer.parameterCount();
      for (int i = layer.offset() + layer.trainedCount(); i < end; i++) {
        moves[i] = (float) Tensor.RUNNING_RATE * gradient[i];
      }
    }
    NativeFloats.write(moves, 0, update);
    parameters.subi(update);
  }

  private void adam(double rate, long stepsBefore) {
    int iteration = (int) Math.min(stepsBefore, Integer.MAX_VALUE - 1);
    // ND4J adds ε before it corrects the bias of the root; the method adds it after.
    double epsilon = ADAM_EPSILON * Math.sqrt(1 - StrictMath.pow(optimizer.beta2(), iteration + 1));
    Nd4j.exec(
        new AdamUpdater(
            update,
            saved.get(TrainerState.ADAM_SQUARE),
            saved.get(TrainerState.ADAM_MEAN),
            rate,
            ADAM_BETA1,
            optimizer.beta2(),
            epsilon,
            iteration));
  }

  void saveTo(Map<String, float[]> arrays) {
    saved.forEach((name, array) -> arrays.put(name, NativeFloats.read(array)));
  }

  void restore(TrainerState state) {
    saved.forEach(
        (name, array) -> NativeFloats.write(state.array(name, (int) array.length()), 0, array));
  }

  @Override
  public void close() {
    saved.values().forEach(INDArray::close);
    update.close();
    decay.close();
  }
}
