package org.ensgd.report;

import java.io.IOException;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Forwards to {@link Chosen}. */
public final class Ranking {
  private Ranking() {}

  /** Finds the trial that a user named. */
  public static TrialResult require(ResultFolder folder, String typed) throws IOException {
    return Chosen.trial(folder, typed);
  }
}
