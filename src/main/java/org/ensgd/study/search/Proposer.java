package org.ensgd.study.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ensgd.analysis.Contest;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Suggestions;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialId;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/** Makes one search's proposals, each once, and takes up those that a folder has stored. */
final class Proposer {
  private final SearchPlan plan;
  private final Function<Map<String, Object>, List<? extends PlannedTrial>> planner;
  private final Map<Map<String, Object>, Contest.Candidate<PlannedTrial>> planned = new HashMap<>();
  private final Space space;
  private final String key;
  private final List<Proposal> standIns = new ArrayList<>();
  private final List<Proposal> warm = new ArrayList<>();
  private final List<Proposal> made = new ArrayList<>();
  private final List<List<Double>> logged = new ArrayList<>();
  private final Set<String> tried = new HashSet<>();
  private boolean exhausted;

  /** Plans each choice and each end of a range once, so that most mistakes show before training. */
  Proposer(SearchPlan plan, Function<Map<String, Object>, List<? extends PlannedTrial>> planner) {
    this.plan = plan;
    this.planner = planner;
    double[] corner = new double[plan.space().size()];
    PlannedTrial plain = plan(new Space(plan, Map.of()).values(corner, Map.of())).deciding().get(0);
    space = new Space(plan, outsideValues(plain.settings()));
    key =
        TrialId.of(
            Map.of(
                "plan",
                plan.identity(),
                "trial",
                plain.id(),
                "goals",
                plain.settings().goals().stream()
                    .map(goal -> goal.direction() + goal.name())
                    .toList()));
    for (int index = 0; index < plan.trials(); index++) {
      standIns.add(
          at(plan.propose(index, space, List.of(), List.of(), point -> true), plan.given(index)));
    }
    plan.space()
        .forEach(
            (name, range) -> {
              for (Object value :
                  range instanceof Range.Choice choice
                      ? choice.values()
                      : List.of(range.at(0), range.at(1))) {
                space.locate(Map.of(name, value), corner).ifPresent(point -> at(point, Map.of()));
              }
            });
  }

  /** Returns a random proposal for each that the budget allows, for estimates. */
  List<Proposal> standIns() {
    return standIns;
  }

  /** Returns the earlier trials that the search learns from. */
  List<Proposal> warm() {
    return warm;
  }

  /** Starts anew, from what a folder has stored. */
  void resume(SweepManifest stored, Map<String, TrialResult> results) {
    List.of(warm, made, logged, tried).forEach(Collection::clear);
    exhausted = false;
    Optional<SweepManifest.SearchLog> log =
        stored.searches().stream().filter(one -> one.key().equals(key)).findFirst();
    if (plan.warmStart()) {
      int epochs =
          new SuccessiveHalving(plan, standIns.get(0).first().settings().epochs()).firstRung();
      log
          .map(SweepManifest.SearchLog::warmStart)
          .orElseGet(() -> results.keySet().stream().sorted().toList())
          .stream()
          .flatMap(id -> recognise(results.get(id)).stream())
          .filter(earlier -> earlier.costs(results, epochs).isPresent())
          .forEach(warm::add);
      warm.forEach(earlier -> tried.add(earlier.first().id()));
    }
    if (log.isPresent()) {
      for (List<Double> point : log.get().proposals()) {
        add(at(point.stream().mapToDouble(Double::doubleValue).toArray(), plan.given(made.size())));
      }
    } else if (stored.passedOver() == null
        && plan.learns()
        && plan.start().isEmpty()
        && stored.trialIds().contains(standIns.get(0).first().id())) {
      adopt(stored.trialIds(), results);
    }
  }

