package org.ensgd.run;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.ThreadUtils;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.PlannedTrial;

/**
 * Where the {@link Scheduler} has trials run: on threads, or as Spark jobs. No call waits for a
 * trial. An attempt stores its own result, and its outcome only says how it ended, so running one
 * twice does no harm.
 */
public interface TrialLauncher extends AutoCloseable {
  /** Runs trials on this JVM's threads. */
  static Factory threads() {
    return ThreadLauncher::new;
  }

  /** Opens a launcher for one run. It is not called if the folder already holds every trial. */
  interface Factory {
    TrialLauncher open(ResultFolder folder, String runId, Duration checkpointEvery);
  }

  /** One trial that was handed over. */
  interface Attempt {
    /** Returns nothing while the attempt waits or runs. */
    Optional<TaskOutcome> outcome();

    /** Asks the trial to checkpoint and end. */
    void cancel();
  }

  /** Has the trial trained to its end, or until it has completed the epoch {@code pauseAt}. */
  Attempt launch(PlannedTrial trial, int pauseAt, boolean yieldToOtherRuns) throws IOException;

  /** Returns how many attempts hold a core now, cancelled ones included. */
  int running();

  /** Returns whether trials run in the driver's own JVM, and so can take it down with them. */
  boolean isEmbedded();

  /** Returns whether nothing can be launched any more. */
  boolean isDown();

  @Override
  default void close() {}

  /** Gives the running trials of a JVM that is told to end 20 seconds for their checkpoints. */
  static void awaitCheckpoints(AtomicInteger running) {
    long deadline = System.nanoTime() + Duration.ofSeconds(20).toNanos();
    while (running.get() > 0 && System.nanoTime() - deadline < 0) {
      ThreadUtils.sleepQuietly(Duration.ofMillis(20));
    }
  }
}
