package org.ensgd.store;

import java.io.IOException;
import org.ensgd.analysis.Standings;
import org.ensgd.study.TrialResult;

/** Finds the trial that a user means. Every command and API asks here, so all name one winner. */
public final class Chosen {
  /** What stands for the best trial wherever an id does. */
  public static final String BEST = "best";

  private Chosen() {}

  /** Finds the trial that a user named by its id, by the start of it, or as {@code best}. */
  public static TrialResult trial(ResultFolder folder, String typed) throws IOException {
    return typed.strip().equalsIgnoreCase(BEST)
        ? standings(folder).best(folder.toString())
        : folder.require(typed);
  }

  /** Ranks all that the folder holds. */
  public static Standings standings(ResultFolder folder) throws IOException {
    return new Standings(folder.resultsById().values(), StoredSweep.manifests(folder.sweeps()));
  }
}
