package org.ensgd.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.commons.math3.distribution.TDistribution;
import org.ensgd.store.GridPoint;
import org.ensgd.store.SeedStatistics;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * A t-test of one grid point against another, paired by seed and fold.
 *
 * @param difference the first point's score minus the second's
 * @param p two-sided; null if the differences do not vary, which leaves their noise unknown
 */
record PairedTest(int pairs, SeedStatistics difference, @Nullable Double p) {
  static final double LEVEL = 0.05;

  /** Differences of equal ratios of counts vary by rounding alone. */
  private static final double ROUNDING = 1e-9;

  static PairedTest of(
      GridPoint first, GridPoint second, Function<TrialResult, @Nullable Double> score) {
    Map<List<Number>, TrialResult> partners = new HashMap<>();
    second.done().forEach(result -> partners.put(repeat(result), result));
    Map<Integer, List<Double>> byFold = new TreeMap<>();
    for (TrialResult result : first.done()) {
      TrialResult partner = partners.get(repeat(result));
      Double own = score.apply(result);
      Double other = partner == null ? null : score.apply(partner);
      if (own != null && other != null) {
        byFold
            .computeIfAbsent(result.settings().fold(), fold -> new ArrayList<>())
            .add(own - other);
      }
    }
    return of(byFold.values(), first.settings().folds());
  }

  /** Takes the differences of each fold, and allows for the rows that folds share. */
  static PairedTest of(Collection<List<Double>> byFold, int folds) {
    SeedStatistics difference = SeedStatistics.ofFolds(byFold, folds);
    int pairs = byFold.stream().mapToInt(List::size).sum();
    Double mean = difference.mean();
    Double ci95 = difference.ci95();
    if (mean == null || ci95 == null || ci95 <= ROUNDING * Math.abs(mean)) {
      return new PairedTest(pairs, difference, null);
    }
    TDistribution student = new TDistribution(difference.seeds() - 1);
    double error = ci95 / student.inverseCumulativeProbability(0.975);
    return new PairedTest(
        pairs, difference, 2 * student.cumulativeProbability(-Math.abs(mean) / error));
  }

  static String spell(double p) {
    return p < 0.001 ? "p < 0.001" : String.format(Locale.ROOT, "p = %.3f", p);
  }

  private static List<Number> repeat(TrialResult result) {
    return List.of(result.settings().seed(), result.settings().fold());
  }
}