  /**
   * An older release stored no proposals, but its sweeps list their trials in order. Its first one
   * was the same random draw, which shows that the plan is unchanged.
   */
  private void adopt(List<String> ids, Map<String, TrialResult> results) {
    Map<String, Proposal> drawn = new HashMap<>();
    standIns.forEach(proposal -> drawn.put(proposal.first().id(), proposal));
    for (String id : ids) {
      Optional.ofNullable(drawn.get(id))
          .or(() -> recognise(results.get(id)))
          .map(old -> at(old.point(), Map.of()))
          .filter(old -> !tried.contains(old.first().id()))
          .ifPresent(this::add);
    }
  }

  /**
   * Returns the next proposal, or an earlier one again; nothing if the space has no point left.
   *
   * @param seen the results that it may learn from, those of the warm start first
   */
  Optional<Proposal> get(int index, List<SearchPlan.Observation> seen) {
    if (index == made.size() && !exhausted) {
      Map<String, Object> given = plan.given(index);
      List<double[]> running =
          seen.isEmpty()
              ? List.of()
              : made.subList(seen.size() - warm.size(), index).stream()
                  .map(Proposal::point)
                  .toList();
      Predicate<double[]> isNew = point -> !tried.contains(at(point, given).first().id());
      double[] point = plan.propose(index, space, seen, running, isNew);
      exhausted = !isNew.test(point);
      if (!exhausted) {
        add(at(point, given));
      }
    }
    return index < made.size() ? Optional.of(made.get(index)) : Optional.empty();
  }

  /** Returns what lets a later run go on from here, if it could not simply draw the same again. */
  Optional<SweepManifest.SearchLog> log() {
    return plan.learns() || plan.warmStart()
        ? Optional.of(
            new SweepManifest.SearchLog(
                key, warm.stream().map(one -> one.first().id()).toList(), List.copyOf(logged)))
        : Optional.empty();
  }

  private void add(Proposal proposal) {
    made.add(proposal);
    logged.add(Arrays.stream(proposal.point()).boxed().toList());
    tried.add(proposal.first().id());
  }

  /** Returns the proposal whose first trial gave this result, if the space has one. */
  private Optional<Proposal> recognise(@Nullable TrialResult result) {
    if (result == null) {
      return Optional.empty();
    }
    Map<String, Object> values = valuesOf(result.settings());
    values.keySet().retainAll(plan.space().keySet());
    double[] middle = new double[space.size()];
    Arrays.fill(middle, 0.5);
    try {
      return space
          .locate(values, middle)
          .map(point -> at(point, values))
          .filter(proposal -> proposal.first().id().equals(result.id()));
    } catch (BadInputException notOfThisSweep) {
      return Optional.empty();
    }
  }

  /** Keeps the given values that the point still lies on exactly, as rounding might change them. */
  private Proposal at(double[] point, Map<String, Object> given) {
    boolean onThem =
        !given.isEmpty() && Arrays.equals(space.locate(given, point).orElse(null), point);
    return new Proposal(point, plan(space.values(point, onThem ? given : Map.of())));
  }

  private Contest.Candidate<PlannedTrial> plan(Map<String, Object> values) {
    return planned.computeIfAbsent(values, unused -> Proposal.byFirstSeed(planner.apply(values)));
  }

  private Map<String, Object> outsideValues(Parameters settings) {
    plan.conditions()
        .forEach(
            (name, when) -> {
              for (String parent : when.keySet()) {
                if (!plan.space().containsKey(parent)
                    && settings.schema().parameters().stream()
                        .noneMatch(one -> one.key().equals(parent))) {
                  throw new BadInputException(
                      "the 'when' of %s names '%s', which is in neither space, grid nor base; %s"
                          .formatted(
                              name, parent, Suggestions.hint(parent, plan.space().keySet())));
                }
              }
            });
    return valuesOf(settings);
  }

  private static Map<String, Object> valuesOf(Parameters settings) {
    Map<String, Object> values = new HashMap<>();
    settings
        .schema()
        .parameters()
        .forEach(one -> values.computeIfAbsent(one.key(), unused -> settings.value(one.key())));
    return values;
  }
}
