package org.ensgd.run;

import java.time.Duration;
import java.util.function.LongSupplier;

/** Spaces out a recurring chore so that it takes at most a given share of the time. */
public final class Pacer {
  /** The chore. */
  public interface Chore<E extends Exception> {
    void run() throws E;
  }

  private final LongSupplier clockNanos;
  private final long leastNanos;
  private final double share;
  private long dueNanos;

  /** Checkpoints take at most 1.5% of the time, however slow the folder is. */
  public static Pacer ofCheckpoints(Duration least) {
    return new Pacer(least, 0.015);
  }

  public Pacer(Duration least, double share) {
    this(least, share, System::nanoTime);
  }

  Pacer(Duration least, double share, LongSupplier clockNanos) {
    this.clockNanos = clockNanos;
    this.leastNanos = least.toNanos();
    this.share = share;
    this.dueNanos = clockNanos.getAsLong() + leastNanos;
  }

  public void makeDue() {
    dueNanos = clockNanos.getAsLong();
  }

  public <E extends Exception> void runIfDue(Chore<E> chore) throws E {
    long start = clockNanos.getAsLong();
    if (start - dueNanos < 0) {
      return;
    }
    try {
      chore.run();
    } finally {
      long end = clockNanos.getAsLong();
      dueNanos = end + Math.max(leastNanos, (long) ((end - start) / share));
    }
  }
}
