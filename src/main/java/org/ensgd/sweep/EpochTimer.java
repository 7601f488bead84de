package org.ensgd.sweep;

import org.ensgd.data.Examples;
import org.ensgd.data.PreparedData;
import org.ensgd.kernel.Fma;
import org.ensgd.model.Trainer;
import org.ensgd.score.Predictions;
import org.ensgd.trial.Engines;
import org.ensgd.trial.TrialSettings;

/**
 * Estimates an epoch's seconds on one core of this machine from a few steps that it throws away.
 */
final class EpochTimer {
  private EpochTimer() {}

  /** Returns NaN for a trial that does not fit this JVM's heap. */
  static double seconds(PlannedTrial trial) {
    Fma.require();
    if (HeapBudget.OF_THIS_JVM.refusal(MemoryNeed.of(trial), true).isPresent()) {
      return Double.NaN;
    }
    TrialSettings settings = trial.settings();
    PreparedData data = trial.data();
    int[] order = new int[data.train().count()];
    settings.sampling().fillOrder(settings.seed(), 1, order);
    int batch = Math.min(settings.batchSize(), order.length);
    int fullBatches = order.length / batch;
    try (Trainer trainer =
        Engines.named(settings.engine()).open(settings.trainingSpec(data), data.train(), 1)) {
      SteadyTimer timer = new SteadyTimer(System::nanoTime);
      double step = timer.seconds(call -> trainer.step(order, call % fullBatches * batch, batch));
      Examples validation = data.validation();
      double evaluation =
          timer.seconds(
              call ->
                  Predictions.of(data.preprocessing(), validation, trainer.outputs(validation))
                      .scores());
      return step * Math.ceil((double) order.length / batch)
          + evaluation * (1 + (double) data.test().count() / validation.count());
    }
  }
}
