package org.ensgd.run;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.ensgd.common.Causes;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.Payload;
import org.ensgd.study.PlannedTrial;
import org.jspecify.annotations.Nullable;

/** Runs trials on this JVM's threads, one for each core. Starting Spark for that takes seconds. */
final class ThreadLauncher implements TrialLauncher {
  private final ResultFolder folder;
  private final TrialTask.Run run;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
  private final AtomicInteger running = new AtomicInteger();
  private final Thread scheduler = Thread.currentThread();
  private final Thread shutdownHook = new Thread(this::shutDown);
  private volatile boolean shuttingDown;

  ThreadLauncher(ResultFolder folder, String runId, Duration checkpointEvery) {
    this.folder = folder;
    this.run = new TrialTask.Run(runId, folder.uri(), 1, checkpointEvery, true);
    Runtime.getRuntime().addShutdownHook(shutdownHook);
  }

  @Override
  public Attempt launch(PlannedTrial trial, int pauseAt, boolean yieldToOtherRuns) {
    OnThread attempt = new OnThread(trial, new TrialTask(run, trial, pauseAt, yieldToOtherRuns));
    threads.execute(attempt);
    return attempt;
  }

  @Override
  public int running() {
    return running.get();
  }

  @Override
  public boolean isEmbedded() {
    return true;
  }

  @Override
  public boolean isDown() {
    return shuttingDown;
  }

  @Override
  public void close() {
    threads.shutdown();
    if (!shuttingDown) {
      Runtime.getRuntime().removeShutdownHook(shutdownHook);
    }
  }

  /** For a closed terminal, and whatever else ends the JVM without asking the run. */
  private void shutDown() {
    shuttingDown = true;
    TrialLauncher.awaitCheckpoints(running);
  }

  private final class OnThread implements Runnable, Attempt, TrialTask.Host {
    private final PlannedTrial trial;
    private final TrialTask task;
    private volatile boolean cancelled;
    private volatile @Nullable TaskOutcome outcome;

    OnThread(PlannedTrial trial, TrialTask task) {
      this.trial = trial;
      this.task = task;
    }

    @Override
    public void run() {
      running.incrementAndGet();
      try {
        outcome = cancelled || shuttingDown ? TaskOutcome.of(Kind.PAUSED, "") : task.run(this);
      } catch (RuntimeException | Error whileReporting) {
        outcome = TaskOutcome.of(Kind.LOST, Causes.describe(whileReporting));
      } finally {
        running.decrementAndGet();
        LockSupport.unpark(scheduler);
      }
    }

    @Override
    public Optional<TaskOutcome> outcome() {
      return Optional.ofNullable(outcome);
    }

    @Override
    public void cancel() {
      cancelled = true;
    }

    @Override
    public Payload data(ObjectiveKind objective, String hash) {
      return trial.payload();
    }

    @Override
    public ResultFolder folder(URI address) {
      return folder;
    }

    @Override
    public List<String> gpus() {
      return List.of();
    }

    @Override
    public boolean isStopping() {
      return cancelled;
    }

    @Override
    public boolean isShuttingDown() {
      return shuttingDown;
    }
  }
}
