package org.ensgd.study.search;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Standard functions on the unit cube whose minima are known. */
public enum Landscape {
  HARTMANN(6, -3.32237),
  BRANIN(2, 0.397887);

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

  private final int dimensions;
  private final double minimum;

  Landscape(int dimensions, double minimum) {
    this.dimensions = dimensions;
    this.minimum = minimum;
  }

  public double minimum() {
    return minimum;
  }

  /** Returns, for each seed, the lowest value that a search of 100 trials finds. */
  public double[] bests(SearchPlan.Method sampler, int seeds) {
    return IntStream.range(0, seeds)
        .mapToDouble(seed -> best(plan(sampler, dimensions, seed)))
        .toArray();
  }

  public static SearchPlan plan(SearchPlan.Method sampler, int dimensions, int seed) {
    SortedMap<String, Range> space = new TreeMap<>();
    IntStream.range(0, dimensions)
        .forEach(
            axis -> space.put("x" + axis, new Range.Interval(0, 1, false, false, Double::valueOf)));
    return Rehearsal.plan(100, sampler, seed, 4, space, Map.of());
  }

  private double best(SearchPlan plan) {
    return StatUtils.min(new Rehearsal(plan).run(this::at));
  }

  public double at(Map<String, Object> values) {
    double[] point = values.values().stream().mapToDouble(value -> (Double) value).toArray();
    return this == HARTMANN ? hartmann(point) : branin(point);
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
