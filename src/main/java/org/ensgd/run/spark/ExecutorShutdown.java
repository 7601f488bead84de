package org.ensgd.run.spark;

import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.util.ShutdownHookManager;
import org.ensgd.run.TrialLauncher;

/** Lets trials checkpoint when their JVM is told to end, as a pre-empted machine's is. */
final class ExecutorShutdown {
  /** Hooks run by falling priority; Spark's has 40, and that which closes file systems has 10. */
  private static final int BEFORE_SPARK = 60;

  private static final AtomicInteger TRAINING = new AtomicInteger();

  static {
    if (!hasBegun()) {
      ShutdownHookManager.get()
          .addShutdownHook(() -> TrialLauncher.awaitCheckpoints(TRAINING), BEFORE_SPARK);
    }
  }

  private ExecutorShutdown() {}

  static boolean hasBegun() {
    return ShutdownHookManager.get().isShutdownInProgress();
  }

  static void enter() {
    TRAINING.incrementAndGet();
  }

  static void leave() {
    TRAINING.decrementAndGet();
  }
}
