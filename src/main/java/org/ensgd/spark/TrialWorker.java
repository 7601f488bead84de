package org.ensgd.spark;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.ensgd.common.Causes;
import org.ensgd.common.ThisMachine;
import org.ensgd.spark.TaskOutcome.Kind;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TrialNote;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.Epoch;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.Objective;
import org.ensgd.study.Objectives;
import org.ensgd.study.Payload;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/** Trains one trial against a result folder: resumes, checkpoints, and stores the result. */
final class TrialWorker {
  private static final double CHECKPOINT_SHARE = 0.015;
  private static final double NOTE_SHARE = 0.004;
  private static final Duration NOTE_EVERY = Duration.ofSeconds(1);

  private final ResultFolder folder;
  private final String runId;
  private final Trial trial;
  private final int pauseAt;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable TrialResult soFar;
  private double resumedAt;
  private boolean storedByDuplicate;

  TrialWorker(ResultFolder folder, String runId, Trial trial, int pauseAt) {
    this.pauseAt = pauseAt;
    this.folder = folder;
    this.runId = runId;
    this.trial = trial;
  }

  /**
   * Returns {@link Kind#STORED}, {@link Kind#REACHED} or, once asked to stop, {@link Kind#PAUSED}.
   */
  Kind train(
      Payload data, Objective.Resources resources, Duration checkpointEvery, BooleanSupplier stop)
      throws IOException {
    // Before anything that could kill the JVM, so that the note is there to tell of it.
    postNote(0, List.of());
    try (Session training =
        Objectives.named(trial.settings().objective()).start(trial, data, resources)) {
      try {
        return drive(training, checkpointEvery, stop);
      } finally {
        tolerate("its output", () -> folder.appendLog(trial.id(), training.output()));
      }
    } finally {
      tolerate("its progress", () -> folder.activity().removeTrial(trial.id(), runId));
    }
  }

  private Kind drive(Session training, Duration checkpointEvery, BooleanSupplier stop)
      throws IOException {
    Optional<Checkpoint> newest = folder.checkpoints().newest(trial.id(), warnings::add);
    if (newest.isPresent()) {
      training.restore(newest.get());
    }
    resumedAt = training.epochsDone();
    if (resumedAt > 0 || !warnings.isEmpty()) {
      postNote(resumedAt, training.epochs());
    }
    Pacer checkpoints = new Pacer(checkpointEvery, CHECKPOINT_SHARE);
    Pacer notes = new Pacer(NOTE_EVERY, NOTE_SHARE);
    while (!training.finished() && !storedByDuplicate) {
      if (training.epochsDone() >= pauseAt) {
        soFar = training.result();
        return pause(training) == Kind.STORED ? Kind.STORED : Kind.REACHED;
      }
      if (stop.getAsBoolean()) {
        return pause(training);
      }
      checkpoints.runIfDue(() -> tolerate("a checkpoint", () -> checkpoint(training)));
      notes.runIfDue(() -> tolerate("its progress", () -> keepInTouch(training)));
      training.advance();
    }
    if (!storedByDuplicate) {
      store(training);
    }
    return Kind.STORED;
  }

  /** Returns the epochs of a trial that has reached its pause. */
  Optional<TrialResult> soFar() {
    return Optional.ofNullable(soFar);
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  private Kind pause(Session training) throws IOException {
    // Spark interrupts a task that it kills, and Hadoop's streams would then refuse to write.
    boolean interrupted = Thread.interrupted();
    try {
      if (folder.finished(trial.id()).isPresent()) {
        return Kind.STORED;
      }
      if (training.epochsDone() > resumedAt) {
        checkpoint(training);
      }
      return Kind.PAUSED;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void checkpoint(Session training) throws IOException {
    Optional<Checkpoint> checkpoint = training.checkpoint();
    if (checkpoint.isPresent()) {
      folder.checkpoints().save(trial.id(), checkpoint.get());
      folder.activity().forgetDeaths(trial.id(), runId);
    }
  }

  private void keepInTouch(Session training) throws IOException {
    storedByDuplicate = folder.finished(trial.id()).isPresent();
    postNote(training.epochsDone(), training.epochs());
  }

  private void store(Session training) throws IOException {
    TrialResult result = training.result();
    if (result.status() == TrialResult.Status.DONE && trial.settings().keepModel()) {
      Optional<NamedArrays> model = training.model();
      if (model.isPresent()) {
        folder.models().save(trial.id(), model.get());
      }
    }
    folder.store(result);
  }

  private void postNote(double epochsDone, List<Epoch> epochs) throws IOException {
    folder
        .activity()
        .post(
            new TrialNote(
                trial.id(),
                runId,
                trial.label(),
                ThisMachine.NAME,
                resumedAt,
                epochsDone,
                trial.settings().epochs(),
                warnings,
                LiveCurve.of(trial.settings(), epochs)));
  }

  /** Training goes on through a failed write: the folder may be back when the result is ready. */
  private void tolerate(String what, Pacer.Chore<IOException> write) {
    try {
      write.run();
    } catch (IOException failure) {
      String start = trial.label() + " could not save " + what;
      if (warnings.stream().noneMatch(warning -> warning.startsWith(start))) {
        warnings.add(start + ": " + Causes.describe(failure));
      }
    }
  }
}
