package org.ensgd.run;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.ensgd.store.TrialNote;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;

/** Works out the time left from the work that this run has got through so far. */
final class ProgressMeter {
  /**
   * Until either is passed, code that is not yet compiled can put the estimate off a hundredfold.
   */
  private static final double TELLING_SECONDS = 300;

  private static final double TELLING_SHARE = 0.05;

  private record Mark(double seconds, double work) {}

  private final LongSupplier clockNanos;
  private final long startNanos;
  private final LikelyEpochs lengths = new LikelyEpochs();
  private final Map<String, PlannedTrial> open = new LinkedHashMap<>();
  private final Map<String, Double> resumedAt = new HashMap<>();
  private int ended;
  private int failed;
  private boolean pruning;
  private double workOfEnded;
  private Mark older = new Mark(0, 0);
  private Mark newer = older;
  private Progress latest = new Progress(0, 0, 0, 0, 0, Optional.empty(), false);

  /** Starts with the results that were stored before. */
  ProgressMeter(List<TrialResult> stored, LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.startNanos = clockNanos.getAsLong();
    this.ended = stored.size();
    stored.forEach(lengths::learn);
  }

  /** Makes every estimate an upper bound. */
  void expectPruning() {
    pruning = true;
  }

  /** Replaces the trials that are still to end. */
  void expect(List<PlannedTrial> trials) {
    open.clear();
    trials.forEach(trial -> open.put(trial.id(), trial));
  }

  /** Returns the new counts with the last estimate, as a fresh one takes a pass over all trials. */
  Progress ended(PlannedTrial trial, TrialResult result) {
    open.remove(trial.id());
    ended++;
    failed += result.status() == TrialResult.Status.FAILED ? 1 : 0;
    lengths.learn(result);
    double epochs = result.epochs().size() - resumedAt.getOrDefault(trial.id(), 0.0);
    resumedAt.remove(trial.id());
    workOfEnded += Math.max(0, epochs) * trial.epochWork();
    int running = Math.min(latest.running(), open.size());
    Optional<Duration> timeLeft = open.isEmpty() ? Optional.empty() : latest.timeLeft();
    return new Progress(
        ended + open.size(), ended, failed, running, latest.share(), timeLeft, latest.upperBound());
  }

  Progress measure(List<TrialNote> notes, int running) {
    Map<String, TrialNote> byTrial = new HashMap<>();
    notes.forEach(note -> byTrial.put(note.trialId(), note));
    double behind = workOfEnded;
    double ahead = 0;
    double longest = 0;
    boolean upperBound = pruning;
    for (PlannedTrial trial : open.values()) {
      double epochsLeft = lengths.likelyEpochs(trial.trial());
      upperBound |= lengths.knownEpochs(trial.trial()).isEmpty();
      TrialNote note = byTrial.get(trial.id());
      if (note != null) {
        resumedAt.putIfAbsent(trial.id(), note.resumedAt());
        behind += (note.epochsDone() - note.resumedAt()) * trial.epochWork();
        epochsLeft = Math.max(leastEpochsLeft(trial, note), epochsLeft - note.epochsDone());
      }
      ahead += epochsLeft * trial.epochWork();
      longest = Math.max(longest, epochsLeft * trial.epochWork());
    }
    double seconds = (clockNanos.getAsLong() - startNanos) / 1e9;
    double share = behind == 0 ? 0 : behind / (behind + ahead);
    double speed = recentSpeed(new Mark(seconds, behind));
    Optional<Duration> timeLeft = Optional.empty();
    if (speed > 0 && (seconds >= TELLING_SECONDS || share >= TELLING_SHARE)) {
      // The longest trial has one core, however many stand idle beside it.
      double bound = Math.max(ahead, longest * running);
      timeLeft = Optional.of(Duration.ofSeconds(Math.round(bound / speed)));
    }
    latest = new Progress(ended + open.size(), ended, failed, running, share, timeLeft, upperBound);
    return latest;
  }

  /** A trial that outlasts those like it still trains until its patience runs out. */
  private static double leastEpochsLeft(PlannedTrial trial, TrialNote note) {
    double earliestStop = (double) note.curve().bestEpoch() + trial.trial().settings().patience();
    double end = Math.min(note.epochs(), Math.max(earliestStop, note.epochsDone() + 1));
    return end - note.epochsDone();
  }

  /** Returns the work per second over the last half to three quarters of the run. */
  private double recentSpeed(Mark now) {
    if (now.seconds() >= 2 * newer.seconds()) {
      older = newer;
      newer = now;
    }
    return (now.work() - older.work()) / (now.seconds() - older.seconds());
  }
}
