package org.ensgd.analysis;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * One score over seeds, or over folds. No seed gives no mean, and one seed gives no deviation or
 * interval.
 *
 * @param sd the sample deviation, with divisor n - 1
 * @param ci95 the half-width of the 95% t-interval of the mean
 */
public record SeedStatistics(
    int seeds, @Nullable Double mean, @Nullable Double sd, @Nullable Double ci95) {
  private static final Map<Integer, Double> QUANTILES = new ConcurrentHashMap<>();

  /** The order of the scores does not change a bit of the result. */
  public static SeedStatistics of(double... scores) {
    return of(scores, 0);
  }

  /**
   * Averages the seeds of each fold, which met the same rows, and then the folds. Folds share
   * training rows, so their scores are not independent: the interval is Nadeau and Bengio's, whose
   * variance grows by the ratio of a fold's rows to the training rows. One fold is a plain split.
   *
   * @param byFold the scores of each fold that has any
   * @param overlap that ratio
   */
  public static SeedStatistics ofFolds(Collection<List<Double>> byFold, double overlap) {
    List<SeedStatistics> each =
        byFold.stream()
            .map(scores -> of(scores.stream().mapToDouble(Double::doubleValue).toArray()))
            .toList();
    if (each.size() == 1) {
      return each.get(0);
    }
    return of(
        each.stream().mapToDouble(fold -> Objects.requireNonNull(fold.mean())).toArray(), overlap);
  }

  private static SeedStatistics of(double[] scores, double overlap) {
    int seeds = scores.length;
    if (seeds == 0) {
      return new SeedStatistics(0, null, null, null);
    }
    double[] sorted = Arrays.stream(scores).sorted().toArray();
    double mean = Arrays.stream(sorted).sum() / seeds;
    if (seeds == 1) {
      return new SeedStatistics(1, mean, null, null);
    }
    double squares = Arrays.stream(sorted).map(score -> (score - mean) * (score - mean)).sum();
    double sd = Math.sqrt(squares / (seeds - 1));
    double quantile =
        QUANTILES.computeIfAbsent(
            seeds - 1, freedom -> new TDistribution(freedom).inverseCumulativeProbability(0.975));
    return new SeedStatistics(
        seeds, mean, sd, quantile * sd / Math.sqrt(seeds / (1 + seeds * overlap)));
  }

  /** Returns the variance that several samples share, each weighed by its degrees of freedom. */
  public static double pooledVariance(List<SeedStatistics> samples) {
    double squares = 0;
    for (SeedStatistics sample : samples) {
      double sd = Objects.requireNonNullElse(sample.sd(), 0.0);
      squares += (sample.seeds() - 1) * sd * sd;
    }
    return squares / Math.max(1, freedom(samples));
  }

  /** Returns the degrees of freedom of {@link #pooledVariance}. */
  public static int freedom(List<SeedStatistics> samples) {
    return samples.stream().mapToInt(sample -> sample.seeds() - 1).sum();
  }
}
