package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.ensgd.study.Contest;
import org.ensgd.study.Leg;

/**
 * Halving without a barrier. A proposal passes a rung if it is among the best of those up to itself
 * that reached it, so it waits for earlier proposals and never for later ones.
 */
final class Ladder {
  private final List<Integer> rungs;
  private final int factor;
  private final List<List<Double>> costs = new ArrayList<>();

  /** From this rung on, an earlier proposal may still arrive. */
  private int firstOpen;

  Ladder(SearchPlan plan, int epochs) {
    SearchPlan.Halving halving = plan.halving();
    rungs = plan.rungs(epochs);
    factor = halving == null ? 1 : halving.factor();
    firstOpen = rungs.size();
    rungs.forEach(rung -> costs.add(new ArrayList<>()));
  }

  int firstRung() {
    return rungs.isEmpty() ? Leg.WHOLE.epochs() : rungs.get(0);
  }

  /** Returns whether every proposal so far is pruned or has passed all rungs. */
  boolean isDecided() {
    return firstOpen == rungs.size();
  }

  /**
   * Takes the next proposal, as its cost after some epochs, and returns how far it gets for now.
   */
  Leg climb(IntFunction<OptionalDouble> costAfter) {
    for (int rung = 0; rung < rungs.size(); rung++) {
      int epochs = rungs.get(rung);
      OptionalDouble cost = rung < firstOpen ? costAfter.apply(epochs) : OptionalDouble.empty();
      if (cost.isEmpty()) {
        firstOpen = Math.min(firstOpen, rung);
        return new Leg(epochs, false);
      }
      if (!passes(costs.get(rung), cost.getAsDouble())) {
        return new Leg(epochs, true);
      }
    }
    return Leg.WHOLE;
  }

  /** Adds the cost to the sorted earlier ones, behind its equals. */
  private boolean passes(List<Double> sorted, double cost) {
    int place =
        -1 - Collections.binarySearch(sorted, cost, (earlier, own) -> earlier <= own ? -1 : 1);
    sorted.add(place, cost);
    return cost < Contest.DIVERGED && place < Math.max(1, sorted.size() / factor);
  }
}
