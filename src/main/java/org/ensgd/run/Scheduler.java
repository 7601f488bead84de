package org.ensgd.run;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.ensgd.common.BadInputException;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;

/**
 * Keeps the executors fed, and decides what becomes of each attempt at a trial. It runs on the
 * driver's thread, and launches the longest trials first (the LPT rule), so that none starts last
 * and holds up the end.
 *
 * <p>A trial counts as ended only once the driver has read its record. One that is paused goes back
 * to the front of the queue. One that was lost with its executor runs again alone, and fails if it
 * is lost then too.
 */
final class Scheduler {
  private static final Duration POLL = Duration.ofMillis(10);
  private static final Duration LONGEST_WAIT_FOR_CHECKPOINTS = Duration.ofMinutes(2);

  /** So many trials wait in Spark's queue at least; dynamic allocation sizes itself by them. */
  private static final int LEAST_QUEUED = 16;

  /** NFS can go on saying "no such file" for a minute after another machine has written it. */
  private static final Duration LONGEST_LAG = Duration.ofSeconds(90);

  /** One refused write may be a hiccup of an object store; three are a full or lost disk. */
  private static final int MOST_STORAGE_ERRORS = 3;

  /** A run may be killed from outside once or twice. After so many deaths, a trial runs alone. */
  private static final int DEATHS_TO_SUSPECT = 3;

  /** Two more deaths with no other trial running show that this one is the cause. */
  private static final int DEATHS_TO_FAIL = 5;

  private record Launched(PlannedTrial trial, TrialLauncher.Attempt attempt, boolean alone) {}

  /** A trial that an executor has stored, and whose record the driver does not see yet. */
  private record Unseen(PlannedTrial trial, long sinceNanos) {}

  private final ResultFolder folder;
  private final String runId;
  private final Backlog backlog;
  private final TrialLauncher launcher;
  private final RunWatch watch;
  private final LongSupplier clockNanos;
  private final Pacer looks;
  private final Pacer rulings = new Pacer(Duration.ofSeconds(1), 0.1);

  private final Deque<PlannedTrial> waiting = new ArrayDeque<>();

  /** Trials that went down with an executor. Only running one alone shows if it was the cause. */
  private final Deque<PlannedTrial> suspects = new ArrayDeque<>();

  private final List<Launched> launched = new ArrayList<>();
  private final Deque<Unseen> unseen = new ArrayDeque<>();
  private final Map<String, Long> blindSinceByHost = new HashMap<>();
  private final Set<String> yielded = new HashSet<>();
  private final Map<String, Integer> storageErrors = new HashMap<>();
  private Map<String, Integer> deaths = Map.of();
  private int storageErrorsInARow;
  private boolean cancelled;
  private boolean anyReached;

  Scheduler(
      ResultFolder folder,
      String runId,
      Backlog backlog,
      TrialLauncher launcher,
      RunWatch watch,
      LongSupplier clockNanos) {
    this.folder = folder;
    this.runId = runId;
    this.backlog = backlog;
    this.launcher = launcher;
    this.watch = watch;
    this.clockNanos = clockNanos;
    this.looks = new Pacer(Duration.ofMillis(200), 0.1, clockNanos);
  }

  /**
   * Returns when no trial is left, a stop was asked for or a job was cancelled.
   *
   * @throws IOException if the folder keeps refusing writes, or Spark has gone
   */
  void run(List<PlannedTrial> first) throws IOException {
    deaths = launcher.isEmbedded() ? folder.activity().deaths() : Map.of();
    try {
      admit(first);
      while (!cancelled && !watch.stopRequested()) {
        if (waiting.isEmpty()) {
          admitNew();
        } else if (anyReached) {
          // Pruning early frees the checkpoints of the losers.
          rulings.runIfDue(this::admitNew);
        }
        if (waiting.isEmpty() && suspects.isEmpty() && launched.isEmpty() && unseen.isEmpty()) {
          break;
        }
        launchWhatFits();
        if (!settleEnded()) {
          LockSupport.parkNanos(POLL.toNanos());
        }
        looks.runIfDue(this::lookForUnseen);
        watch.tick(launcher.running(), !launched.isEmpty());
      }
    } finally {
      cancelAll();
    }
    backlog.storeManifests();
  }

  private void admitNew() throws IOException {
    anyReached = false;
    List<PlannedTrial> trials = backlog.takeNew();
    backlog.takePruned(watch::ended);
    admit(trials);
  }

  private void admit(List<PlannedTrial> trials) throws IOException {
    if (!trials.isEmpty()) {
      watch.expectMore();
    }
    for (PlannedTrial trial : trials) {
      int died = deaths.getOrDefault(trial.id(), 0);
      if (died >= DEATHS_TO_FAIL) {
        fail(
            trial,
            "the process died " + died + " times in this trial, at last with no other running");
      } else if (died >= DEATHS_TO_SUSPECT) {
        suspect(trial, "the process died " + died + " times");
      } else {
        waiting.add(trial);
      }
    }
  }

  private void launchWhatFits() throws IOException {
    if (!launched.isEmpty() && launched.get(0).alone()) {
      return;
    }
    int running = launcher.running();
    while (!waiting.isEmpty() && launched.size() < running + Math.max(LEAST_QUEUED, running / 2)) {
      launch(waiting.remove(), false);
    }
    if (launched.isEmpty() && !suspects.isEmpty()) {
      if (launcher.isEmbedded()) {
        watch.writeTables();
      }
      launch(suspects.remove(), true);
    }
  }

  private void launch(PlannedTrial trial, boolean alone) throws IOException {
    requireSpark("");
    launched.add(
        new Launched(
            trial,
            launcher.launch(trial, backlog.pauseAt(trial), !yielded.contains(trial.id())),
            alone));
  }

