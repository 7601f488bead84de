package org.ensgd.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;

/**
 * How hard each seed and fold is, from a two-way additive fit of configurations and repeats. With
 * it, a configuration that lacks the hardest fold gains nothing, and one that lacks the easiest
 * loses nothing.
 */
final class RepeatEffects {
  /** Each round of alternating least squares shrinks the error by the share of missing cells. */
  private static final int ROUNDS = 50;

  private final Map<List<Number>, Integer> indexes = new HashMap<>();
  private final Metric metric;
  private double[] effects = new double[0];

  /** Takes configurations that each have a trial that is done. */
  RepeatEffects(List<Configuration> rivals, Metric metric) {
    this.metric = metric;
    rivals.forEach(
        one -> one.done().forEach(trial -> indexes.putIfAbsent(repeat(trial), indexes.size())));
    if (rivals.stream().anyMatch(one -> one.done().size() < indexes.size())) {
      fit(rivals.stream().map(this::repeats).toList(), rivals.stream().map(this::costs).toList());
    }
  }

  /** Returns what pairs a trial with those of other configurations. */
  static List<Number> repeat(TrialResult trial) {
    return List.of(trial.settings().seed(), trial.settings().fold());
  }

  /** Returns the mean cost that a rival would have with all repeats. */
  double cost(Configuration rival) {
    return effects.length == 0 ? rival.cost(metric) : level(repeats(rival), costs(rival));
  }

  private void fit(List<int[]> repeats, List<double[]> costs) {
    effects = new double[indexes.size()];
    for (int round = 0; round < ROUNDS; round++) {
      double[] sums = new double[effects.length];
      int[] counts = new int[effects.length];
      for (int rival = 0; rival < repeats.size(); rival++) {
        int[] own = repeats.get(rival);
        double level = level(own, costs.get(rival));
        for (int at = 0; at < own.length; at++) {
          sums[own[at]] += costs.get(rival)[at] - level;
          counts[own[at]]++;
        }
      }
      Arrays.setAll(effects, repeat -> sums[repeat] / counts[repeat]);
    }
  }

  private double level(int[] repeats, double[] costs) {
    double sum = 0;
    for (int at = 0; at < repeats.length; at++) {
      sum += costs[at] - effects[repeats[at]];
    }
    return sum / repeats.length;
  }

  private int[] repeats(Configuration rival) {
    return rival.done().stream()
        .mapToInt(trial -> indexes.getOrDefault(repeat(trial), 0))
        .toArray();
  }

  private double[] costs(Configuration rival) {
    return rival.done().stream()
        .mapToDouble(trial -> metric.cost(trial.validation().require(metric)))
        .toArray();
  }
}
