package org.ensgd.study;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * How a trial ended. Only one that is {@link Status#DONE} has a best epoch, scores and a model.
 *
 * @param epochs the completed epochs
 * @param trivial null for a failed trial, and for one that an older release stored
 * @param weightsSha256 the hash of the parameters at the best epoch
 * @param finalWeightsSha256 the hash of the parameters after the last epoch
 * @param errorMessage why the trial diverged or failed
 * @param seconds the time in training and evaluation, over all resumptions
 * @param dataWarnings what the data's reader found unusual
 * @param testBlocks null without test rows, and in a record of an older release
 * @param ownFault whether the trial failed by itself, and not through its machine or the folder
 */
public record TrialResult(
    Trial trial,
    Status status,
    List<Epoch> epochs,
    @Nullable TrivialBaseline trivial,
    @Nullable String weightsSha256,
    @Nullable String finalWeightsSha256,
    @Nullable String errorMessage,
    double seconds,
    List<String> dataWarnings,
    Provenance provenance,
    @Nullable TestBlocks testBlocks,
    boolean ownFault) {

  /** Makes a result without test blocks. */
  public TrialResult(
      Trial trial,
      Status status,
      List<Epoch> epochs,
      @Nullable TrivialBaseline trivial,
      @Nullable String weightsSha256,
      @Nullable String finalWeightsSha256,
      @Nullable String errorMessage,
      double seconds,
      List<String> dataWarnings,
      Provenance provenance) {
    this(
        trial,
        status,
        epochs,
        trivial,
        weightsSha256,
        finalWeightsSha256,
        errorMessage,
        seconds,
        dataWarnings,
        provenance,
        null,
        false);
  }

  /** A diverged trial would diverge again, so only a failed one is retried. */
  public enum Status {
    DONE,
    DIVERGED,
    FAILED,
    /** Stopped by halving. Another search, or a grid, may still train it to its end. */
    PRUNED;

    /** Returns whether no run would train the trial again. */
    public boolean isFinal() {
      return this == DONE || this == DIVERGED;
    }

    /** Returns the value of the {@code status} column. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Returns a failure that says nothing of the trial, such as a lost executor or a full disk. */
  public static TrialResult failed(Trial trial, String cause) {
    return failure(trial, cause, false);
  }

  /** Returns a failure that the same trial would meet again. A search counts it as the worst. */
  public static TrialResult failedByItself(Trial trial, String cause) {
    return failure(trial, cause, true);
  }

  private static TrialResult failure(Trial trial, String cause, boolean ownFault) {
    return new TrialResult(
        trial,
        Status.FAILED,
        List.of(),
        null,
        null,
        null,
        cause,
        0,
        List.of(),
        Provenance.here("", 0),
        null,
        ownFault);
  }

  /** Returns a failure with the epochs that came before it. */
  public TrialResult withEpochs(List<Epoch> before) {
    return new TrialResult(
        trial,
        status,
        before,
        trivial,
        weightsSha256,
        finalWeightsSha256,
        errorMessage,
        seconds,
        dataWarnings,
        provenance,
        testBlocks,
        ownFault);
  }

  public static boolean hasDiverged(@Nullable TrialResult result) {
    return result != null && result.status == Status.DIVERGED;
  }

  public String id() {
    return trial.id();
  }

  public Parameters settings() {
    return trial.settings();
  }

  /** Returns the epoch with the best validation score of the monitor, the first of equals. */
  public Optional<Epoch> best() {
    return status == Status.DONE ? Epoch.best(epochs, settings().monitor()) : Optional.empty();
  }

  /** Returns the scores at the best epoch. */
  public Scores validation() {
    return best().map(Epoch::validation).orElse(Scores.NONE);
  }

  /** Returns the scores at the best epoch. */
  public Scores test() {
    return best().map(Epoch::test).orElse(Scores.NONE);
  }

  public Scores trivialTest() {
    return trivial == null ? Scores.NONE : trivial.test();
  }

  /**
   * Returns the monitor's best validation score in the first epochs, with the sign that makes lower
   * better: infinity if it diverged in them, and nothing if it has yet to run them.
   */
  public OptionalDouble costAfter(int count) {
    if (epochs.size() < count && status != Status.DONE) {
      return status == Status.DIVERGED
          ? OptionalDouble.of(Double.POSITIVE_INFINITY)
          : OptionalDouble.empty();
    }
    Metric monitor = settings().monitor();
    // A search asks this of all its trials whenever one ends.
    double lowest = Double.POSITIVE_INFINITY;
    int counted = Math.min(count, epochs.size());
    for (int index = 0; index < counted; index++) {
      lowest = Math.min(lowest, epochs.get(index).cost(monitor));
    }
    return counted == 0 ? OptionalDouble.empty() : OptionalDouble.of(lowest);
  }

  /** Returns an unfinished trial as it stood after some epochs. */
  public TrialResult prunedAfter(int count) {
    return new TrialResult(
        trial,
        Status.PRUNED,
        epochs.subList(0, count),
        trivial,
        null,
        null,
        null,
        seconds,
        dataWarnings,
        provenance);
  }

  /** Returns the time in training steps, without evaluation. */
  public double trainSeconds() {
    return epochs.stream().mapToDouble(Epoch::trainSeconds).sum();
  }
}
