package org.ensgd.run;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.ThreadUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Location;
import org.ensgd.common.ThisMachine;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TrialNote;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.Epoch;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Payload;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialFailure;
import org.ensgd.study.TrialFailure.Blame;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/** Trains one trial against a result folder: resumes, checkpoints, and stores the result. */
final class TrialWorker {
  /** With the checkpoints, notes take under 2% of the time. */
  private static final double NOTE_SHARE = 0.004;

  private static final Duration NOTE_EVERY = Duration.ofSeconds(1);

  private static final Duration SIGNAL_LAG = Duration.ofMillis(200);

  private final ResultFolder folder;
  private final String runId;
  private final Trial trial;
  private final int pauseAt;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable TrialResult soFar;
  private double resumedAt;
  private long resumedSteps;

  /** The epochs behind when the session last had no new checkpoint to give; -1 if it gave one. */
  private double refusedAt = -1;

  /** The checkpoints with at least so many steps are passed over. */
  private long doubtedFromSteps = Long.MAX_VALUE;

  private boolean storedByDuplicate;

  TrialWorker(ResultFolder folder, String runId, Trial trial, int pauseAt) {
    this.pauseAt = pauseAt;
    this.folder = folder;
    this.runId = runId;
    this.trial = trial;
  }

  /**
   * Returns {@link Kind#STORED}, {@link Kind#REACHED}, {@link Kind#FAILED}, {@link Kind#LOST} or,
   * once asked to stop, {@link Kind#PAUSED}.
   */
  Kind train(
      Payload data,
      ObjectiveKind.Resources resources,
      Duration checkpointEvery,
      BooleanSupplier stop)
      throws IOException {
    // Before anything that could kill the JVM, so that the note is there to tell of it.
    postNote(0, List.of());
    try {
      Optional<Kind> kind = Optional.empty();
      while (kind.isEmpty()) {
        try (Session training =
            ObjectiveKinds.named(trial.settings().objective()).start(trial, data, resources)) {
          try {
            kind = attempt(training, checkpointEvery, stop);
          } finally {
            tolerate("its output", () -> folder.appendLog(trial.id(), training.output()));
          }
        }
      }
      return kind.get();
    } finally {
      tolerate("its progress", () -> folder.activity().removeTrial(trial.id(), runId));
    }
  }

  /** Returns nothing if the trial is to start again, from an earlier checkpoint or from none. */
  private Optional<Kind> attempt(Session training, Duration checkpointEvery, BooleanSupplier stop)
      throws IOException {
    refusedAt = -1;
    resumedSteps = restore(training);
    try {
      return Optional.of(drive(training, checkpointEvery, stop));
    } catch (BadInputException wrong) {
      Blame blame = wrong instanceof TrialFailure failure ? failure.blame() : Blame.TRIAL;
      String cause = String.valueOf(wrong.getMessage());
      if (isAskedToStopSoon(stop)) {
        return Optional.of(pause(training));
      }
      if (blame == Blame.TRIAL_OR_CHECKPOINT) {
        warnings.add(
            trial.label()
                + " failed on resuming, so it goes back to an earlier checkpoint or its start: "
                + cause.lines().findFirst().orElse(""));
        doubtedFromSteps = resumedSteps;
        return Optional.empty();
      }
      boolean mayRecur = blame == Blame.SIGNAL || blame == Blame.TRIAL_OR_NEIGHBOURS;
      if (mayRecur) {
        tolerate("a checkpoint", () -> checkpoint(training));
      }
      soFar =
          blame == Blame.SIGNAL || blame == Blame.MACHINE
              ? TrialResult.failed(trial, cause)
              : TrialResult.failedByItself(trial, cause).withEpochs(training.epochs());
      return Optional.of(mayRecur ? Kind.LOST : Kind.FAILED);
    } catch (UncheckedIOException storage) {
      throw storage.getCause();
    } catch (RuntimeException thrown) {
      soFar =
          TrialResult.failedByItself(trial, Causes.describe(thrown)).withEpochs(training.epochs());
      throw thrown;
    }
  }

  /** Returns the steps of the checkpoint that the trial goes on from. */
  private long restore(Session training) throws IOException {
    Optional<Checkpoint> newest =
        folder.checkpoints().newest(trial.id(), doubtedFromSteps, warnings::add);
    if (newest.isPresent()) {
      training.restore(newest.get());
    }
    return newest.map(Checkpoint::steps).orElse(0L);
  }

  private Kind drive(Session training, Duration checkpointEvery, BooleanSupplier stop)
      throws IOException {
    resumedAt = training.epochsDone();
    if (resumedAt > 0 || !warnings.isEmpty()) {
      postNote(resumedAt, training.epochs());
    }
    Pacer checkpoints = Pacer.ofCheckpoints(checkpointEvery);
    Pacer notes = new Pacer(NOTE_EVERY, NOTE_SHARE);
    while (!training.finished() && !storedByDuplicate) {
      if (training.epochsDone() >= pauseAt) {
        soFar = training.result();
        return pause(training) == Kind.STORED ? Kind.STORED : Kind.REACHED;
      }
      if (stop.getAsBoolean()) {
        return pause(training);
      }
      // A program that was in the middle of a save is asked again after its next line.
      if (training.epochsDone() > refusedAt) {
        checkpoints.runIfDue(() -> tolerate("a checkpoint", () -> checkpoint(training)));
        if (refusedAt >= 0) {
          checkpoints.makeDue();
        }
      }
      notes.runIfDue(() -> tolerate("its progress", () -> keepInTouch(training)));
      training.advance();
    }
    if (training.endedEarly() && isAskedToStopSoon(stop)) {
      return pause(training);
    }
    if (!storedByDuplicate) {
      store(training);
    }
    return Kind.STORED;
  }

  /** systemd and Kubernetes signal all processes at once, and the program may be the quicker. */
  private static boolean isAskedToStopSoon(BooleanSupplier stop) {
    long deadline = System.nanoTime() + SIGNAL_LAG.toNanos();
    while (!stop.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      ThreadUtils.sleepQuietly(Duration.ofMillis(5));
    }
    return true;
  }

  /** Returns the epochs of a trial that has reached its pause, or the record of its failure. */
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
      checkpoint(training);
      return Kind.PAUSED;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void checkpoint(Session training) throws IOException {
    Optional<Checkpoint> checkpoint =
        training.checkpoint().filter(taken -> taken.steps() > resumedSteps);
    refusedAt = checkpoint.isPresent() ? -1 : training.epochsDone();
    if (checkpoint.isPresent()) {
      if (doubtedFromSteps < Long.MAX_VALUE) {
        // Only now is it clear that they, and not the machine, were at fault.
        folder.checkpoints().deleteFrom(trial.id(), doubtedFromSteps);
        doubtedFromSteps = Long.MAX_VALUE;
      }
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
    Map<String, Location.Content> artifacts = new TreeMap<>();
    training
        .artifacts()
        .forEach(
            (name, file) ->
                artifacts.put(
                    name,
                    out -> {
                      try (InputStream in = file.open(0)) {
                        in.transferTo(out);
                      }
                    }));
    folder.artifacts().save(trial.id(), artifacts);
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
