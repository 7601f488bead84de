package org.ensgd.bench;

import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Noise;
import org.ensgd.model.Sampling;
import org.ensgd.model.Trainer;

/** A trainer that goes on through shuffled epochs, as in a trial. */
final class EngineRun {
  final Trainer trainer;

  private final Workload work;
  private final int[] order;
  private long steps;

  EngineRun(VectorEngine engine, Workload work, Noise noise, int threads) {
    this.work = work;
    trainer = engine.open(work.spec(noise), work.train(), threads);
    order = new int[work.train().count()];
  }

  /** Takes this many steps and scales their time to an epoch. */
  double secondsPerEpoch(int count) {
    return Contestant.secondsOf(() -> train(count)) * work.stepsPerEpoch() / count;
  }

  void train(long count) {
    for (long end = steps + count; steps < end; steps++) {
      int from = (int) (steps % work.stepsPerEpoch()) * work.batch();
      if (from == 0) {
        Sampling.SHUFFLE.fillOrder(0, (int) (steps / work.stepsPerEpoch()) + 1, order);
      }
      trainer.step(order, from, Math.min(work.batch(), order.length - from));
    }
  }
}
