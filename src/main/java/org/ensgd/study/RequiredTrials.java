package org.ensgd.study;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a study needs, given the results so far.
 *
 * @param trials those that are known to be needed, each once
 * @param budgets how far to train them, by id; one that is not named runs to its end
 * @param standIns one for each trial that is still to be chosen
 * @param passedOver as in a {@link SweepManifest}
 * @param settled the trials that failed by their own fault and that a search has learnt from. To
 *     run one again could change the proposals after it.
 * @param obstacle why the study cannot go on, if it cannot
 */
public record RequiredTrials(
    List<PlannedTrial> trials,
    Map<String, EpochBudget> budgets,
    List<PlannedTrial> standIns,
    Set<String> passedOver,
    List<SweepManifest.SearchLog> searches,
    Set<String> settled,
    @Nullable String obstacle) {
  /** Returns what several studies need together. */
  public static RequiredTrials together(List<RequiredTrials> each) {
    if (each.size() == 1) {
      return each.get(0);
    }
    Map<String, EpochBudget> budgets = new HashMap<>();
    each.forEach(
        one -> one.budgets.forEach((id, budget) -> budgets.merge(id, budget, EpochBudget::max)));
    for (RequiredTrials one : each) {
      one.trials.stream()
          .map(PlannedTrial::id)
          .filter(id -> !one.budgets.containsKey(id))
          .forEach(budgets::remove);
    }
    return new RequiredTrials(
        PlannedTrial.distinct(each.stream().flatMap(one -> one.trials.stream())),
        budgets,
        each.stream().flatMap(one -> one.standIns.stream()).toList(),
        each.stream().flatMap(one -> one.passedOver.stream()).collect(Collectors.toSet()),
        each.stream().flatMap(one -> one.searches.stream()).toList(),
        each.stream().flatMap(one -> one.settled.stream()).collect(Collectors.toSet()),
        each.stream()
            .map(RequiredTrials::obstacle)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null));
  }

  /** Returns the needs of trials that all run to their end. */
  public static RequiredTrials whole(List<PlannedTrial> trials, List<PlannedTrial> standIns) {
    return new RequiredTrials(trials, Map.of(), standIns, Set.of(), List.of(), Set.of(), null);
  }

  /** Returns the same needs, with these trials as the losers of a choice. */
  public RequiredTrials passingOver(Collection<String> ids) {
    return new RequiredTrials(
        trials, budgets, standIns, Set.copyOf(ids), searches, settled, obstacle);
  }

  /** Returns what a folder stores of one study's needs. */
  public SweepManifest manifest() {
    return new SweepManifest(trials.stream().map(PlannedTrial::id).toList(), passedOver, searches);
  }

  public EpochBudget budget(String trialId) {
    return budgets.getOrDefault(trialId, EpochBudget.WHOLE);
  }

  /** Returns whether some of the trials are known to be under halving. */
  public boolean mayPrune() {
    return budgets.values().stream().anyMatch(budget -> !budget.equals(EpochBudget.WHOLE));
  }

  /** Returns the trials with the stand-ins. */
  public List<PlannedTrial> expected() {
    return standIns.isEmpty()
        ? trials
        : PlannedTrial.distinct(Stream.concat(trials.stream(), standIns.stream()));
  }
}
