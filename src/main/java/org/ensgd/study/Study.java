package org.ensgd.study;

import java.util.List;
import java.util.Map;

/**
 * Says which trials to run, given the results so far. It is a pure function of those results and of
 * what it was resumed from, so the same sweep ends with the same trials on any cluster, in any
 * order, and after any number of stops.
 */
public interface Study {
  String name();

  /**
   * Returns all the trials that the study is known to need, finished ones included.
   *
   * @param results by id: final results, failures by a trial's own fault, and the epochs so far of
   *     paused and pruned trials
   */
  RequiredTrials needs(Map<String, TrialResult> results);

  /**
   * Takes up what this study last stored in a folder. Comes before the first {@link #needs} of each
   * run.
   *
   * @param results all that the folder holds
   */
  default void resume(SweepManifest stored, Map<String, TrialResult> results) {}

  /**
   * Returns the needed trials and a stand-in for each that is still to be chosen, for estimates.
   */
  default List<PlannedTrial> expected(Map<String, TrialResult> results) {
    return needs(results).expected();
  }
}
