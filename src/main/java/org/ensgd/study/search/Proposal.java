package org.ensgd.study.search;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.ensgd.analysis.Contest;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * A point of a search, with its trials.
 *
 * @param trials those of the first seed decide, and the rest confirm a winner
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Proposal(double[] point, Contest.Candidate<PlannedTrial> trials) {
  /** Splits the repeats of some values into those of the first seed, and the rest. */
  static Contest.Candidate<PlannedTrial> byFirstSeed(List<? extends PlannedTrial> repeats) {
    Parameters first = repeats.get(0).settings();
    Map<Boolean, List<PlannedTrial>> split =
        PlannedTrial.distinct(repeats.stream()).stream()
            .collect(Collectors.partitioningBy(trial -> trial.settings().seed() == first.seed()));
    return new Contest.Candidate<>(
        first.label(), split.getOrDefault(true, List.of()), split.getOrDefault(false, List.of()));
  }

  PlannedTrial first() {
    return trials.deciding().get(0);
  }

  /**
   * Returns the mean cost of the deciding trials in each goal, once all have run so many epochs.
   */
  Optional<double[]> costs(Map<String, TrialResult> results, int epochs) {
    List<Metric> goals = first().settings().goals();
    double[] means = new double[goals.size()];
    for (PlannedTrial trial : trials.deciding()) {
      TrialResult result = results.get(trial.id());
      OptionalDouble cost = cost(result, epochs);
      if (result == null || cost.isEmpty()) {
        return Optional.empty();
      }
      means[0] += cost.getAsDouble();
      for (int goal = 1; goal < means.length; goal++) {
        means[goal] +=
            cost.getAsDouble() < Contest.DIVERGED
                ? atBestEpoch(result, epochs, goals.get(goal))
                : Contest.DIVERGED;
      }
    }
    Arrays.setAll(means, goal -> means[goal] / trials.deciding().size());
    return Optional.of(means);
  }

  /**
   * Returns the monitor's cost. A trial that failed by itself before so many epochs has the worst.
   */
  static OptionalDouble cost(@Nullable TrialResult result, int epochs) {
    if (result == null) {
      return OptionalDouble.empty();
    }
    return result.ownFault() && result.epochs().size() < epochs
        ? OptionalDouble.of(Contest.DIVERGED)
        : result.costAfter(epochs);
  }

  private static double atBestEpoch(TrialResult result, int epochs, Metric goal) {
    return Epoch.best(
            result.epochs().subList(0, Math.min(epochs, result.epochs().size())),
            result.settings().monitor())
        .map(epoch -> epoch.validation().get(goal))
        .map(goal::cost)
        .orElse(Contest.DIVERGED);
  }
}
