package org.ensgd.store;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.ensgd.analysis.Standings;
import org.ensgd.common.BadInputException;
import org.ensgd.study.TrialResult;

/** Finds the trial that a user means. Every command and API asks here, so all name one winner. */
public final class Chosen {
  /** What stands for the best trial wherever an id does. */
  public static final String BEST = "best";

  /** What stands for the newest refit. */
  private static final String REFIT = "refit";

  private Chosen() {}

  /**
   * Finds the trial that a user named by its id, by the start of it, or as {@code best} or {@code
   * refit}.
   */
  public static TrialResult trial(ResultFolder folder, String typed) throws IOException {
    String word = typed.strip().toLowerCase(Locale.ROOT);
    if (word.equals(BEST)) {
      return standings(folder).best(folder.toString());
    }
    List<TrialResult> refits = folder.refits().all();
    if (word.equals(REFIT)) {
      return refits.stream()
          .findFirst()
          .orElseThrow(
              () ->
                  new BadInputException(
                      "%s has no refit; 'ensgd refit %1$s best' makes one".formatted(folder)));
    }
    return folder.require(typed, refits);
  }

  /** Ranks all that the folder holds. */
  public static Standings standings(ResultFolder folder) throws IOException {
    return new Standings(folder.resultsById().values(), StoredSweep.manifests(folder.sweeps()));
  }
}
