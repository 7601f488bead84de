package org.ensgd.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a study needs, given the results so far.
 *
 * @param trials those that are known to be needed, each once
 * @param legs how far to train them, by id; one that is not named runs to its end
 * @param standIns one for each trial that is still to be chosen
 */
public record Needs(List<PlannedTrial> trials, Map<String, Leg> legs, List<PlannedTrial> standIns) {
  /** Returns what several studies need together. */
  public static Needs together(List<Needs> each) {
    if (each.size() == 1) {
      return each.get(0);
    }
    Map<String, Leg> legs = new HashMap<>();
    each.forEach(one -> one.legs.forEach((id, leg) -> legs.merge(id, leg, Leg::or)));
    for (Needs one : each) {
      one.trials.stream()
          .map(PlannedTrial::id)
          .filter(id -> !one.legs.containsKey(id))
          .forEach(legs::remove);
    }
    return new Needs(
        PlannedTrial.distinct(each.stream().flatMap(one -> one.trials.stream())),
        legs,
        each.stream().flatMap(one -> one.standIns.stream()).toList());
  }

  /** Returns the needs of trials that all run to their end. */
  public static Needs whole(List<PlannedTrial> trials, List<PlannedTrial> standIns) {
    return new Needs(trials, Map.of(), standIns);
  }

  public Leg leg(String trialId) {
    return legs.getOrDefault(trialId, Leg.WHOLE);
  }

  /** Returns whether some of the trials are known to be under halving. */
  public boolean mayPrune() {
    return legs.values().stream().anyMatch(leg -> !leg.equals(Leg.WHOLE));
  }

  /** Returns the trials with the stand-ins. */
  public List<PlannedTrial> expected() {
    return standIns.isEmpty()
        ? trials
        : PlannedTrial.distinct(Stream.concat(trials.stream(), standIns.stream()));
  }
}
