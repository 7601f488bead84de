package org.ensgd.study.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ensgd.study.EpochBudget;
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
  void theGaussianProcessFindsBraninsMinimumEvenFourAtATime() {
    assertThat(StatUtils.max(Landscape.BRANIN.bests(SearchPlan.Method.GP, 2)))
        .isCloseTo(Landscape.BRANIN.minimum(), within(0.005));
  }

  @Test
  void theProcessAndItsSlopesFollowTheClosedFormsForTwoPoints() {
    GaussianProcess process =
        new GaussianProcess(
            new GaussianProcess.Kernel(new boolean[1], new double[] {2}, 1.5, 0.1),
            List.of(new double[] {0.1}, new double[] {0.6}),
            new double[] {1, -0.5});
    double[] logs = {Math.log(2), Math.log(1.5), Math.log(0.1)};
    for (int at = 0; at < logs.length; at++) {
      double[] above = logs.clone();
      above[at] += 1e-7;
      assertThat(process.slopes()[at])
          .isCloseTo((logLikelihood(above) - logLikelihood(logs)) / 1e-7, within(1e-5));
    }
    // Halfway, both covariances are equal, and (1, 1) is an eigenvector of the matrix.
    double near = 1.5 * matern(2, 0.25);
    double eigenvalue = 1.6 + 1.5 * matern(2, 0.5);
    GaussianProcess.Belief belief = process.at(new double[] {0.35});
    assertThat(belief.mean()).isCloseTo(near * 0.5 / eigenvalue, within(1e-12));
    assertThat(belief.deviation())
        .isCloseTo(Math.sqrt(1.5 - 2 * near * near / eigenvalue), within(1e-12));
  }

  private static double matern(double relevance, double gap) {
    double scaled = gap * Math.sqrt(5 * relevance);
    return (1 + scaled + scaled * scaled / 3) * Math.exp(-scaled);
  }

  private static double logLikelihood(double[] logs) {
    double own = Math.exp(logs[1]) + Math.exp(logs[2]);
    double shared = Math.exp(logs[1]) * matern(Math.exp(logs[0]), 0.5);
    double determinant = own * own - shared * shared;
    return -(own * 1.25 + shared) / determinant / 2 - Math.log(determinant) / 2;
  }

  @Test
  void aLongTpeSearchStaysNearItsOptimum() {
    SearchPlan plan =
        Rehearsal.plan(
            900,
            SearchPlan.Method.TPE,
            0,
            4,
            Landscape.plan(SearchPlan.Method.TPE, 2, 0).space(),
            Map.of());
    double[] distances =
        new Rehearsal(plan)
            .run(
                values ->
                    Math.hypot((Double) values.get("x0") - 0.3, (Double) values.get("x1") - 0.6));
    assertThat(Arrays.stream(distances, 600, 900).filter(distance -> distance > 0.2).count())
        .isLessThan(30);
  }

  @Test
  void withSeveralMetricsTheLadderKeepsTheFrontAndPrunesTheDominated() {
    SuccessiveHalving ladder =
        new SuccessiveHalving(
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
            Stream.of(new double[][] {{1, 9}, {9, 1}, {5, 5}, {6, 6}, {5, 5}, {8, 2}})
                .map(costs -> ladder.climb(epochs -> Optional.of(costs)).prunes()))
        .containsExactly(false, false, false, true, true, false);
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
    SuccessiveHalving ladder =
        new SuccessiveHalving(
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
                .map(cost -> ladder.climb(epochs -> Optional.of(new double[] {cost})).prunes()))
        .containsExactly(false, true, false, true, true, false);
    assertThat(ladder.climb(epochs -> Optional.empty())).isEqualTo(new EpochBudget(3, false));
    assertThat(ladder.climb(epochs -> Optional.of(new double[1])))
        .isEqualTo(new EpochBudget(3, false));
  }

  private static double medianGap(Landscape landscape, SearchPlan.Method sampler) {
    return StatUtils.percentile(landscape.bests(sampler, 11), 50) - landscape.minimum();
  }
}
