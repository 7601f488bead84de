package org.ensgd.study.search;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Chooses the next point of a search from the results so far. The point must follow from the
 * arguments alone, to the bit and on any JVM, so a sampler uses {@link StrictMath} and no state.
 */
interface Sampler {
  /** A point of the unit cube and its cost, which is infinite if the trial failed or diverged. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Result(double[] point, double cost) {}

  /**
   * Returns a point of the unit cube.
   *
   * @param seen in the order of their proposal; at least two finite costs differ
   * @param running the points that were proposed, and whose results are not seen yet
   * @param isNew whether a point gives a trial that has not been proposed; it may be slow. A point
   *     that is not new is replaced by a random one.
   */
  double[] propose(
      Space space,
      List<Result> seen,
      List<double[]> running,
      Random random,
      Predicate<double[]> isNew);

  /** Returns the new candidate with the highest score; if none is new, any. */
  static double[] bestNew(
      List<double[]> candidates, ToDoubleFunction<double[]> score, Predicate<double[]> isNew) {
    double[] scores = candidates.stream().mapToDouble(score).toArray();
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(at -> -scores[at]))
        .toList()
        .stream()
        .map(candidates::get)
        .filter(isNew)
        .findFirst()
        .orElse(candidates.get(0));
  }

  /**
   * Returns at most so many results: the best half of them, and the others evenly from good to
   * worst.
   */
  static List<Result> thinned(List<Result> results, int most) {
    List<Result> ranked =
        results.stream().sorted(Comparator.comparingDouble(Result::cost)).toList();
    if (ranked.size() <= most) {
      return ranked;
    }
    int best = most / 2;
    return IntStream.range(0, most)
        .mapToObj(
            at ->
                ranked.get(
                    at < best
                        ? at
                        : best + (at - best) * (ranked.size() - 1 - best) / (most - 1 - best)))
        .toList();
  }
}
