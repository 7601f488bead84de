package org.ensgd.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.MemoryNeed;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.RequiredTrials;
import org.ensgd.study.Study;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/**
 * What a run would have to do.
 *
 * @param toRun longest first
 * @param dataBytes the heap that the data takes, once in each executor
 * @param tooLarge why the largest trial would not fit this JVM
 */
public record SweepPlan(
    int stored, List<Estimate> toRun, long dataBytes, Optional<String> tooLarge) {
  /** Starting the JVM and Spark, compiling the kernels, and writing the tables. */
  private static final double START_SECONDS = 8;

  /** Scheduling a trial, and storing its record and model. */
  private static final double SECONDS_PER_TRIAL = 0.015;

  /**
   * One trial that is still to run.
   *
   * @param seconds on one core of this machine; NaN if no trial fits this JVM
   * @param upperBound whether early stopping may well make it shorter
   */
  public record Estimate(
      Trial trial,
      double seconds,
      long bytes,
      boolean upperBound,
      boolean retry,
      boolean resumes) {}

  /**
   * Times a few steps of each kind of trial, which takes some seconds.
   *
   * @param results those in the folder, by trial id
   * @param stored the sweeps in the folder
   * @param checkpointSteps the steps behind each trial's checkpoint, by trial id
   */
  public static SweepPlan of(
      List<? extends Study> sweeps,
      Map<String, TrialResult> results,
      List<StoredSweep> stored,
      Map<String, Long> checkpointSteps) {
    return of(
        sweeps,
        results,
        stored,
        checkpointSteps,
        trial ->
            HeapBudget.OF_THIS_JVM.refusal(trial.memory(), true).isPresent()
                ? Double.NaN
                : trial.timeEpoch());
  }

  static SweepPlan of(
      List<? extends Study> sweeps,
      Map<String, TrialResult> results,
      List<StoredSweep> stored,
      Map<String, Long> checkpointSteps,
      ToDoubleFunction<PlannedTrial> timer) {
    Map<String, TrialResult> known = new HashMap<>(results);
    Backlog.resume(sweeps, stored, known);
    RequiredTrials wanted =
        RequiredTrials.together(sweeps.stream().map(sweep -> sweep.needs(known)).toList());
    List<PlannedTrial> all = wanted.expected();
    boolean pruning = wanted.mayPrune();
    List<PlannedTrial> open =
        all.stream()
            .filter(
                trial ->
                    !wanted.settled().contains(trial.id())
                        && wanted.budget(trial.id()).isUnspentBy(known.get(trial.id())))
            .toList();
    EpochCosts costs = new EpochCosts(open, results.values(), timer);
    LikelyEpochs lengths = new LikelyEpochs();
    results.values().forEach(lengths::learn);
    List<Estimate> estimates = new ArrayList<>();
    Map<String, Long> data = new HashMap<>();
    Set<MemoryNeed> needs = new HashSet<>();
    for (PlannedTrial trial : open) {
      MemoryNeed need = trial.memory();
      needs.add(need);

      double behind = checkpointSteps.getOrDefault(trial.id(), 0L) / trial.stepsPerEpoch();
      double epochs = Math.max(1, lengths.likelyEpochs(trial.trial()) - behind);
      estimates.add(
          new Estimate(
              trial.trial(),
              epochs * costs.seconds(trial) + SECONDS_PER_TRIAL,
              need.total(),
              pruning || lengths.knownEpochs(trial.trial()).isEmpty(),
              Optional.ofNullable(results.get(trial.id()))
                  .filter(result -> result.status() == Status.FAILED)
                  .isPresent(),
              behind > 0));
      data.put(need.dataHash(), need.data());
    }
    estimates.sort(Comparator.comparingDouble(Estimate::seconds).reversed());
    long dataBytes = data.values().stream().mapToLong(Long::longValue).sum();
    Optional<String> tooLarge =
        needs.stream()
            .max(Comparator.comparingLong(need -> need.heap() + need.data()))
            .flatMap(need -> HeapBudget.OF_THIS_JVM.refusal(need, true));
    return new SweepPlan(all.size() - open.size(), estimates, dataBytes, tooLarge);
  }

  public double coreSeconds() {
    return toRun.stream().mapToDouble(Estimate::seconds).sum();
  }

  /** Returns the run's length when each free core takes the longest trial that is left. */
  public double wallSeconds(int cores) {
    PriorityQueue<Double> busyUntil = new PriorityQueue<>(Collections.nCopies(cores, 0.0));
    toRun.forEach(trial -> busyUntil.add(busyUntil.remove() + trial.seconds()));
    return START_SECONDS + Collections.max(busyUntil);
  }
}
