package org.ensgd.spark;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/** What a run's sweeps need and the folder lacks. It grows when {@code select} finds a winner. */
final class Backlog {
  private final List<? extends Study> sweeps;
  private final ResultFolder folder;
  private final Map<String, TrialResult> ended;
  private final Set<String> handedOut = new HashSet<>();
  private final Map<Study, Integer> storedSizes = new HashMap<>();
  private boolean changed = true;
  private int trained;

  Backlog(List<? extends Study> sweeps, ResultFolder folder) throws IOException {
    this.sweeps = sweeps;
    this.folder = folder;
    this.ended = new HashMap<>(folder.resultsById());
    ended.values().removeIf(result -> result.status() == TrialResult.Status.FAILED);
  }

  /** Returns the trials that have become necessary since the last call, longest first. */
  List<PlannedTrial> takeNew() throws IOException {
    if (!changed) {
      return List.of();
    }
    changed = false;
    for (Study sweep : sweeps) {
      List<String> ids = sweep.needed(ended).stream().map(PlannedTrial::id).toList();
      if (ids.size() != storedSizes.getOrDefault(sweep, -1)) {
        folder.store(new StoredSweep(sweep.name(), ids));
        storedSizes.put(sweep, ids.size());
      }
    }
    List<PlannedTrial> fresh =
        needed().stream()
            .filter(trial -> !ended.containsKey(trial.id()) && !handedOut.contains(trial.id()))
            .sorted(Comparator.comparingDouble(PlannedTrial::mostWork).reversed())
            .toList();
    fresh.forEach(trial -> handedOut.add(trial.id()));
    return fresh;
  }

  void ended(TrialResult result) {
    ended.put(result.id(), result);
    changed = true;
    trained += result.status() == TrialResult.Status.FAILED ? 0 : 1;
  }

  boolean hasEnded(String trialId) {
    return ended.containsKey(trialId);
  }

  /** Returns the trials of all sweeps, with stand-ins for winners that are still to be chosen. */
  List<PlannedTrial> expected() {
    return PlannedTrial.distinct(sweeps.stream().flatMap(sweep -> sweep.expected(ended).stream()));
  }

  /** Returns the results of the sweeps' trials that are stored, or have failed in this run. */
  List<TrialResult> results() {
    return needed().stream()
        .map(PlannedTrial::id)
        .filter(ended::containsKey)
        .map(ended::get)
        .toList();
  }

  /** Takes in what other runs, or tasks that were cancelled too late, have stored. */
  SweepOutcome outcome(List<TrialResult> stored, boolean tablesWritten, @Nullable String obstacle) {
    stored.stream()
        .filter(result -> result.status() != TrialResult.Status.FAILED)
        .forEach(this::takeIn);
    List<TrialResult> results = results();
    boolean stopped = results.size() < needed().size();
    int unfinished = stopped ? expected().size() - results.size() : 0;
    boolean early = stopped || !tablesWritten;
    return new SweepOutcome(results, trained, unfinished, early, early ? obstacle : null);
  }

  private void takeIn(TrialResult stored) {
    boolean unseen = ended.put(stored.id(), stored) == null;
    trained += unseen && handedOut.contains(stored.id()) ? 1 : 0;
  }

  private List<PlannedTrial> needed() {
    return PlannedTrial.distinct(sweeps.stream().flatMap(sweep -> sweep.needed(ended).stream()));
  }
}
