package org.ensgd.objective.network;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/** Times a repeated call once the JIT compiler has stopped making it quicker. */
final class SteadyTimer {
  private static final Duration ROUND = Duration.ofMillis(200);

  /** The JIT compiler is taken to be done when so many rounds in a row were not clearly quicker. */
  private static final int STEADY_ROUNDS = 4;

  /**
   * Spares slow calls some of those rounds. It counts from the last gain, as a step can take
   * seconds before it is compiled and a hundredth of that after.
   */
  private static final Duration LONGEST_STEADY = Duration.ofSeconds(8);

  private static final double CLEARLY_QUICKER = 0.93;

  private final LongSupplier clockNanos;

  SteadyTimer(LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
  }

  /** Returns the seconds of one call: the median of the steady rounds. Calls count from 0. */
  double seconds(IntConsumer work) {
    double[] steady = new double[STEADY_ROUNDS];
    int steadyRounds = 0;
    long steadyNanos = 0;
    double quickest = Double.POSITIVE_INFINITY;
    int calls = 0;
    while (steadyRounds < STEADY_ROUNDS && steadyNanos <= LONGEST_STEADY.toNanos()) {
      long start = clockNanos.getAsLong();
      int before = calls;
      long nanos;
      do {
        work.accept(calls++);
        nanos = clockNanos.getAsLong() - start;
      } while (nanos < ROUND.toNanos());
      double seconds = nanos / 1e9 / (calls - before);
      if (seconds < CLEARLY_QUICKER * quickest) {
        steadyRounds = 0;
        steadyNanos = 0;
      } else {
        steady[steadyRounds++] = seconds;
        steadyNanos += nanos;
      }
      quickest = Math.min(quickest, seconds);
    }
    Arrays.sort(steady, 0, steadyRounds);
    return steady[steadyRounds / 2];
  }
}
