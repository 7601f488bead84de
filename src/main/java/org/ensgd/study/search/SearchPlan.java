package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.ensgd.study.TrialId;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's {@code search} block. Stored searches resume only while the same plan gives the same
 * points, so never change what a sampler draws; add a sampler.
 *
 * @param parallel proposal k sees the results of proposals up to k - parallel
 * @param space the ranges by their parameters' keys, sorted so that the order written plays no part
 */
public record SearchPlan(
    int trials,
    Sampler sampler,
    long seed,
    int parallel,
    SortedMap<String, Range> space,
    @Nullable Halving halving) {
  private static final int RESULTS_TO_LEARN = 10;
  private static final int SOBOL_BITS = 52;

  /** How points are chosen. */
  public enum Sampler {
    RANDOM,
    SOBOL,
    TPE
  }

  /**
   * Trials are compared after {@code minEpochs}, and whenever their epochs have grown by the
   * factor.
   */
  public record Halving(int minEpochs, int factor) {}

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

  /** Returns how many of the first proposals' results this one waits for. */
  int resultsSeenBy(int proposal) {
    int seen = proposal - parallel + 1;
    return sampler == Sampler.TPE && seen >= RESULTS_TO_LEARN ? seen : 0;
  }

  /**
   * Returns a point of the unit cube.
   *
   * @param seen without any, the point is random, or the next of Sobol's sequence
   * @param tried the values of the earlier proposals
   */
  double[] propose(int proposal, List<Tpe.Result> seen, Set<Map<String, Object>> tried) {
    if (sampler == Sampler.SOBOL) {
      return sobol(proposal);
    }
    Random random = random(proposal);
    if (seen.isEmpty()) {
      double[] point = new double[space.size()];
      Arrays.setAll(point, unused -> random.nextDouble());
      return point;
    }
    return Tpe.propose(
        List.copyOf(space.values()), seen, random, point -> !tried.contains(values(point)));
  }

  Map<String, Object> values(double[] point) {
    Map<String, Object> values = new TreeMap<>();
    space.forEach((key, range) -> values.put(key, range.at(point[values.size()])));
    return values;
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
