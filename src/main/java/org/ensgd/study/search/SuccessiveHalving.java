package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ensgd.analysis.Contest;
import org.ensgd.analysis.Pareto;
import org.ensgd.study.EpochBudget;

/**
 * Asynchronous successive halving (ASHA, Li et al. 2020), made repeatable. A proposal passes a rung
 * if it is among the best of those up to itself that reached it, so it waits for earlier proposals
 * and never for later ones. With several metrics, the best are those that the fewest others
 * dominate (Fonseca and Fleming's rank), so one on the Pareto front always passes.
 */
final class SuccessiveHalving {
  /** A proposal's costs at a rung, and how many others are at least as good in all of them. */
  private static final class Entry {
    final double[] costs;
    int beaten;

    Entry(double[] costs) {
      this.costs = costs;
    }
  }

  private final List<Integer> rungs;
  private final int factor;
  private final List<List<Entry>> costs = new ArrayList<>();

  /** From this rung on, an earlier proposal may still arrive. */
  private int firstOpen;

  SuccessiveHalving(SearchPlan plan, int epochs) {
    SearchPlan.Halving halving = plan.halving();
    rungs = plan.rungs(epochs);
    factor = halving == null ? 1 : halving.factor();
    firstOpen = rungs.size();
    rungs.forEach(rung -> costs.add(new ArrayList<>()));
  }

  int firstRung() {
    return rungs.isEmpty() ? EpochBudget.WHOLE.epochs() : rungs.get(0);
  }

  /** Returns whether every proposal so far is pruned or has passed all rungs. */
  boolean isDecided() {
    return firstOpen == rungs.size();
  }

  /**
   * Takes the next proposal, as its cost after some epochs, and returns how far it gets for now.
   */
  EpochBudget climb(IntFunction<Optional<double[]>> costAfter) {
    for (int rung = 0; rung < rungs.size(); rung++) {
      int epochs = rungs.get(rung);
      Optional<double[]> cost = rung < firstOpen ? costAfter.apply(epochs) : Optional.empty();
      if (cost.isEmpty()) {
        firstOpen = Math.min(firstOpen, rung);
        return new EpochBudget(epochs, false);
      }
      if (!passes(costs.get(rung), new Entry(cost.get()))) {
        return new EpochBudget(epochs, true);
      }
    }
    return EpochBudget.WHOLE;
  }

  private boolean passes(List<Entry> rung, Entry own) {
    int place = own.costs.length == 1 ? insertSorted(rung, own) : insertRanked(rung, own);
    return own.costs[0] < Contest.DIVERGED && place < Math.max(1, rung.size() / factor);
  }

  /** Returns the place among the sorted earlier ones, behind its equals. */
  private static int insertSorted(List<Entry> sorted, Entry own) {
    int place =
        -1
            - Collections.binarySearch(
                sorted, own, (earlier, next) -> earlier.costs[0] <= next.costs[0] ? -1 : 1);
    sorted.add(place, own);
    return place;
  }

  private static int insertRanked(List<Entry> rung, Entry own) {
    for (Entry earlier : rung) {
      if (Pareto.covers(earlier.costs, own.costs)) {
        own.beaten++;
      } else if (Pareto.covers(own.costs, earlier.costs)) {
        earlier.beaten++;
      }
    }
    rung.add(own);
    return (int) rung.stream().filter(other -> other.beaten < own.beaten).count();
  }
}
