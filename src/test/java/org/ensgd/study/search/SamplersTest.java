package org.ensgd.study.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ensgd.study.Leg;
import org.junit.jupiter.api.Test;

class SamplersTest {
  @Test
  void tpeComesFarCloserThanRandomToTheKnownMinima() {
    for (Landscape landscape : Landscape.values()) {
      assertThat(medianGap(landscape, SearchPlan.Method.TPE))
          .isBetween(0.0, medianGap(landscape, SearchPlan.Method.RANDOM) / 3);
    }
  }

  @Test
  void sobolPutsOneOfSixteenPointsInEachCellWhateverTheSeed() {
    for (int seed = 0; seed < 3; seed++) {
      SearchPlan plan = Landscape.plan(SearchPlan.Method.SOBOL, 2, seed);
      assertThat(
              IntStream.range(0, 16)
                  .mapToObj(
                      index ->
                          plan.propose(
                              index,
                              new Space(plan, Map.of()),
                              List.of(),
                              List.of(),
                              point -> true))
                  .map(point -> 4 * (int) (4 * point[0]) + (int) (4 * point[1])))
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void wholeNumbersAreEquallyLikelyAndLogScalesEvenInTheExponent() {
    Range whole = new Range.Interval(1, 4, false, true, Long::valueOf);
    assertThat(Stream.of(0.0, 0.24, 0.26, 0.74, 0.76, 1.0).map(whole::at))
        .containsExactly(1L, 1L, 2L, 3L, 4L, 4L);
    Range log = new Range.Interval(0.001, 0.1, true, false, Double::valueOf);
    assertThat(Stream.of(0.0, 0.25, 0.5, 1.0).map(log::at))
        .containsExactly(0.001, 0.003162, 0.01, 0.1);
  }

  @Test
  void ladderKeepsTheBestThirdSoFarAndWaitsOnlyForEarlierProposals() {
    Ladder ladder =
        new Ladder(
            new SearchPlan(
                9,
                SearchPlan.Method.RANDOM,
                0,
                1,
                new TreeMap<>(),
                new SearchPlan.Halving(3, 3),
                Map.of(),
                List.of(),
                0,
                false),
            9);
    assertThat(
            Stream.of(5.0, 5.0, 4.0, 6.0, 7.0, 4.5)
                .map(cost -> ladder.climb(epochs -> Optional.of(new double[] {cost})).last()))
        .containsExactly(false, true, false, true, true, false);
    assertThat(ladder.climb(epochs -> Optional.empty())).isEqualTo(new Leg(3, false));
    assertThat(ladder.climb(epochs -> Optional.of(new double[1]))).isEqualTo(new Leg(3, false));
  }

  private static double medianGap(Landscape landscape, SearchPlan.Method sampler) {
    return StatUtils.percentile(landscape.bests(sampler, 11), 50) - landscape.minimum();
  }
}
