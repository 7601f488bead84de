package org.ensgd.run;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;

/** Guesses from finished trials how many epochs one that may stop early will take. */
final class LikelyEpochs {
  private record Kin(String dataHash, int epochs, int patience) {
    static Kin of(Trial trial) {
      return new Kin(
          trial.pooledDataHash(), trial.settings().epochs(), trial.settings().patience());
    }
  }

  private final Map<Kin, DoubleSummaryStatistics> seen = new HashMap<>();

  void learn(TrialResult result) {
    if (result.status() == TrialResult.Status.DONE) {
      seen.computeIfAbsent(Kin.of(result.trial()), kin -> new DoubleSummaryStatistics())
          .accept(result.epochs().size());
    }
  }

  /** Returns nothing if the trial may stop early and no trial like it has finished. */
  OptionalDouble knownEpochs(Trial trial) {
    Kin kin = Kin.of(trial);
    if (kin.patience() == 0 || kin.patience() + 1 >= kin.epochs()) {
      return OptionalDouble.of(kin.epochs());
    }
    DoubleSummaryStatistics epochs = seen.get(kin);
    return epochs == null ? OptionalDouble.empty() : OptionalDouble.of(epochs.getAverage());
  }

  double likelyEpochs(Trial trial) {
    return knownEpochs(trial).orElse(trial.settings().epochs());
  }
}
