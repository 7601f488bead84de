package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Compares costs on several metrics at once. Lower is better in each. */
public final class Pareto {
  private Pareto() {}

  /** Returns whether the first is at least as good in every metric. */
  public static boolean covers(double[] first, double[] second) {
    for (int metric = 0; metric < first.length; metric++) {
      if (first[metric] > second[metric]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the items that no other equals in every metric and beats in one, in the order given.
   */
  public static <T> List<T> front(List<T> items, Function<T, double[]> costsOf) {
    List<double[]> costs = items.stream().map(costsOf).toList();
    List<Integer> front = new ArrayList<>();
    // In this order, only an earlier item can dominate a later one.
    for (int item :
        IntStream.range(0, items.size())
            .boxed()
            .sorted(Comparator.comparing(costs::get, Arrays::compare))
            .toList()) {
      double[] own = costs.get(item);
      if (front.stream()
          .map(costs::get)
          .noneMatch(other -> covers(other, own) && !covers(own, other))) {
        front.add(item);
      }
    }
    return front.stream().sorted().map(items::get).toList();
  }
}
