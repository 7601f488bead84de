package org.ensgd.run;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.EpochBudget;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.Study;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/** What a run's studies need and the folder lacks. It changes as they learn from the results. */
final class Backlog {
  private final List<? extends Study> sweeps;
  private final ResultFolder folder;

  /**
   * What the studies go by: final results, failures by own fault, and the first epochs of paused
   * and pruned trials.
   */
  private final Map<String, TrialResult> known;

  private final Map<String, TrialResult> ended = new HashMap<>();

  /** The epoch up to which each trial that is under way is trained. */
  private final Map<String, Integer> handedOut = new HashMap<>();

  private final Set<String> paused = new HashSet<>();
  private final List<PlannedTrial> newlyPruned = new ArrayList<>();
  private final Map<Study, SweepManifest> storedManifests = new HashMap<>();
  private final Pacer manifestWrites = new Pacer(Duration.ofSeconds(1), 0.05);
  private List<RequiredTrials> needsOfEach = List.of();
  private @Nullable RequiredTrials needs;
  private boolean changed = true;
  private int trained;

  Backlog(List<? extends Study> sweeps, ResultFolder folder) throws IOException {
    this.sweeps = sweeps;
    this.folder = folder;
    this.known = new HashMap<>(folder.resultsById());
    resume(sweeps, folder.sweeps(), known);
    known.values().stream()
        .filter(result -> result.status() != Status.PRUNED)
        .forEach(result -> ended.put(result.id(), result));
  }

  /** Lets the studies take up where they were, and removes the failures that are to be retried. */
  static void resume(
      List<? extends Study> sweeps, List<StoredSweep> stored, Map<String, TrialResult> results) {
    results.values().removeIf(result -> result.status() == Status.FAILED && !result.ownFault());
    Map<String, SweepManifest> manifests = StoredSweep.manifests(stored);
    sweeps.forEach(
        sweep -> sweep.resume(manifests.getOrDefault(sweep.name(), SweepManifest.NONE), results));
    if (results.values().stream().anyMatch(TrialResult::ownFault)) {
      Set<String> settled =
          RequiredTrials.together(sweeps.stream().map(sweep -> sweep.needs(results)).toList())
              .settled();
      results.values().removeIf(result -> result.ownFault() && !settled.contains(result.id()));
    }
  }

  /**
   * Returns the trials that have more to train since the last call, longest first, and stores those
   * that have been pruned.
   */
  List<PlannedTrial> takeNew() throws IOException {
    if (!changed) {
      return List.of();
    }
    changed = false;
    if (storedManifests.isEmpty()) {
      storeManifests();
    } else {
      manifestWrites.runIfDue(this::storeManifests);
    }
    List<PlannedTrial> fresh = new ArrayList<>();
    for (PlannedTrial trial : needed()) {
      String id = trial.id();
      EpochBudget budget = needs().budget(id);
      if (handedOut.containsKey(id) || hasFailed(id)) {
        continue;
      }
      if (budget.isUnspentBy(known.get(id))) {
        ended.remove(id);
        handedOut.put(id, budget.epochs());
        fresh.add(trial);
      } else if (budget.prunes() && !hasEnded(id)) {
        prune(trial, budget.epochs());
      }
    }
    fresh.sort(Comparator.comparingDouble(PlannedTrial::mostWork).reversed());
    return fresh;
  }

  /** Stores which trials belong to each sweep that has changed. */
  void storeManifests() throws IOException {
    needs();
    for (int index = 0; index < sweeps.size(); index++) {
      Study sweep = sweeps.get(index);
      SweepManifest manifest = needsOfEach.get(index).manifest();
      if (!manifest.equals(storedManifests.get(sweep))) {
        folder.store(new StoredSweep(sweep.name(), manifest));
        storedManifests.put(sweep, manifest);
      }
    }
  }

  private void prune(PlannedTrial trial, int epochs) throws IOException {
    TrialResult result = Objects.requireNonNull(known.get(trial.id())).prunedAfter(epochs);
    if (paused.remove(trial.id())) {
      folder.store(result);
      newlyPruned.add(trial);
      trained++;
    }
    ended.put(trial.id(), result);
  }

  /** Passes on the trials that this run has pruned since the last call. */
  void takePruned(BiConsumer<PlannedTrial, TrialResult> taker) {
    newlyPruned.forEach(
        trial -> taker.accept(trial, Objects.requireNonNull(ended.get(trial.id()))));
    newlyPruned.clear();
  }

  /** Returns the epoch at which a trial that was handed out is to pause. */
  int pauseAt(PlannedTrial trial) {
    return handedOut.getOrDefault(trial.id(), EpochBudget.WHOLE.epochs());
  }

  /** Takes the epochs of a trial that waits to be judged. */
  void reached(TrialResult soFar) {
    handedOut.remove(soFar.id());
    learn(soFar);
    paused.add(soFar.id());
    changed = true;
  }

  void ended(TrialResult result) {
    handedOut.remove(result.id());
    ended.put(result.id(), result);
    changed = true;
    if (result.status().isFinal()) {
      learn(result);
      trained++;
    } else if (result.ownFault()) {
      learn(result);
    }
  }

  boolean hasEnded(String trialId) {
    return ended.containsKey(trialId);
  }

  /** Returns the ids of the trials that are still needed, if a study has given up. */
  Optional<Set<String>> neededAfterObstacle() {
    return needs().obstacle() == null
        ? Optional.empty()
        : Optional.of(needed().stream().map(PlannedTrial::id).collect(Collectors.toSet()));
  }

  /** Returns why a study has given up, if one has. */
  Optional<String> obstacle() {
    return Optional.ofNullable(needs().obstacle());
  }

  boolean mayPrune() {
    return needs().mayPrune();
  }

  /** Returns the trials of all sweeps, with stand-ins for those that are still to be chosen. */
  List<PlannedTrial> expected() {
    return needs().expected();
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
    stored.stream().filter(result -> result.status().isFinal()).forEach(this::takeIn);
    List<TrialResult> results = results();
    // A trial that only waits for a failed one to be judged is not one that this run left undone.
    boolean stopped =
        needed().stream()
            .map(PlannedTrial::id)
            .filter(id -> !hasEnded(id))
            .anyMatch(
                id -> {
                  EpochBudget budget = needs().budget(id);
                  return budget.prunes() || budget.isUnspentBy(known.get(id));
                });
    int unfinished = stopped ? expected().size() - results.size() : 0;
    boolean early = stopped || !tablesWritten;
    int settled =
        (int)
            results.stream()
                .filter(
                    result ->
                        result.status() == Status.FAILED && needs().settled().contains(result.id()))
                .count();
    return new SweepOutcome(results, trained, settled, unfinished, early, early ? obstacle : null);
  }

  private void takeIn(TrialResult stored) {
    learn(stored);
    boolean unseen = ended.put(stored.id(), stored) == null;
    trained += unseen && handedOut.containsKey(stored.id()) ? 1 : 0;
  }

  private boolean hasFailed(String trialId) {
    TrialResult result = ended.get(trialId);
    return result != null && result.status() == Status.FAILED;
  }

  private List<PlannedTrial> needed() {
    return needs().trials();
  }

  private void learn(TrialResult result) {
    known.put(result.id(), result);
    needs = null;
  }

  /** Asking a search takes a pass over all its trials. */
  private RequiredTrials needs() {
    if (needs == null) {
      needsOfEach = sweeps.stream().map(sweep -> sweep.needs(known)).toList();
      needs = RequiredTrials.together(needsOfEach);
    }
    return needs;
  }
}
