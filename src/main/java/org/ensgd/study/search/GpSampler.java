package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Bayesian optimisation: the point with the highest expected improvement (Jones, Schonlau and Welch
 * 1998) under a {@link GaussianProcess}. The improvement is over the best mean that the process
 * believes, not over the luckiest result. A failure counts as the worst result. A running point is
 * believed to give its predicted mean, which steers other proposals away from it.
 */
final class GpSampler implements Sampler {
  /**
   * The time grows with the cube of these: the results that fit the kernel, and that the process
   * knows.
   */
  private static final int MOST_FITTED = 64;

  private static final int MOST_KNOWN = 200;

  private static final int RANDOM_CANDIDATES = 200;

  /**
   * The deviations of the steps in each round of local search. Many small rounds climb further than
   * a few large ones.
   */
  private static final double[] STEPS = {
    0.4, 0.4, 0.3, 0.3, 0.3, 0.2, 0.2, 0.2, 0.1, 0.1, 0.1, 0.05, 0.05, 0.02, 0.01
  };

  private static final int STEPS_PER_ROUND = 48;
  private static final int STARTS = 4;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Candidate(double[] point, double gain) {}

  @Override
  public double[] propose(
      Space space,
      List<Result> seen,
      List<double[]> running,
      Random random,
      Predicate<double[]> isNew) {
    List<Result> known = Sampler.thinned(standardised(seen), MOST_KNOWN);
    ToDoubleFunction<double[]> gain =
        expectedImprovement(
            space,
            known,
            running.subList(Math.max(0, running.size() - MOST_KNOWN), running.size()));
    List<Candidate> candidates = new ArrayList<>();
    Consumer<double[]> consider =
        point -> candidates.add(new Candidate(point, gain.applyAsDouble(point)));
    Stream.generate(() -> space.draw(random)).limit(RANDOM_CANDIDATES).forEachOrdered(consider);
    List<double[]> starts = known.stream().limit(STARTS).map(Result::point).toList();
    for (double step : STEPS) {
      for (int at = 0; at < STEPS_PER_ROUND; at++) {
        consider.accept(near(space, starts.get(at % starts.size()), step, random));
      }
      candidates.sort(Comparator.comparingDouble(candidate -> -candidate.gain));
      starts = candidates.stream().limit(STARTS).map(Candidate::point).toList();
    }
    return candidates.stream()
        .map(Candidate::point)
        .filter(isNew)
        .findFirst()
        .orElse(starts.get(0));
  }

  private static ToDoubleFunction<double[]> expectedImprovement(
      Space space, List<Result> known, List<double[]> running) {
    boolean[] isChoice = new boolean[space.size()];
    for (int axis = 0; axis < isChoice.length; axis++) {
      isChoice[axis] = space.isChoice(axis);
    }
    List<Result> fitted = Sampler.thinned(known, MOST_FITTED);
    GaussianProcess.Kernel kernel =
        GaussianProcess.fit(isChoice, features(space, fitted), costs(fitted));
    GaussianProcess measured = new GaussianProcess(kernel, features(space, known), costs(known));
    List<Result> all = new ArrayList<>(known);
    running.forEach(point -> all.add(new Result(point, measured.at(space.features(point)).mean())));
    GaussianProcess process =
        running.isEmpty()
            ? measured
            : new GaussianProcess(kernel, features(space, all), costs(all));
    double best =
        IntStream.range(0, all.size())
            .mapToDouble(at -> process.denoised(at, all.get(at).cost()))
            .min()
            .orElseThrow();
    return point -> {
      GaussianProcess.Belief belief = process.at(space.features(point));
      double z = (best - belief.mean()) / belief.deviation();
      return belief.deviation()
          * (z * Erf.erfc(-z / Math.sqrt(2)) / 2
              + StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI));
    };
  }

  /**
   * Gives the costs a mean of 0 and a deviation of 1. One loss of a million would leave all others
   * looking equal, so beyond the upper quartile a cost counts by its logarithm, up to three times
   * the quartile's distance from the best.
   */
  private static List<Result> standardised(List<Result> seen) {
    double[] finite = Arrays.stream(costs(seen)).filter(Double::isFinite).sorted().toArray();
    double quartile = finite[3 * (finite.length - 1) / 4];
    double spread = quartile - finite[0];
    double[] costs = costs(seen);
    for (int at = 0; at < costs.length; at++) {
      double cost = Math.min(costs[at], finite[finite.length - 1]);
      costs[at] =
          cost <= quartile
              ? cost
              : spread > 0
                  ? quartile + spread * Math.min(3, StrictMath.log1p((cost - quartile) / spread))
                  : quartile + Math.abs(quartile) + 1;
    }
    double[] scaled = StatUtils.normalize(costs);
    return IntStream.range(0, costs.length)
        .mapToObj(
            at -> new Result(seen.get(at).point(), Double.isFinite(scaled[at]) ? scaled[at] : 0))
        .toList();
  }

  /** Moves some of the axes. A step past an end stops on it, since optima often lie there. */
  private static double[] near(Space space, double[] start, double step, Random random) {
    double[] point = start.clone();
    int surely = random.nextInt(point.length);
    for (int axis = 0; axis < point.length; axis++) {
      if (space.isChoice(axis)) {
        point[axis] =
            axis == surely || random.nextDouble() < step ? random.nextDouble() : point[axis];
      } else if (axis == surely || random.nextBoolean()) {
        point[axis] = Math.max(0, Math.min(1, point[axis] + step * random.nextGaussian()));
      }
    }
    return point;
  }

  private static List<double[]> features(Space space, List<Result> results) {
    return results.stream().map(result -> space.features(result.point())).toList();
  }

  private static double[] costs(List<Result> results) {
    return results.stream().mapToDouble(Result::cost).toArray();
  }
}
