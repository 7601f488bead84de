package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ensgd.analysis.Contest;
import org.ensgd.analysis.Pareto;
import org.ensgd.study.EpochBudget;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/**
 * One configuration's search. It goes through its proposals in order, and judges each by the
 * earlier ones alone, so more trials extend it and change nothing that was decided.
 */
public final class Search {
  private final SearchPlan plan;
  private final Proposer proposer;

  private Search(SearchPlan plan, Proposer proposer) {
    this.plan = plan;
    this.proposer = proposer;
  }

  /**
   * Plans a search, and finds most of its mistakes.
   *
   * @param planner gives the trial of each seed and fold for values of the space
   */
  public static Search of(
      SearchPlan plan, Function<Map<String, Object>, List<? extends PlannedTrial>> planner) {
    return new Search(plan, new Proposer(plan, planner));
  }

  /** Does {@link org.ensgd.study.Study#resume} for the searches of a study. */
  public static void resume(
      List<Search> searches, SweepManifest stored, Map<String, TrialResult> results) {
    searches.forEach(search -> search.resume(stored, results));
  }

  private synchronized void resume(SweepManifest stored, Map<String, TrialResult> results) {
    proposer.resume(stored, results);
  }

  /** Returns what several searches need together. */
  public static RequiredTrials needs(List<Search> searches, Map<String, TrialResult> results) {
    return RequiredTrials.together(searches.stream().map(search -> search.needs(results)).toList());
  }

  private synchronized RequiredTrials needs(Map<String, TrialResult> results) {
    return new Pass(results).walk();
  }

  /** One walk through the proposals, as far as the results allow. */
  private final class Pass {
    private final Map<String, TrialResult> results;
    private final SuccessiveHalving halving =
        new SuccessiveHalving(plan, proposer.standIns().get(0).first().settings().epochs());
    private final List<PlannedTrial> needed = new ArrayList<>();
    private final Map<String, EpochBudget> budgets = new HashMap<>();
    private final List<Proposal> proposals = new ArrayList<>();
    private final List<Contest.Candidate<PlannedTrial>> finalists = new ArrayList<>();

    /** Those of the warm start, then of the proposals up to the first without one. */
    private final List<SearchPlan.Observation> told = new ArrayList<>();

    private final List<double[]> front = new ArrayList<>();
    private int warm;
    private int lastBetter = -1;

    Pass(Map<String, TrialResult> results) {
      this.results = results;
    }

    RequiredTrials walk() {
      proposer.warm().forEach(this::takeWarm);
      warm = told.size();
      boolean ended = false;
      while (!ended && warm == proposer.warm().size()) {
        int index = proposals.size();
        if (index == SearchPlan.RANDOM_POINTS && hasOnlyFailures()) {
          break;
        }
        boolean impatient = plan.patience() > 0 && index > lastBetter + plan.patience();
        int seen = plan.resultsSeenBy(index, warm);
        ended = index == plan.trials() || (impatient && told.size() == warm + index);
        if (ended || impatient || seen > told.size()) {
          break;
        }
        Optional<Proposal> proposal = proposer.get(index, told.subList(0, seen));
        proposal.ifPresent(this::take);
        ended = proposal.isEmpty();
      }
      if (hasOnlyFailures()) {
        return obstructed();
      }
      List<PlannedTrial> standIns = new ArrayList<>();
      if (!ended) {
        proposer
            .standIns()
            .subList(proposals.size(), plan.trials())
            .forEach(later -> standIns.addAll(later.trials().deciding()));
      }
      Set<String> settled = hasWorked() ? ownFaults() : Set.of();
      Set<String> passedOver = Set.of();
      if (ended
          && halving.isDecided()
          && finalists.stream().allMatch(one -> one.cost(this::finalCost).isPresent())) {
        passedOver = confirm();
      } else {
        standIns.addAll(proposer.standIns().get(0).trials().others());
      }
      return new RequiredTrials(
          needed, budgets, standIns, passedOver, proposer.log().stream().toList(), settled, null);
    }

