package org.ensgd.report;

import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/** What became of some planned trials. */
public record Tally(int done, int diverged, int failed, int pruned, int missing) {
  public static Tally of(List<String> trialIds, Map<String, TrialResult> results) {
    List<Status> found =
        trialIds.stream()
            .filter(results::containsKey)
            .map(results::get)
            .map(TrialResult::status)
            .toList();
    return new Tally(
        count(found, Status.DONE),
        count(found, Status.DIVERGED),
        count(found, Status.FAILED),
        count(found, Status.PRUNED),
        trialIds.size() - found.size());
  }

  public int planned() {
    return done + diverged + failed + pruned + missing;
  }

  /** Returns words such as "1 diverged, 2 missing"; none if all are done. */
  public String problems() {
    StringJoiner problems = new StringJoiner(", ");
    if (diverged > 0) {
      problems.add(diverged + " diverged");
    }
    if (failed > 0) {
      problems.add(failed + " failed");
    }
    if (pruned > 0) {
      problems.add(pruned + " pruned");
    }
    if (missing > 0) {
      problems.add(missing + " missing");
    }
    return problems.toString();
  }

  private static int count(List<Status> found, Status status) {
    return (int) found.stream().filter(status::equals).count();
  }
}
