package org.ensgd.engine.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one trainer; worker 0 is the caller. A step has several phases of well under a
 * millisecond, too short for an executor service, so idle workers spin a while before they park.
 */
final class Team {
  /** One phase of a step. Keep it in a field: a fresh lambda is an allocation. */
  interface Task {
    void run(int worker, int item);
  }

  private static final int SPINS_BEFORE_YIELD = 1 << 11;
  private static final int SPINS_BEFORE_PARK = SPINS_BEFORE_YIELD + (1 << 13);

  private final int size;
  private final List<Thread> helpers = new ArrayList<>();
  private final AtomicLong phases = new AtomicLong();
  private final AtomicInteger busy = new AtomicInteger();
  private Task task = (worker, item) -> {};
  private int items;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;

  Team(int threads) {
    size = Math.max(1, threads);
  }

  int size() {
    return size;
  }

  void start() {
    for (int worker = 1; worker < size; worker++) {
      int number = worker;
      Thread helper = new Thread(() -> serve(number), "ensgd-trainer-" + worker);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
  }

  /**
   * Runs items 0 to {@code count - 1}. A worker always gets the same ones, and finds them cached.
   */
  void run(Task phase, int count) {
    if (size == 1 || count == 1) {
      for (int item = 0; item < count; item++) {
        phase.run(0, item);
      }
      return;
    }
    if (closed) {
      throw new IllegalStateException("the trainer is closed");
    }
    task = phase;
    items = count;
    busy.set(size);
    phases.incrementAndGet();
    wake();
    work(0);
    for (int spins = 0; busy.get() > 0; spins++) {
      pause(spins);
    }
    Throwable thrown = failure;
    if (thrown != null) {
      throw new IllegalStateException("a training thread failed: " + thrown, thrown);
    }
  }

  /** Waits within a phase until another worker has counted this far, or has failed. */
  void await(AtomicLong counter, long count) {
    for (int spins = 0; counter.get() < count && failure == null; spins++) {
      pause(spins);
    }
  }

  void close() {
    closed = true;
    wake();
  }

  private void serve(int worker) {
    long done = 0;
    int spins = 0;
    while (!closed) {
      if (phases.get() != done) {
        done++;
        work(worker);
        spins = 0;
      } else if (spins < SPINS_BEFORE_PARK) {
        pause(spins++);
      } else {
        LockSupport.park();
      }
    }
  }

  private void work(int worker) {
    try {
      int end = (int) ((long) items * (worker + 1) / size);
      for (int item = (int) ((long) items * worker / size); item < end; item++) {
        task.run(worker, item);
      }
    } catch (RuntimeException | Error thrown) {
      failure = thrown;
    } finally {
      busy.decrementAndGet();
    }
  }

  private void wake() {
    for (int helper = 0; helper < helpers.size(); helper++) {
      LockSupport.unpark(helpers.get(helper));
    }
  }

  /** Yielding keeps a machine with fewer free cores than threads moving. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static void pause(int spins) {
    if (spins < SPINS_BEFORE_YIELD) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }
}
