package org.ensgd.run;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * How to run; none of it changes a result.
 *
 * @param checkpointEvery the least time between a trial's checkpoints
 * @param stopRequested is polled; once it is true, running trials checkpoint and the run returns
 */
public record RunOptions(
    Duration checkpointEvery, BooleanSupplier stopRequested, SweepListener listener) {
  public static final Duration DEFAULT_CHECKPOINT_EVERY = Duration.ofSeconds(30);

  /** Returns options for a run that goes on to its end. */
  public static RunOptions reportingTo(SweepListener listener) {
    return new RunOptions(DEFAULT_CHECKPOINT_EVERY, () -> false, listener);
  }
}
