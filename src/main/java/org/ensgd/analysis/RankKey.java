package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The one rule by which configurations are ordered. Fewer diverged trials come first, since the
 * trials that did not diverge are no fair sample. Then one that a choice passed over comes behind
 * the rest, since the best of many single runs is mostly luck. Then the lower cost comes first.
 *
 * @param diverged the share of its trials that diverged
 * @param cost the mean validation score, with the sign that makes lower better
 */
record RankKey(double diverged, boolean passedOver, double cost) {
  /**
   * Errors are ratios of counts, so means that differ by a smaller share are equal but for
   * rounding.
   */
  private static final double TIE = 1e-12;

  private static final Comparator<RankKey> EXACTLY =
      Comparator.comparingDouble(RankKey::diverged)
          .thenComparing(RankKey::passedOver)
          .thenComparingDouble(RankKey::cost);

  /** Returns the items best first. Of equal ones, the first given comes first. */
  static <T> List<T> sorted(List<T> items, Function<T, RankKey> keyOf) {
    List<RankKey> keys = items.stream().map(keyOf).toList();
    List<Integer> order = new ArrayList<>(IntStream.range(0, items.size()).boxed().toList());
    order.sort(Comparator.comparing(keys::get, EXACTLY));
    int from = 0;
    for (int to = 1; to <= order.size(); to++) {
      if (to == order.size() || !keys.get(order.get(from)).ties(keys.get(order.get(to)))) {
        Collections.sort(order.subList(from, to));
        from = to;
      }
    }
    return order.stream().map(items::get).toList();
  }

  boolean ties(RankKey other) {
    return diverged == other.diverged
        && passedOver == other.passedOver
        && (cost == other.cost
            || Math.abs(cost - other.cost) <= TIE * Math.min(Math.abs(cost), Math.abs(other.cost)));
  }
}
