package org.ensgd.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class SeedStatisticsTest {
  /** The 97.5% quantile of Student's t with two degrees of freedom, from its closed form. */
  private static final double T2 = 0.95 * Math.sqrt(2 / (1 - 0.95 * 0.95));

  @Test
  void foldsCountOnceEachAndWidenTheInterval() {
    SeedStatistics threeOfFive =
        SeedStatistics.ofFolds(
            List.of(List.of(0.0, 0.1, 0.2), List.of(0.2), List.of(0.25, 0.35)), 0.25);

    assertThat(threeOfFive.mean()).isCloseTo(0.2, within(1e-12));
    assertThat(threeOfFive.sd()).isCloseTo(0.1, within(1e-12));
    assertThat(threeOfFive.ci95()).isCloseTo(T2 * 0.1 * Math.sqrt(1.0 / 3 + 1.0 / 4), within(1e-8));
  }

  @Test
  void theSeedsOfOneFoldAreThoseOfAPlainSplit() {
    assertThat(SeedStatistics.ofFolds(List.of(List.of(0.1, 0.2, 0.3)), 5).ci95())
        .isCloseTo(T2 * 0.1 / Math.sqrt(3), within(1e-8));
    assertThat(SeedStatistics.ofFolds(List.of(), 5).mean()).isNull();
  }
}