  private boolean settleEnded() throws IOException {
    boolean any = false;
    for (Launched one : List.copyOf(launched)) {
      Optional<TaskOutcome> outcome = one.attempt().outcome();
      if (outcome.isPresent()) {
        launched.removeIf(other -> other.trial().id().equals(one.trial().id()));
        outcome.get().warnings().forEach(watch::warnOnce);
        settle(one, outcome.get());
        any = true;
      }
    }
    return any;
  }

  private void settle(Launched one, TaskOutcome outcome) throws IOException {
    PlannedTrial trial = one.trial();
    switch (outcome.kind()) {
      case STORED -> confirmStored(new Unseen(trial, clockNanos.getAsLong()));
      case REACHED -> {
        storageErrorsInARow = 0;
        anyReached = true;
        backlog.reached(outcome.soFar());
      }
      case PAUSED -> (one.alone() ? suspects : waiting).addFirst(trial);
      case CANCELLED -> {
        requireSpark(": " + outcome.cause());
        cancelled = true;
      }
      case TAKEN -> {
        // It comes round again when all else is launched, in case that run never finishes it.
        yielded.add(trial.id());
        (one.alone() ? suspects : waiting).addLast(trial);
      }
      case FAILED -> fail(trial, outcome.failure(trial.trial()));
      case LOST -> {
        requireSpark(": " + outcome.cause());
        if (one.alone()) {
          fail(trial, outcome.failure(trial.trial()));
        } else {
          suspect(trial, outcome.cause());
        }
      }
      case STORAGE_ERROR -> retryStorage(trial, outcome.cause());
      case UNSHARED -> awaitSharing(trial, outcome.cause());
      case UNFIT -> throw new BadInputException(outcome.cause());
    }
  }

  private void awaitSharing(PlannedTrial trial, String host) {
    String problem =
        ("an executor on %s does not see the result folder %s; give --out a folder that all"
                + " machines share, such as hdfs://..., s3a://... or a network mount")
            .formatted(host, folder.uri());
    if (isOverdue(blindSinceByHost.computeIfAbsent(host, unused -> clockNanos.getAsLong()))) {
      throw new BadInputException(problem);
    }
    watch.warnOnce(
        "%s. In case the mount only lags, the run waits %s seconds."
            .formatted(problem, LONGEST_LAG.toSeconds()));
    waiting.addFirst(trial);
  }

  private void lookForUnseen() throws IOException {
    for (int left = unseen.size(); left > 0; left--) {
      confirmStored(unseen.remove());
    }
  }

  private void confirmStored(Unseen stored) throws IOException {
    Optional<TrialResult> result = folder.finished(stored.trial().id());
    if (result.isPresent()) {
      storageErrorsInARow = 0;
      end(stored.trial(), result.get());
    } else if (isOverdue(stored.sinceNanos())) {
      retryStorage(stored.trial(), "the driver does not see the record that an executor wrote");
    } else {
      unseen.add(stored);
    }
  }

  private boolean isOverdue(long sinceNanos) {
    return clockNanos.getAsLong() - sinceNanos > LONGEST_LAG.toNanos();
  }

  /** A full disk fails every trial alike, and training on would only throw work away. */
  private void retryStorage(PlannedTrial trial, String cause) throws IOException {
    if (++storageErrorsInARow >= MOST_STORAGE_ERRORS) {
      throw new IOException(cause);
    }
    if (storageErrors.merge(trial.id(), 1, Integer::sum) >= MOST_STORAGE_ERRORS) {
      fail(trial, cause);
    } else {
      watch.warnOnce(trial.trial().label() + " could not be stored and will run again: " + cause);
      waiting.addFirst(trial);
    }
  }

  private void suspect(PlannedTrial trial, String cause) {
    watch.warnOnce(trial.trial().label() + " will run alone after the others: " + cause);
    suspects.add(trial);
  }

  private void fail(PlannedTrial trial, String cause) throws IOException {
    fail(trial, TrialResult.failed(trial.trial(), cause));
  }

  private void fail(PlannedTrial trial, TrialResult failure) throws IOException {
    TrialResult result = folder.finished(trial.id()).orElse(failure);
    if (result.status() == TrialResult.Status.FAILED) {
      folder.store(result);
      folder.activity().forgetDeaths(trial.id(), runId);
      folder.activity().removeTrial(trial.id(), runId);
    }
    end(trial, result);
    if (result.ownFault()) {
      backlog
          .neededAfterObstacle()
          .ifPresent(needed -> waiting.removeIf(one -> !needed.contains(one.id())));
    }
  }

  private void end(PlannedTrial trial, TrialResult result) {
    backlog.ended(result);
    watch.ended(trial, result);
  }

  private void requireSpark(String cause) throws IOException {
    if (launcher.isDown()) {
      throw new IOException("Spark has stopped, or the JVM is ending" + cause);
    }
  }

  private void cancelAll() {
    if ((launched.isEmpty() && !cancelled) || launcher.isDown()) {
      return;
    }
    watch.notice("Stopping: the running trials are saving their checkpoints.");
    // The last launched go first, or they would take the cores that the others give up.
    for (int index = launched.size() - 1; index >= 0; index--) {
      launched.get(index).attempt().cancel();
    }
    boolean interrupted = Thread.interrupted();
    long deadline = System.nanoTime() + LONGEST_WAIT_FOR_CHECKPOINTS.toNanos();
    while (!isIdle() && !launcher.isDown() && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(POLL.toNanos());
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean isIdle() {
    return launcher.running() == 0
        && launched.stream().allMatch(one -> one.attempt().outcome().isPresent());
  }
}
