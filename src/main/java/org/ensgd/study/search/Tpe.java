package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tree-structured Parzen estimator of Bergstra et al., with kernels over all parameters at
 * once. It draws points near the best results, and takes the one that is least like the other
 * results. A running point counts among the others, so that proposals made together differ.
 */
final class Tpe implements Sampler {
  /**
   * Optuna's values: 24 candidates, and the best tenth of the results, at most 25, count as good.
   */
  private static final int DRAWS = 24;

  private static final int MOST_GOOD = 25;

  /** Bounds the time of a proposal. */
  private static final int MOST_OTHERS = 500;

  @Override
  public double[] propose(
      Space space,
      List<Result> seen,
      List<double[]> running,
      Random random,
      Predicate<double[]> isNew) {
    List<Result> ranked = seen.stream().sorted(Comparator.comparingDouble(Result::cost)).toList();
    int count =
        (int)
            ranked.stream()
                .limit(Math.min(MOST_GOOD, (seen.size() + 9) / 10))
                .filter(one -> Double.isFinite(one.cost()))
                .count();
    double width = Math.max(0.02, 2.5 / (seen.size() + 5) * Math.sqrt(space.size()));
    List<double[]> rest = new ArrayList<>(running);
    int others = ranked.size() - count;
    int kept = Math.min(others, MOST_OTHERS);
    // Evenly from the worst on, so that no bad region is forgotten.
    IntStream.range(0, kept)
        .forEach(at -> rest.add(ranked.get(ranked.size() - 1 - at * others / kept).point()));
    // With the same flat share in both, a region without results has a ratio of 1. Were the share
    // of the others smaller, as one kernel among hundreds is, every far point would look best.
    double flat = 1.0 / (count + 1);
    Mixture good =
        new Mixture(
            space, ranked.subList(0, count).stream().map(Result::point).toList(), width, flat);
    Mixture bad = new Mixture(space, rest, width, flat);
    return Sampler.bestNew(
        Stream.generate(() -> good.draw(random)).limit(DRAWS).toList(),
        point -> good.density(point) / bad.density(point),
        isNew);
  }

  /** One kernel for each point, and a flat one with a share of its own. */
  private static final class Mixture {
    private final Space space;
    private final List<double[]> centres;
    private final double width;
    private final double flat;

    /** The chance that a choice is made anew instead of copied. */
    private final double straying;

    Mixture(Space space, List<double[]> points, double width, double flat) {
      this.space = space;
      this.centres = points.stream().map(space::features).toList();
      this.width = width;
      this.flat = flat;
      this.straying = Math.min(1, 2 * width);
    }

    double[] draw(Random random) {
      double[] point = space.draw(random);
      if (random.nextDouble() >= flat) {
        double[] centre = centres.get(random.nextInt(centres.size()));
        for (int axis = 0; axis < point.length; axis++) {
          if (Double.isNaN(centre[axis])) {
            continue;
          }
          if (!space.isChoice(axis)) {
            // What falls past an end is mirrored back.
            point[axis] =
                Math.abs(Math.IEEEremainder(centre[axis] + width * random.nextGaussian(), 2));
          } else if (random.nextDouble() >= straying) {
            point[axis] = centre[axis];
          }
        }
      }
      return point;
    }

    double density(double[] point) {
      double[] at = space.features(point);
      double sum = 0;
      for (double[] centre : centres) {
        double product = 1;
        for (int axis = 0; axis < at.length && product > 0; axis++) {
          product *=
              Double.isNaN(at[axis] + centre[axis]) ? 1 : kernel(axis, centre[axis], at[axis]);
        }
        sum += product;
      }
      return flat + (1 - flat) * sum / centres.size();
    }

    private double kernel(int axis, double centre, double at) {
      if (space.isChoice(axis)) {
        return straying + (centre == at ? (1 - straying) * space.choices(axis) : 0);
      }
      return bell(at - centre) + bell(at + centre) + bell(2 - at - centre);
    }

    /** Beyond seven widths it is under 1e-10 of its height, and not worth the time. */
    private double bell(double distance) {
      return Math.abs(distance) > 7 * width
          ? 0
          : StrictMath.exp(-distance * distance / (2 * width * width))
              / (width * Math.sqrt(2 * Math.PI));
    }
  }
}
