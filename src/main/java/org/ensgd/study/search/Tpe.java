package org.ensgd.study.search;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/**
 * The tree-structured Parzen estimator of Bergstra et al., with kernels over all parameters at
 * once. It draws points near the best results, and takes the one that is least like the other
 * results.
 */
final class Tpe {
  private static final int DRAWS = 24;
  private static final int MOST_GOOD = 25;
  private static final int MOST_OTHERS = 500;

  /** A point of the unit cube and its cost. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Result(double[] point, double cost) {}

  private final List<Range> space;
  private final List<Result> centres;
  private final double width;

  /** The chance that a choice is made anew instead of copied. */
  private final double straying;

  /** A mixture of one kernel for each result, and one that is flat. */
  private Tpe(List<Range> space, List<Result> centres, double width) {
    this.space = space;
    this.centres = centres;
    this.width = width;
    this.straying = Math.min(1, 2 * width);
  }

  static double[] propose(
      List<Range> space, List<Result> seen, Random random, Predicate<double[]> isNew) {
    List<Result> ranked = seen.stream().sorted(Comparator.comparingDouble(Result::cost)).toList();
    int count = Math.min(MOST_GOOD, (seen.size() + 9) / 10);
    double width = Math.max(0.02, 2.5 / (seen.size() + 5) * StrictMath.pow(space.size(), 0.5));
    Tpe good = new Tpe(space, ranked.subList(0, count), width);
    Tpe others =
        new Tpe(space, ranked.subList(count, Math.min(ranked.size(), count + MOST_OTHERS)), width);
    double[] best = good.draw(random);
    double highest = Double.NEGATIVE_INFINITY;
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] point = good.draw(random);
      double ratio = good.density(point) / others.density(point);
      if (ratio > highest && isNew.test(point)) {
        highest = ratio;
        best = point;
      }
    }
    return best;
  }

  private double[] draw(Random random) {
    int kernel = random.nextInt(centres.size() + 1);
    double[] point = new double[space.size()];
    for (int axis = 0; axis < point.length; axis++) {
      point[axis] =
          kernel == centres.size()
              ? random.nextDouble()
              : near(centres.get(kernel).point()[axis], space.get(axis), random);
    }
    return point;
  }

  private double near(double centre, Range range, Random random) {
    if (range instanceof Range.Choice) {
      return random.nextDouble() < straying ? random.nextDouble() : centre;
    }
    // What falls past an end is mirrored back.
    return Math.abs(Math.IEEEremainder(centre + width * random.nextGaussian(), 2));
  }

  /** Returns the density, up to a factor that is the same at every point. */
  private double density(double[] point) {
    double sum = 1;
    for (Result centre : centres) {
      double product = 1;
      for (int axis = 0; axis < point.length; axis++) {
        product *= kernel(space.get(axis), centre.point()[axis], point[axis]);
      }
      sum += product;
    }
    return sum;
  }

  private double kernel(Range range, double centre, double at) {
    if (range instanceof Range.Choice choice) {
      return straying
          + (choice.index(centre) == choice.index(at)
              ? (1 - straying) * choice.values().size()
              : 0);
    }
    return bell(at - centre) + bell(at + centre) + bell(2 - at - centre);
  }

  private double bell(double distance) {
    return StrictMath.exp(-distance * distance / (2 * width * width))
        / (width * Math.sqrt(2 * Math.PI));
  }
}
