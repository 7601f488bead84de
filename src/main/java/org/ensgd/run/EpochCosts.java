package org.ensgd.run;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Provenance;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;

/**
 * An epoch's seconds for each kind of trial: as stored results from this processor took, or else
 * timed now. Kinds past a limit, and those too large to time, are scaled from the nearest one that
 * is known; if none is, the seconds are NaN.
 */
final class EpochCosts {
  /** Timing a kind of trial takes seconds, and a plan should not take minutes. */
  private static final int MOST_TIMED = 16;

  /** In less time than this, a stored trial mostly shows the JIT compiler at work. */
  private static final double LEAST_TELLING_SECONDS = 20;

  private record Known(PlannedTrial trial, double seconds) {}

  private final Map<List<Object>, Double> secondsByKind = new HashMap<>();

  EpochCosts(
      List<PlannedTrial> trials,
      Collection<TrialResult> stored,
      ToDoubleFunction<PlannedTrial> timer) {
    Map<List<Object>, PlannedTrial> examples = new HashMap<>();
    Map<List<Object>, Double> work = new HashMap<>();
    for (PlannedTrial trial : trials) {
      List<Object> kind = kindOf(trial.trial());
      examples.putIfAbsent(kind, trial);
      work.merge(kind, trial.mostWork(), Double::sum);
    }
    List<List<Object>> heaviestFirst = new ArrayList<>(work.keySet());
    heaviestFirst.sort(Comparator.comparing(kind -> -work.getOrDefault(kind, 0.0)));
    Map<List<Object>, Double> fromResults = storedSeconds(stored);
    List<Known> known = new ArrayList<>();
    List<PlannedTrial> unknown = new ArrayList<>();
    int timed = 0;
    for (List<Object> kind : heaviestFirst) {
      PlannedTrial trial = Objects.requireNonNull(examples.get(kind));
      double seconds = fromResults.getOrDefault(kind, Double.NaN);
      if (Double.isNaN(seconds) && timed < MOST_TIMED) {
        seconds = timer.applyAsDouble(trial);
        timed += Double.isNaN(seconds) ? 0 : 1;
      }
      if (Double.isNaN(seconds)) {
        unknown.add(trial);
      } else {
        known.add(new Known(trial, seconds));
        secondsByKind.put(kind, seconds);
      }
    }
    unknown.forEach(trial -> secondsByKind.put(kindOf(trial.trial()), scaled(trial, known)));
  }

  double seconds(PlannedTrial trial) {
    return Objects.requireNonNull(secondsByKind.get(kindOf(trial.trial())));
  }

  private static double scaled(PlannedTrial trial, List<Known> known) {
    return known.stream()
        .min(
            Comparator.comparing((Known other) -> !sameDataAndEngine(trial, other.trial()))
                .thenComparingDouble(
                    other -> Math.abs(Math.log(other.trial().epochWork() / trial.epochWork()))))
        .map(nearest -> nearest.seconds() * trial.epochWork() / nearest.trial().epochWork())
        .orElse(Double.NaN);
  }

  private static boolean sameDataAndEngine(PlannedTrial one, PlannedTrial other) {
    return one.trial().pooledDataHash().equals(other.trial().pooledDataHash())
        && one.settings().engine().equals(other.settings().engine());
  }

  private static Map<List<Object>, Double> storedSeconds(Collection<TrialResult> stored) {
    Provenance here = Provenance.here("", 1);
    Map<List<Object>, DoubleSummaryStatistics> seen = new HashMap<>();
    for (TrialResult result : stored) {
      Provenance there = result.provenance();
      if (result.status() == TrialResult.Status.DONE
          && result.seconds() >= LEAST_TELLING_SECONDS
          && there.threads() == 1
          && there.cpu().equals(here.cpu())
          && there.version().equals(here.version())) {
        seen.computeIfAbsent(kindOf(result.trial()), kind -> new DoubleSummaryStatistics())
            .accept(result.seconds() / result.epochs().size());
      }
    }
    Map<List<Object>, Double> means = new HashMap<>();
    seen.forEach((kind, seconds) -> means.put(kind, seconds.getAverage()));
    return means;
  }

  private static List<Object> kindOf(Trial trial) {
    return List.of(trial.pooledDataHash(), trial.settings().costKind());
  }
}
