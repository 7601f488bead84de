package org.ensgd.paper;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.ensgd.analysis.Holm;
import org.ensgd.analysis.SeedStatistics;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private static final SeedStatistics DIFFERENCES =
      SeedStatistics.of(
          0.6241 - 0.6290, 0.6302 - 0.6311, 0.6198 - 0.6262, 0.6275 - 0.6281, 0.6259 - 0.6330);

  private static void assertTest(double lower, double upper, double inside, double outside) {
    RangeTest test = RangeTest.of(DIFFERENCES, lower, upper).orElseThrow();
    assertThat(test.pInside()).isCloseTo(inside, within(1e-9));
    assertThat(test.pOutside()).isCloseTo(outside, within(1e-9));
  }

  /** The expected values are from ttest_rel and ttest_1samp of SciPy 1.17. */
  @Test
  void theTestsAgreeWithScipy() {
    assertTest(NEGATIVE_INFINITY, 0, 0.021784729234619514, 0.9782152707653805);
    assertTest(-0.005, POSITIVE_INFINITY, 0.24844814054140346, 0.7515518594585966);
    assertTest(-0.002, 0.002, 0.8895285094512565, 0.22094298109748697);
    assertThat(DIFFERENCES.mean() + DIFFERENCES.ci95())
        .isCloseTo(-0.00018590877861737916, within(1e-9));
  }

  @Test
  void holmMultipliesByTheTestsLeftAndNeverReordersThem() {
    // Sorted: 5 x 0.005, 4 x 0.01, 3 x 0.03, then 2 x 0.04 raised to 0.09, and 1 x 0.6.
    assertThat(Holm.adjust(0.01, 0.04, 0.6, 0.03, 0.005))
        .containsExactly(new double[] {0.04, 0.09, 0.6, 0.09, 0.025}, within(1e-12));
    assertThat(Holm.adjust(0.7, 0.8)).containsExactly(1, 1);
  }

  @Test
  void oneDifferenceOrTwoEqualOnesAreNoTest() {
    assertThat(RangeTest.of(SeedStatistics.of(-0.1), NEGATIVE_INFINITY, 0)).isEmpty();
    assertThat(RangeTest.of(SeedStatistics.of(-0.1, -0.1), NEGATIVE_INFINITY, 0)).isEmpty();
    assertThat(RangeTest.of(SeedStatistics.of(0, 0, 0), NEGATIVE_INFINITY, 0))
        .contains(new RangeTest(0.5, 0.5));
  }
}
