package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.ensgd.study.TrialId;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's {@code search} block. A folder stores the proposals of the samplers that learn, so
 * these may change between releases. The random draws and Sobol's points are made anew in each run,
 * and must never change.
 *
 * @param parallel proposal k sees the results of proposals up to k - parallel
 * @param space the ranges by their parameters' keys, sorted so that the order written plays no part
 * @param conditions for a parameter that is not always there, the values that others must have
 * @param start values that are tried first; those that one of them lacks are drawn
 * @param patience ends the search after so many proposals without a better one; 0 for never
 */
public record SearchPlan(
    int trials,
    Method sampler,
    long seed,
    int parallel,
    SortedMap<String, Range> space,
    @Nullable Halving halving,
    Map<String, Map<String, List<Object>>> conditions,
    List<Map<String, Object>> start,
    int patience,
    boolean warmStart) {
  /** So many points are random, and more until a sampler sees enough results to fit anything. */
  static final int RANDOM_POINTS = 10;

  /** A sampler fits nothing to fewer results than this. */
  private static final int RESULTS_TO_LEARN = 6;

  /**
   * Beyond these, a Gaussian process is slow and has no lead over TPE. Optuna's AutoSampler also
   * changes at 250.
   */
  private static final int MOST_RESULTS_FOR_GP = 250;

  private static final int MOST_AXES_FOR_GP = 30;

  /** The weight of the sum in ParEGO's scalarisation, which breaks ties of the maximum. */
  private static final double SUM_WEIGHT = 0.05;

  private static final int SOBOL_BITS = 52;

  /** How points are chosen. */
  public enum Method {
    AUTO,
    GP,
    TPE,
    SOBOL,
    RANDOM
  }

  /**
   * Trials are compared after {@code minEpochs}, and whenever their epochs have grown by the
   * factor.
   */
  public record Halving(int minEpochs, int factor) {}

  /** A point and its cost in each metric. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Observation(double[] point, double[] costs) {}

  /** Returns the epochs after which a trial of this length can be pruned. */
  List<Integer> rungs(int epochs) {
    List<Integer> rungs = new ArrayList<>();
    if (halving != null) {
      for (long rung = halving.minEpochs(); rung < epochs; rung *= halving.factor()) {
        rungs.add((int) rung);
      }
    }
    return rungs;
  }

  boolean learns() {
    return sampler != Method.RANDOM && sampler != Method.SOBOL;
  }

  /**
   * Returns how many results a proposal waits for: those of the warm start, then the first
   * proposals'.
   */
  int resultsSeenBy(int proposal, int warm) {
    int seen = warm + Math.max(0, proposal - parallel + 1);
    return learns()
            && seen >= RESULTS_TO_LEARN
            && proposal >= Math.max(start.size(), RANDOM_POINTS - warm)
        ? seen
        : 0;
  }

  /** Returns a text that is equal for plans which propose the same, however far they go. */
  String identity() {
    Map<String, Object> lines = new HashMap<>();
    space.forEach((key, range) -> lines.put("space " + key, range.identity()));
    conditions.forEach(
        (key, when) ->
            when.forEach(
                (parent, values) ->
                    lines.put("when " + key + " " + parent, new Range.Choice(values).identity())));
    for (int at = 0; at < start.size(); at++) {
      String prefix = "start " + at + " ";
      start.get(at).forEach((key, value) -> lines.put(prefix + key, Range.identity(value)));
    }
    lines.put(
        "search",
        List.of(
            sampler.name(), seed, parallel, halving == null ? 0 : halving.minEpochs(), warmStart));
    return TrialId.of(lines);
  }

  /** Returns the values of {@code start} for a proposal; none after those. */
  Map<String, Object> given(int proposal) {
    return proposal < start.size() ? start.get(proposal) : Map.of();
  }

  /**
   * Returns a point of the unit cube, which is not new only if the space seems to have none left.
   *
   * @param seen without any, the point is random, or the next of Sobol's sequence
   */
  double[] propose(
      int proposal,
      Space cube,
      List<Observation> seen,
      List<double[]> running,
      Predicate<double[]> isNew) {
    Random random = random(proposal);
    List<Sampler.Result> results = scalarised(seen, random);
    double[] point;
    if (proposal < start.size()) {
      point = cube.locate(given(proposal), cube.draw(random)).orElseThrow();
    } else if (sampler == Method.SOBOL) {
      point = sobol(proposal - start.size());
    } else if (results.stream()
            .mapToDouble(Sampler.Result::cost)
            .filter(Double::isFinite)
            .distinct()
            .limit(2)
            .count()
        < 2) {
      point = cube.draw(random);
    } else {
      point = learner(seen.size()).propose(cube, results, running, random, isNew);
    }
    // The last free one of n equally likely points is missed with a chance of e^-20.
    for (int draw = 0; draw < 20 * (proposal + seen.size() + 10) && !isNew.test(point); draw++) {
      point = cube.draw(random);
    }
    return point;
  }

  private Sampler learner(int results) {
    boolean suitsGp = results < MOST_RESULTS_FOR_GP && space.size() <= MOST_AXES_FOR_GP;
    return sampler == Method.GP || (sampler == Method.AUTO && suitsGp)
        ? new GpSampler()
        : new Tpe();
  }

  /**
   * Makes one cost of several as ParEGO does (Knowles 2006): the largest of the scaled costs under
   * weights that each proposal draws anew, so that the proposals spread along the Pareto front. The
   * costs are scaled by rank, since metrics differ in their units and tails.
   */
  private static List<Sampler.Result> scalarised(List<Observation> seen, Random random) {
    int metrics = seen.isEmpty() ? 1 : seen.get(0).costs.length;
    if (metrics == 1) {
      return seen.stream().map(one -> new Sampler.Result(one.point, one.costs[0])).toList();
    }
    double[] largest = new double[seen.size()];
    double[] sums = new double[seen.size()];
    for (int metric = 0; metric < metrics; metric++) {
      int column = metric;
      double weight = -StrictMath.log(1 - random.nextDouble());
      double[] ranks =
          new NaturalRanking().rank(seen.stream().mapToDouble(one -> one.costs[column]).toArray());
      for (int at = 0; at < ranks.length; at++) {
        double cost =
            Double.isFinite(seen.get(at).costs[metric])
                ? weight * (ranks[at] - 1)
                : Double.POSITIVE_INFINITY;
        largest[at] = Math.max(largest[at], cost);
        sums[at] += cost;
      }
    }
    return IntStream.range(0, seen.size())
        .mapToObj(at -> new Sampler.Result(seen.get(at).point, largest[at] + SUM_WEIGHT * sums[at]))
        .toList();
  }

  /** Flipping the same bits of every point keeps the sequence even, and makes the seed count. */
  private double[] sobol(int proposal) {
    double[] point = new SobolSequenceGenerator(space.size()).skipTo(proposal);
    Random shift = random(-1);
    for (int axis = 0; axis < point.length; axis++) {
      long bits =
          (long) Math.scalb(point[axis], SOBOL_BITS)
              ^ (shift.nextLong() >>> (Long.SIZE - SOBOL_BITS));
      point[axis] = Math.scalb((double) bits, -SOBOL_BITS);
    }
    return point;
  }

  /** Java specifies this generator to the bit, but it needs seeds that are far apart. */
  private Random random(int proposal) {
    return new Random(
        HexFormat.fromHexDigitsToLong(TrialId.of(Map.of("seed", seed, "proposal", proposal))));
  }
}
