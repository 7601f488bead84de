package org.ensgd.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Says which trials to run, given the results so far by id. Nothing else may sway it. */
public interface Study {
  String name();

  /** Returns the trials that are known to be needed. */
  List<PlannedTrial> needed(Map<String, TrialResult> results);

  /** Returns {@link #needed}, plus a stand-in for each trial that is still to be chosen. */
  List<PlannedTrial> expected(Map<String, TrialResult> results);

  /** Returns how far to train the needed trials, by id. One that is not named runs to its end. */
  Map<String, Leg> legs(Map<String, TrialResult> results);

  /** Returns how far several studies together want each needed trial, by id. */
  static Map<String, Leg> legs(List<? extends Study> studies, Map<String, TrialResult> results) {
    Map<String, Leg> all = new HashMap<>();
    for (Study study : studies) {
      Map<String, Leg> legs = study.legs(results);
      study
          .needed(results)
          .forEach(
              trial -> all.merge(trial.id(), legs.getOrDefault(trial.id(), Leg.WHOLE), Leg::or));
    }
    return all;
  }
}
