package org.ensgd.engine.vector;

import java.util.stream.IntStream;
import org.ensgd.data.Examples;
import org.ensgd.data.SparseExamples;
import org.ensgd.model.Noise;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.jspecify.annotations.Nullable;

/** Runs the phases of a step. Constructing it only lays out memory; {@link #start} takes it. */
final class VectorTrainer implements Trainer {
  private final Setup setup;
  private final Parameters parameters;
  private final NoiseScales scales;
  private final Head head;

  /** Absent for sparse data, which the head reads itself. */
  private final @Nullable Trunk trunk;

  private final ParameterUpdate update;
  private long steps;

  VectorTrainer(Setup setup) {
    this.setup = setup;
    requireFit(setup.train);
    parameters = new Parameters(setup);
    scales = new NoiseScales(setup, parameters);
    head = new Head(setup, parameters, scales);
    trunk =
        head.input instanceof DenseRows rows
            ? new Trunk(setup, parameters, scales, rows.values, head.inputGradient)
            : null;
    SparseRows sparse = head.input instanceof SparseRows rows ? rows : null;
    update = new ParameterUpdate(setup, parameters, scales, sparse);
  }

  long bytes() {
    return setup.arena.bytes() + (trunk == null ? 0 : trunk.bytes());
  }

  void start() {
    setup.arena.allocate();
    parameters.write(parameters.values, setup.spec.network().initialParameters(setup.spec.seed()));
    scales.start();
    head.start();
    if (trunk != null) {
      trunk.start();
    }
    setup.team.start();
  }

  @Override
  public double step(int[] order, int from, int count) {
    double loss = computeGradient(order, from, count);
    update.apply();
    steps++;
    return loss;
  }

  @Override
  public StepTrace trace(int[] order, int from, int count) {
    float[] logits = new float[count * setup.spec.network().classes()];
    head.traceLogits(logits);
    try {
      return new StepTrace(computeGradient(order, from, count), logits, update.gradient());
    } finally {
      head.traceLogits(null);
    }
  }

  private double computeGradient(int[] order, int from, int count) {
    setup.batch.select(setup.train, order, from, count, steps);
    scales.refresh(steps);
    head.beginStep();
    double loss = 0;
    for (int sample = 0; sample < setup.noise.samples(); sample += head.drawsPerPass()) {
      if (trunk != null) {
        trunk.forward(setup.noise.convNoise(), sample);
      }
      loss += head.pass(sample);
      if (trunk != null) {
        trunk.backward(sample > 0);
      }
    }
    return loss / count / setup.noise.samples();
  }

  @Override
  public float[] outputs(Examples examples) {
    requireFit(examples);
    int[] order = IntStream.range(0, examples.count()).toArray();
    float[] classes = new float[Math.multiplyExact(order.length, setup.spec.network().classes())];
    for (int from = 0; from < order.length; from += setup.width) {
      setup.batch.select(examples, order, from, Math.min(setup.width, order.length - from), steps);
      if (trunk != null) {
        trunk.forward(Noise.ConvNoise.NONE, 0);
      }
      head.predict(classes, from);
    }
    return classes;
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
