package org.ensgd.study;

import java.util.List;
import java.util.Map;

/** Says which trials to run, given the results so far by id. Nothing else may sway it. */
public interface Study {
  String name();

  /** Returns the trials that are known to be needed. */
  List<PlannedTrial> needed(Map<String, TrialResult> results);

  /** Returns {@link #needed}, plus a stand-in for each trial that is still to be chosen. */
  List<PlannedTrial> expected(Map<String, TrialResult> results);
}
