package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * A t-test of one configuration against another, paired by seed and fold.
 *
 * <p>Repeats that meet the same test rows share the luck of those rows, and no number of seeds
 * averages it away. So the differences are laid out by repeat and by {@link TestBlocks block of
 * rows}, as two crossed random effects. The variance of their mean is that between repeats, plus
 * that between blocks, less their interaction, which both contain. Its degrees of freedom are
 * Satterthwaite's. Folds that each have their own test rows already differ by that luck.
 *
 * @param difference the first configuration's mean score minus the second's
 * @param ci95 the half-width of its interval
 * @param p two-sided; null with fewer than two pairs, or if nothing varies to show the noise
 */
public record PairedTest(
    int pairs,
    @Nullable Double difference,
    @Nullable Double ci95,
    @Nullable Double p,
    Limit limit) {
  static final double LEVEL = 0.05;

  /** Differences of equal ratios of counts vary by rounding alone. */
  private static final double ROUNDING = 1e-9;

  /** What keeps the interval wide. */
  public enum Limit {
    /** With enough seeds, a difference of this size would be clear. */
    SEEDS,
    /** No number of seeds would make it clear. */
    ROWS,
    /** The luck of the rows is unknown, so the test speaks of these rows alone. */
    UNKNOWN
  }

  /** One repeat's difference on all rows, and on each block if that is known. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Pair(double whole, double[] blocks) {}

  /** Tests by the scores that chose nothing. */
  public static PairedTest of(Configuration first, Configuration second, Metric metric) {
    return of(
        first,
        second,
        trial -> Configuration.testScore(trial, metric),
        trial -> Optional.ofNullable(trial.testBlocks()).flatMap(blocks -> blocks.of(metric)));
  }

  static PairedTest ofValidation(Configuration first, Configuration second, Metric metric) {
    return of(first, second, trial -> trial.validation().get(metric), trial -> Optional.empty());
  }

  private static PairedTest of(
      Configuration first,
      Configuration second,
      Function<TrialResult, @Nullable Double> score,
      Function<TrialResult, Optional<double[]>> blocks) {
    Map<List<Number>, TrialResult> partners = new HashMap<>();
    second.done().forEach(trial -> partners.put(RepeatEffects.repeat(trial), trial));
    Map<Integer, List<Pair>> byFold = new TreeMap<>();
    for (TrialResult trial : first.done()) {
      TrialResult partner = partners.get(RepeatEffects.repeat(trial));
      Double own = score.apply(trial);
      Double other = partner == null ? null : score.apply(partner);
      if (own != null && other != null) {
        double[] byBlock =
            blocks
                .apply(trial)
                .flatMap(
                    ours ->
                        blocks.apply(partner).map(theirs -> MathArrays.ebeSubtract(ours, theirs)))
                .orElse(new double[0]);
        byFold
            .computeIfAbsent(trial.settings().fold(), fold -> new ArrayList<>())
            .add(new Pair(own - other, byBlock));
      }
    }
    return of(
        List.copyOf(byFold.values()),
        first.overlap(),
        byFold.size() == 1 || first.sharesTestRows());
  }

  /**
   * Tests the differences of each fold.
   *
   * @param overlap Nadeau and Bengio's ratio, by which folds vary less than new data would
   * @param sameRows whether all pairs were tested on the same rows
   */
  static PairedTest of(List<List<Pair>> byFold, double overlap, boolean sameRows) {
    int pairs = byFold.stream().mapToInt(List::size).sum();
    if (pairs == 0) {
      return new PairedTest(0, null, null, null, Limit.SEEDS);
    }
    boolean rowsKnown =
        byFold.stream().flatMap(List::stream).allMatch(pair -> pair.blocks.length > 1);
    boolean crossed = rowsKnown && sameRows;
    List<Pair> repeats =
        byFold.size() == 1
            ? byFold.get(0)
            : byFold.stream().map(seeds -> mean(seeds, crossed)).toList();
    Pair mean = mean(repeats, crossed);
    int count = repeats.size();
    if (count < 2) {
      return new PairedTest(pairs, mean.whole, null, null, Limit.SEEDS);
    }
    double ofRepeats =
        StatUtils.variance(repeats.stream().mapToDouble(Pair::whole).toArray())
            * (1.0 / count + (byFold.size() > 1 ? overlap : 0));
    if (!crossed) {
      return of(pairs, mean.whole, ofRepeats, count - 1, rowsKnown ? Limit.ROWS : Limit.UNKNOWN);
    }
    int blocks = mean.blocks.length;
    double ofBlocks = StatUtils.variance(mean.blocks) / blocks;
    double interaction = 0;
    for (Pair repeat : repeats) {
      interaction +=
          StatUtils.variance(MathArrays.ebeSubtract(repeat.blocks, mean.blocks))
              / ((count - 1.0) * count * blocks);
    }
    // An effect whose estimate is below zero counts as none.
    double repeatsAlone = Math.max(0, ofRepeats - interaction);
    double rowsAlone = Math.max(0, ofBlocks - interaction);
    double variance = repeatsAlone + rowsAlone + interaction;
    double spread =
        (repeatsAlone > 0 ? ofRepeats * ofRepeats / (count - 1) : 0)
            + (rowsAlone > 0 ? ofBlocks * ofBlocks / (blocks - 1) : 0)
            + ((repeatsAlone > 0) == (rowsAlone > 0)
                ? interaction * interaction / ((count - 1.0) * (blocks - 1))
                : 0);
    boolean seedsWouldDo =
        byFold.size() == 1 && Math.abs(mean.whole) > quantile(blocks - 1) * Math.sqrt(rowsAlone);
    return of(
        pairs,
        mean.whole,
        variance,
        Math.max(1, variance * variance / spread),
        seedsWouldDo ? Limit.SEEDS : Limit.ROWS);
  }

  private static PairedTest of(
      int pairs, double mean, double variance, double freedom, Limit limit) {
    double error = Math.sqrt(variance);
    if (error <= ROUNDING * Math.abs(mean)) {
      return new PairedTest(pairs, mean, null, null, limit);
    }
    double p = 2 * new TDistribution(null, freedom).cumulativeProbability(-Math.abs(mean) / error);
    return new PairedTest(pairs, mean, quantile(freedom) * error, p, limit);
  }

  private static double quantile(double freedom) {
    return new TDistribution(null, freedom).inverseCumulativeProbability(1 - LEVEL / 2);
  }

  private static Pair mean(List<Pair> pairs, boolean withBlocks) {
    double[] blocks = new double[withBlocks ? pairs.get(0).blocks.length : 0];
    Arrays.setAll(
        blocks,
        block -> pairs.stream().mapToDouble(pair -> pair.blocks[block]).sum() / pairs.size());
    return new Pair(pairs.stream().mapToDouble(Pair::whole).sum() / pairs.size(), blocks);
  }

  static String spell(double p) {
    return p < 0.001 ? "p < 0.001" : String.format(Locale.ROOT, "p = %.3f", p);
  }
}
