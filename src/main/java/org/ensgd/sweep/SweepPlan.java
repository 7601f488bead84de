package org.ensgd.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.ToDoubleFunction;
import org.ensgd.data.PreparedData;
import org.ensgd.trial.TrialResult;
import org.ensgd.trial.TrialSettings;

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
      String label,
      double seconds,
      long bytes,
      boolean upperBound,
      boolean retry,
      boolean resumes) {}

  /**
   * Times a few steps of each kind of trial, which takes some seconds.
   *
   * @param results those in the folder, by trial id
   * @param checkpointSteps the steps behind each trial's checkpoint, by trial id
   */
  public static SweepPlan of(
      List<PreparedSweep> sweeps,
      Map<String, TrialResult> results,
      Map<String, Long> checkpointSteps) {
    return of(sweeps, results, checkpointSteps, EpochTimer::seconds);
  }

  static SweepPlan of(
      List<PreparedSweep> sweeps,
      Map<String, TrialResult> results,
      Map<String, Long> checkpointSteps,
      ToDoubleFunction<PlannedTrial> timer) {
    List<PlannedTrial> all =
        PreparedSweep.distinct(sweeps.stream().flatMap(sweep -> sweep.expected(results).stream()));
    List<PlannedTrial> open = all.stream().filter(trial -> isOpen(trial, results)).toList();
    EpochCosts costs = new EpochCosts(open, results.values(), timer);
    EarlyStops earlyStops = new EarlyStops();
    results.values().forEach(earlyStops::learn);
    List<Estimate> estimates = new ArrayList<>();
    Map<String, PreparedData> data = new HashMap<>();
    List<MemoryNeed> needs = new ArrayList<>();
    for (PlannedTrial trial : open) {
      MemoryNeed need = MemoryNeed.of(trial);
      needs.add(need);
      TrialSettings settings = trial.settings();
      double stepsPerEpoch =
          Math.ceil((double) trial.data().train().count() / settings.batchSize());
      double behind = checkpointSteps.getOrDefault(trial.id(), 0L) / stepsPerEpoch;
      double epochs = Math.max(1, earlyStops.likelyEpochs(trial.trial()) - behind);
      estimates.add(
          new Estimate(
              trial.trial().label(),
              epochs * costs.seconds(trial) + SECONDS_PER_TRIAL,
              need.total(),
              earlyStops.knownEpochs(trial.trial()).isEmpty(),
              results.containsKey(trial.id()),
              behind > 0));
      data.put(trial.trial().dataHash(), trial.data());
    }
    estimates.sort(Comparator.comparingDouble(Estimate::seconds).reversed());
    long dataBytes = data.values().stream().mapToLong(PreparedData::bytes).sum();
    Optional<String> tooLarge =
        needs.stream()
            .max(Comparator.comparingLong(need -> need.heap() + need.data()))
            .flatMap(need -> HeapBudget.OF_THIS_JVM.refusal(need, true));
    return new SweepPlan(all.size() - open.size(), estimates, dataBytes, tooLarge);
  }

  private static boolean isOpen(PlannedTrial trial, Map<String, TrialResult> results) {
    TrialResult result = results.get(trial.id());
    return result == null || result.status() == TrialResult.Status.FAILED;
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
