package org.ensgd.engine.vector;

import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.model.Network;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.jspecify.annotations.Nullable;

/** Runs the phases of a step. Constructing it only lays out memory; {@link #start} takes it. */
final class VectorTrainer implements Trainer {
  private final Setup setup;
  private final ParameterBuffers parameters;
  private final NoiseScales scales;
  private final Backpropagation network;

  private final ParameterUpdate update;
  private final @Nullable SharpnessProbe probe;
  private long steps;

  VectorTrainer(Setup setup) {
    this.setup = setup;
    requireFit(setup.train);
    parameters = new ParameterBuffers(setup);
    scales = new NoiseScales(setup, parameters);
    network = new Backpropagation(setup, parameters, scales);
    update = new ParameterUpdate(setup, parameters, scales, network.sparseInput());
    probe = setup.spec.regularizers().samRho() > 0 ? new SharpnessProbe(setup, parameters) : null;
  }

  long bytes() {
    return setup.bytes();
  }

  void start() {
    setup.start();
    Network layers = setup.spec.network();
    float[] initial = layers.initialParameters(setup.spec.seed());
    Knots.fit(layers.layers().get(0), setup.train, initial);
    parameters.write(parameters.values, initial);
  }

  @Override
  public double step(int[] order, int from, int count) {
    double loss = computeGradient(order, from, count, null);
    update.apply();
    steps++;
    return loss;
  }

  @Override
  public StepTrace trace(int[] order, int from, int count) {
    float[] logits = new float[count * setup.spec.network().classes()];
    double loss = computeGradient(order, from, count, logits);
    update.completeGradient();
    return new StepTrace(loss, logits, parameters.read(parameters.gradient));
  }

  private double computeGradient(int[] order, int from, int count, float @Nullable [] logits) {
    setup.batch.select(setup.train, order, from, count, steps);
    scales.refresh(steps);
    double loss = network.gradient(logits) / count / setup.noise.samples();
    if (probe != null) {
      update.completeGradient();
      probe.climb();
      // Selecting the batch again tells the operations that the weights have moved.
      setup.batch.select(setup.train, order, from, count, steps);
      network.gradient(null);
      probe.descend();
    }
    return loss;
  }

  @Override
  public float[] outputs(Examples examples) {
    requireFit(examples);
    int[] order = IntStream.range(0, examples.count()).toArray();
    int each = setup.spec.network().classes();
    float[] outputs = new float[Math.multiplyExact(order.length, each)];
    for (int from = 0; from < order.length; from += setup.width) {
      setup.batch.select(examples, order, from, Math.min(setup.width, order.length - from), steps);
      network.evaluate(outputs, from * each);
    }
    return outputs;
  }

  private void requireFit(Examples examples) {
    boolean sameKind = examples instanceof SparseExamples == setup.train instanceof SparseExamples;
    if (!sameKind || !examples.shape().equals(setup.spec.network().input())) {
      throw new IllegalArgumentException(
          "examples of " + examples.shape() + " do not fit the network");
    }
  }

  @Override
  public float[] parameters() {
    return parameters.read(parameters.values);
  }

  @Override
  public TrainerState state() {
    return parameters.state(steps);
  }

  @Override
  public void restore(TrainerState state) {
    parameters.restore(state);
    steps = state.steps();
  }

  @Override
  public String kernel() {
    return setup.kernels.name();
  }

  @Override
  public void close() {
    setup.team.close();
  }
}
