package org.ensgd.study.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.study.Leg;
import org.junit.jupiter.api.Test;

class SamplersTest {
  private static final double[] DEPTH = {1, 1.2, 3, 3.2};
  private static final double[][] STEEPNESS = {
    {10, 3, 17, 3.5, 1.7, 8},
    {0.05, 10, 17, 0.1, 8, 14},
    {3, 3.5, 1.7, 10, 17, 8},
    {17, 8, 0.05, 10, 0.1, 14}
  };
  private static final double[][] CENTRE = {
    {1312, 1696, 5569, 124, 8283, 5886},
    {2329, 4135, 8307, 3736, 1004, 9991},
    {2348, 1451, 3522, 2883, 3047, 6650},
    {4047, 8828, 8732, 5743, 1091, 381}
  };

  @Test
  void tpeComesFarCloserThanRandomToTheKnownMinima() {
    assertThat(medianBest(SearchPlan.Sampler.TPE, 6, SamplersTest::hartmann) + 3.32237)
        .isBetween(
            0.0, (medianBest(SearchPlan.Sampler.RANDOM, 6, SamplersTest::hartmann) + 3.32237) / 3);
    assertThat(medianBest(SearchPlan.Sampler.TPE, 2, SamplersTest::branin) - 0.397887)
        .isBetween(
            0.0, (medianBest(SearchPlan.Sampler.RANDOM, 2, SamplersTest::branin) - 0.397887) / 3);
  }

  @Test
  void sobolPutsOneOfSixteenPointsInEachCellWhateverTheSeed() {
    for (int seed = 0; seed < 3; seed++) {
      SearchPlan plan = plan(SearchPlan.Sampler.SOBOL, 2, seed);
      assertThat(
              IntStream.range(0, 16)
                  .mapToObj(index -> plan.propose(index, List.of(), Set.of()))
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
                9, SearchPlan.Sampler.RANDOM, 0, 1, new TreeMap<>(), new SearchPlan.Halving(3, 3)),
            9);
    assertThat(
            Stream.of(5.0, 5.0, 4.0, 6.0, 7.0, 4.5)
                .map(cost -> ladder.climb(epochs -> OptionalDouble.of(cost)).last()))
        .containsExactly(false, true, false, true, true, false);
    assertThat(ladder.climb(epochs -> OptionalDouble.empty())).isEqualTo(new Leg(3, false));
    assertThat(ladder.climb(epochs -> OptionalDouble.of(0))).isEqualTo(new Leg(3, false));
  }

  private static SearchPlan plan(SearchPlan.Sampler sampler, int dimensions, int seed) {
    SortedMap<String, Range> space = new TreeMap<>();
    IntStream.range(0, dimensions)
        .forEach(
            axis -> space.put("x" + axis, new Range.Interval(0, 1, false, false, Double::valueOf)));
    return new SearchPlan(100, sampler, seed, 4, space, null);
  }

  private static double medianBest(
      SearchPlan.Sampler sampler, int dimensions, ToDoubleFunction<double[]> function) {
    double[] best = new double[11];
    for (int seed = 0; seed < best.length; seed++) {
      SearchPlan plan = plan(sampler, dimensions, seed);
      List<Tpe.Result> results = new ArrayList<>();
      for (int index = 0; index < plan.trials(); index++) {
        double[] point =
            plan.propose(index, results.subList(0, plan.resultsSeenBy(index)), Set.of());
        results.add(new Tpe.Result(point, function.applyAsDouble(point)));
      }
      best[seed] = results.stream().mapToDouble(Tpe.Result::cost).min().orElseThrow();
    }
    Arrays.sort(best);
    return best[best.length / 2];
  }

  private static double hartmann(double[] x) {
    double sum = 0;
    for (int well = 0; well < DEPTH.length; well++) {
      double distance = 0;
      for (int axis = 0; axis < x.length; axis++) {
        distance += STEEPNESS[well][axis] * Math.pow(x[axis] - CENTRE[well][axis] / 1e4, 2);
      }
      sum -= DEPTH[well] * Math.exp(-distance);
    }
    return sum;
  }

  private static double branin(double[] unit) {
    double x = 15 * unit[0] - 5;
    double valley = 15 * unit[1] - 5.1 * x * x / (4 * Math.PI * Math.PI) + 5 * x / Math.PI - 6;
    return valley * valley + 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x) + 10;
  }
}
