package org.ensgd.run;

import org.ensgd.study.TrialResult;

/** Hears how a run goes, on the thread that started it. */
public interface SweepListener {
  /** Hears of something unusual that the run copes with. */
  void warning(String message);

  /** Hears what the run turns to. */
  default void notice(String message) {}

  /** Hears the name of a phase, to be shown only if that takes long. */
  default void doing(String phase) {}

  /** Hears that a trial was stored as done, diverged or failed. */
  default void ended(TrialResult result, Progress progress) {}

  /** Is called about once a second while trials run. */
  default void progress(Progress progress) {}
}
