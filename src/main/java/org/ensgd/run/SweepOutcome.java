package org.ensgd.run;

import java.util.List;
import org.ensgd.common.Words;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * What a run left behind.
 *
 * @param results those of the sweeps' trials, whenever they were stored
 * @param trained how many of them were stored during this run
 * @param settled how many failed by their own fault in a search, which has learnt from them
 * @param unfinished how many trials still have to run, not counting those that failed in this run
 * @param stoppedEarly whether the run must be started again to finish its trials or its tables
 * @param obstacle what went wrong, if it stopped early without being asked to
 */
public record SweepOutcome(
    List<TrialResult> results,
    int trained,
    int settled,
    int unfinished,
    boolean stoppedEarly,
    @Nullable String obstacle) {

  public List<TrialResult> with(TrialResult.Status status) {
    return results.stream().filter(result -> result.status() == status).toList();
  }

  /** Returns how many trials have failed and would run again. */
  public int toRetry() {
    return with(TrialResult.Status.FAILED).size() - settled;
  }

  /** Says what a run that stopped early left undone; {@code again} is how to start it again. */
  public String howToGoOn(String again) {
    String why = obstacle == null ? "" : " (" + obstacle + ")";
    return unfinished == 0
        ? "No trial is left, but the tables are out of date%s; %s to write them."
            .formatted(why, again)
        : "Stopped early%s with %s left; %s to resume."
            .formatted(why, Words.count(unfinished, "trial"), again);
  }
}
