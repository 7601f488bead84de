package org.ensgd.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Says which trials to run, given the results so far by id. Nothing else may sway it. */
public interface Study {
  String name();

  /** Returns the trials that are known to be needed, each once. */
  List<PlannedTrial> needed(Map<String, TrialResult> results);

  /** Returns {@link #needed}, plus a stand-in for each trial that is still to be chosen. */
  List<PlannedTrial> expected(Map<String, TrialResult> results);

  /** Returns how far to train the needed trials, by id. One that is not named runs to its end. */
  Map<String, Leg> legs(Map<String, TrialResult> results);

  /** Returns the trials of several studies, each once. */
  static List<PlannedTrial> all(
      List<? extends Study> studies, Function<Study, List<PlannedTrial>> trials) {
    return studies.size() == 1
        ? trials.apply(studies.get(0))
        : PlannedTrial.distinct(studies.stream().map(trials).flatMap(List::stream));
  }

  /** Returns how far several studies together want their trials, as {@link #legs(Map)} does. */
  static Map<String, Leg> legs(List<? extends Study> studies, Map<String, TrialResult> results) {
    List<Map<String, Leg>> each = studies.stream().map(study -> study.legs(results)).toList();
    Map<String, Leg> all = new HashMap<>();
    each.forEach(legs -> legs.forEach((id, leg) -> all.merge(id, leg, Leg::or)));
    for (int index = 0; index < studies.size() && !all.isEmpty(); index++) {
      for (PlannedTrial trial : studies.get(index).needed(results)) {
        if (!each.get(index).containsKey(trial.id())) {
          all.remove(trial.id());
        }
      }
    }
    return all;
  }
}
