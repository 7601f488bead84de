package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.ToDoubleFunction;

/** Drives a sampler as a search does, on a function in place of trials. */
public final class Rehearsal {
  private final SearchPlan plan;
  private final Space space;
  final List<Map<String, Object>> proposed = new ArrayList<>();
  private final List<Double> millis = new ArrayList<>();

  public Rehearsal(SearchPlan plan) {
    this.plan = plan;
    this.space = new Space(plan, Map.of());
  }

  public static SearchPlan plan(
      int trials,
      SearchPlan.Method sampler,
      int seed,
      int parallel,
      SortedMap<String, Range> space,
      Map<String, Map<String, List<Object>>> conditions) {
    return new SearchPlan(
        trials, sampler, seed, parallel, space, null, conditions, List.of(), 0, false);
  }

  /** Returns the cost of each proposal. */
  public double[] run(ToDoubleFunction<Map<String, Object>> function) {
    List<SearchPlan.Observation> results = new ArrayList<>();
    Set<Map<String, Object>> tried = new HashSet<>();
    for (int index = 0; index < plan.trials(); index++) {
      int seen = plan.resultsSeenBy(index, 0);
      List<double[]> running =
          results.subList(seen, index).stream().map(SearchPlan.Observation::point).toList();
      long start = System.nanoTime();
      double[] point =
          plan.propose(
              index,
              space,
              results.subList(0, seen),
              running,
              one -> !tried.contains(space.values(one, Map.of())));
      millis.add((System.nanoTime() - start) / 1e6);
      Map<String, Object> values = space.values(point, Map.of());
      tried.add(values);
      proposed.add(values);
      results.add(new SearchPlan.Observation(point, new double[] {function.applyAsDouble(values)}));
    }
    return results.stream().mapToDouble(result -> result.costs()[0]).toArray();
  }

  /** Returns the time that each proposal took. */
  public double[] millis() {
    return millis.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
