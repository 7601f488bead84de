package org.ensgd.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.ResultJson;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Study;

/** Really trains, in the scheduler's thread, and lets the attempts end in a random order. */
final class ShuffledLauncher implements TrialLauncher {
  /** The attempts that trained anything, and their epochs. */
  int worked;

  int epochs;

  private final ResultFolder folder;
  private final Random random;
  private final Predicate<PlannedTrial> fails;

  ShuffledLauncher(ResultFolder folder, long order, Predicate<PlannedTrial> fails) {
    this.folder = folder;
    this.random = new Random(order);
    this.fails = fails;
  }

  SweepOutcome run(Study study, BooleanSupplier stop) throws IOException {
    Backlog backlog = new Backlog(List.of(study), folder);
    List<PlannedTrial> first = backlog.takeNew();
    RunWatch watch =
        new RunWatch(
            folder, "run", backlog, new RunOptions(Duration.ofHours(1), stop, new Heard()));
    new Scheduler(folder, "run", backlog, this, watch, System::nanoTime).run(first);
    folder.tidy("run");
    return backlog.outcome(folder.results(), true, null);
  }

  @Override
  public Attempt launch(PlannedTrial trial, int pauseAt, boolean yieldToOtherRuns) {
    return new Attempt() {
      private boolean cancelled;

      @Override
      public Optional<TaskOutcome> outcome() {
        if (cancelled) {
          return Optional.of(TaskOutcome.of(TaskOutcome.Kind.PAUSED, ""));
        }
        return random.nextInt(3) == 0 ? Optional.of(train(trial, pauseAt)) : Optional.empty();
      }

      @Override
      public void cancel() {
        cancelled = true;
      }
    };
  }

  private TaskOutcome train(PlannedTrial trial, int pauseAt) {
    if (fails.test(trial)) {
      return TaskOutcome.of(TaskOutcome.Kind.FAILED, "made to fail");
    }
    try {
      int before =
          folder
              .checkpoints()
              .newest(trial.id(), Long.MAX_VALUE, warning -> {})
              .map(found -> found.epochs().size())
              .orElse(0);
      TrialWorker worker = new TrialWorker(folder, "run", trial.trial(), pauseAt);
      TaskOutcome.Kind kind =
          worker.train(
              trial.payload(),
              new ObjectiveKind.Resources(1, List.of()),
              Duration.ofHours(1),
              () -> false);
      if (kind == TaskOutcome.Kind.FAILED || kind == TaskOutcome.Kind.LOST) {
        return new TaskOutcome(kind, "", List.of(), ResultJson.write(worker.soFar().orElseThrow()));
      }
      int gained =
          (worker.soFar().isPresent() ? worker.soFar() : folder.finished(trial.id()))
                  .orElseThrow()
                  .epochs()
                  .size()
              - before;
      epochs += gained;
      worked += gained > 0 ? 1 : 0;
      return TaskOutcome.fromJson(
          new TaskOutcome(kind, "", List.of(), worker.soFar().map(ResultJson::write).orElse(null))
              .toJson());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public int running() {
    return 0;
  }

  @Override
  public boolean isEmbedded() {
    return true;
  }

  @Override
  public boolean isDown() {
    return false;
  }
}