    /** An earlier trial can win if it ran to its end, and otherwise only teaches. */
    private void takeWarm(Proposal earlier) {
      earlier.costs(results, halving.firstRung()).ifPresent(costs -> tell(earlier, costs));
      if (earlier.trials().cost(this::finalCost).orElse(Contest.DIVERGED) < Contest.DIVERGED) {
        need(earlier.trials().deciding(), EpochBudget.WHOLE);
        finalists.add(earlier.trials());
      }
    }

    private void take(Proposal proposal) {
      // Learning from the first rung keeps one long trial from holding up all later proposals.
      if (told.size() == warm + proposals.size()) {
        proposal
            .costs(results, halving.firstRung())
            .ifPresent(costs -> lastBetter = tell(proposal, costs) ? proposals.size() : lastBetter);
      }
      proposals.add(proposal);
      EpochBudget budget = halving.climb(epochs -> proposal.costs(results, epochs));
      need(proposal.trials().deciding(), budget);
      if (budget.equals(EpochBudget.WHOLE)) {
        finalists.add(proposal.trials());
      }
    }

    /**
     * Returns whether the result is better than all before it; with several metrics, in some way.
     */
    private boolean tell(Proposal proposal, double[] costs) {
      told.add(new SearchPlan.Observation(proposal.point(), costs));
      boolean better =
          plan.patience() > 0
              && costs[0] < Contest.DIVERGED
              && front.stream().noneMatch(earlier -> Pareto.covers(earlier, costs));
      if (better) {
        front.add(costs);
      }
      return better;
    }

    /**
     * Runs the winner's other seeds. If one of them diverges, the next best takes its place.
     *
     * @return the trials that are passed over
     */
    private Set<String> confirm() {
      Set<String> passedOver = new HashSet<>(budgets.keySet());
      Contest<PlannedTrial> contest = new Contest<>(finalists);
      // Without further seeds, all that ran in full stand on the same ground.
      for (Contest.Candidate<PlannedTrial> best :
          finalists.stream().allMatch(one -> one.others().isEmpty())
              ? contest.order(this::finalCost)
              : contest.toConfirm(
                  this::finalCost, trial -> TrialResult.hasDiverged(results.get(trial.id())))) {
        need(best.others(), EpochBudget.WHOLE);
        best.deciding().forEach(trial -> passedOver.remove(trial.id()));
      }
      return passedOver;
    }

    /** Returns whether some trial has shown that the objective can run at all. */
    private boolean hasWorked() {
      return budgets.keySet().stream()
          .map(results::get)
          .anyMatch(result -> result != null && result.status() != Status.FAILED);
    }

    private boolean hasOnlyFailures() {
      return !budgets.isEmpty() && budgets.keySet().stream().allMatch(this::isOwnFault);
    }

    /**
     * Nothing is settled, so the next run tries these again: the fault may be a missing library.
     */
    private RequiredTrials obstructed() {
      String cause =
          proposals.get(0).trials().deciding().stream()
              .map(trial -> results.get(trial.id()))
              .filter(Objects::nonNull)
              .map(TrialResult::errorMessage)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse("");
      String obstacle =
          "the search stopped, as its first %s trials all failed. The first one says: %s"
              .formatted(proposals.size(), cause);
      return new RequiredTrials(
          needed,
          budgets,
          List.of(),
          Set.of(),
          proposer.log().stream().toList(),
          Set.of(),
          obstacle);
    }

    private Set<String> ownFaults() {
      return budgets.keySet().stream().filter(this::isOwnFault).collect(Collectors.toSet());
    }

    private boolean isOwnFault(String id) {
      TrialResult result = results.get(id);
      return result != null && result.ownFault();
    }

    private OptionalDouble finalCost(PlannedTrial trial) {
      return Proposal.cost(results.get(trial.id()), EpochBudget.WHOLE.epochs());
    }

    private void need(List<PlannedTrial> trials, EpochBudget budget) {
      needed.addAll(trials);
      trials.forEach(trial -> budgets.put(trial.id(), budget));
    }
  }
}
