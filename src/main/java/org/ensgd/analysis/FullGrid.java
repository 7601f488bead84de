package org.ensgd.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.ensgd.study.EpochBudget;
import org.ensgd.study.Parameter;
import org.ensgd.study.TrialResult.Status;

/**
 * The settings' total Sobol indices in a grid that has every combination, by an analysis of
 * variance of the trials' ranks with the seeds as blocks. A {@link Forest} finds little in a small
 * grid, where no cell that it leaves out is like another.
 */
final class FullGrid {
  /** Each setting gets an F-test. With five idle ones, one sweep in twenty then credits any. */
  private static final double LEVEL = 0.01;

  private FullGrid() {}

  /**
   * Returns each setting's share, which is 0 unless it stands out from the seeds' noise. Shares
   * that overlap are scaled to add up to 1.
   *
   * @return nothing unless each combination has the same number of finished trials, at least two
   */
  static Optional<double[]> shares(List<Configuration> cells, List<Parameter> settings) {
    int seeds = cells.get(0).results().size();
    double combinations =
        settings.stream().mapToDouble(one -> levels(cells, one)).reduce(1, (a, b) -> a * b);
    if (seeds < 2
        || combinations != cells.size()
        || cells.stream()
            .anyMatch(
                cell ->
                    cell.results().size() != seeds
                        || cell.count(Status.DONE) + cell.count(Status.DIVERGED) != seeds)) {
      return Optional.empty();
    }
    // [cell][seed], and rounded, as equal ratios of counts can differ in their last bits.
    double[] ranks =
        new NaturalRanking()
            .rank(
                cells.stream()
                    .flatMap(cell -> cell.results().stream())
                    .mapToDouble(
                        trial ->
                            (float)
                                trial
                                    .costAfter(EpochBudget.WHOLE.epochs())
                                    .orElse(Contest.DIVERGED))
                    .toArray());
    double[] means = new double[cells.size()];
    Arrays.setAll(means, cell -> StatUtils.mean(ranks, cell * seeds, seeds));
    double residual = 0;
    for (int seed = 0; seed < seeds; seed++) {
      double[] deviations = new double[means.length];
      for (int cell = 0; cell < means.length; cell++) {
        deviations[cell] = ranks[cell * seeds + seed] - means[cell];
      }
      residual += squares(deviations);
    }
    int noiseFreedom = (cells.size() - 1) * (seeds - 1);
    double noiseOfAMean = residual / noiseFreedom / seeds;

    double[] effects = new double[settings.size()];
    for (int at = 0; at < effects.length; at++) {
      Parameter setting = settings.get(at);
      // The cells of a line differ only in this setting.
      Map<List<?>, List<Integer>> lines =
          IntStream.range(0, cells.size())
              .boxed()
              .collect(Collectors.groupingBy(cell -> others(cells.get(cell), settings, setting)));
      double within =
          lines.values().stream()
              .mapToDouble(
                  line -> squares(line.stream().mapToDouble(cell -> means[cell]).toArray()))
              .sum();
      int freedom = cells.size() - lines.size();
      double chance = freedom * noiseOfAMean;
      boolean clear =
          freedom > 0
              && within
                  > chance
                      * new FDistribution(freedom, noiseFreedom)
                          .inverseCumulativeProbability(1 - LEVEL);
      effects[at] = clear ? within - chance : 0;
    }
    double whole = Math.max(StatUtils.sum(effects), squares(means));
    return Optional.of(Arrays.stream(effects).map(one -> one > 0 ? one / whole : 0).toArray());
  }

  private static long levels(List<Configuration> cells, Parameter setting) {
    return cells.stream().map(cell -> cell.settings().get(setting)).distinct().count();
  }

  private static List<?> others(Configuration cell, List<Parameter> settings, Parameter leftOut) {
    return settings.stream()
        .filter(setting -> !setting.equals(leftOut))
        .map(setting -> Optional.ofNullable(cell.settings().get(setting)))
        .toList();
  }

  /** Returns the sum of the squared distances from the mean. */
  private static double squares(double[] values) {
    return values.length * StatUtils.populationVariance(values);
  }
}
