package org.ensgd.study;

import java.util.List;
import java.util.Map;

/** Says which trials to run, given the results so far by id. Nothing else may sway it. */
public interface Study {
  String name();

  RequiredTrials needs(Map<String, TrialResult> results);

  /**
   * Takes up what this study last stored in a folder. Comes before the first {@link #needs} of each
   * run.
   *
   * @param results all that the folder holds
   */
  default void resume(SweepManifest stored, Map<String, TrialResult> results) {}

  default List<PlannedTrial> expected(Map<String, TrialResult> results) {
    return needs(results).expected();
  }
}
