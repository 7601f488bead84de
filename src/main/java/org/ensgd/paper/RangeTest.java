package org.ensgd.paper;

import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;
import org.ensgd.analysis.SeedStatistics;

/**
 * One-sided t-tests of whether a mean difference lies within a range.
 *
 * @param pInside small if the mean is inside the range; for two bounds, the larger of their tests
 * @param pOutside small if it is outside; for two bounds, twice the smaller of their tests
 */
record RangeTest(double pInside, double pOutside) {
  static final RangeTest UNTESTED = new RangeTest(1, 1);

  /** Errors are ratios of counts, so anything smaller is rounding. */
  static final double ROUNDING = 1e-12;

  /** Tests the differences, if they are enough to judge their spread. A bound may be infinite. */
  static Optional<RangeTest> of(SeedStatistics differences, double lower, double upper) {
    Double mean = differences.mean();
    Double sd = differences.sd();
    // Two differences of counts are often equal by chance, which would pass for certainty.
    if (mean == null || sd == null || (sd < ROUNDING && differences.seeds() == 2)) {
      return Optional.empty();
    }
    return Optional.of(
        of(mean, sd / Math.sqrt(differences.seeds()), differences.seeds() - 1, lower, upper));
  }

  /** Tests a mean with this standard error and these degrees of freedom. */
  static RangeTest of(double mean, double error, int freedom, double lower, double upper) {
    double inside =
        Math.max(tail(mean - lower, error, freedom), tail(upper - mean, error, freedom));
    double outside =
        Math.min(tail(lower - mean, error, freedom), tail(mean - upper, error, freedom));
    int bounds = Double.isFinite(lower) && Double.isFinite(upper) ? 2 : 1;
    return new RangeTest(inside, Math.min(1, bounds * outside));
  }

  /** Returns the chance that Student's t exceeds {@code distance / standardError}. */
  static double tail(double distance, double standardError, int freedom) {
    if (Math.abs(distance) < ROUNDING) {
      return 0.5;
    }
    if (Double.isInfinite(distance) || standardError < ROUNDING) {
      return distance > 0 ? 0 : 1;
    }
    return new TDistribution(freedom).cumulativeProbability(-distance / standardError);
  }
}
