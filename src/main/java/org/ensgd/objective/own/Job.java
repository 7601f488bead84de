package org.ensgd.objective.own;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** A user's program while it runs. */
interface Job {
  /** The files through which it and its session talk. */
  record Paths(Path work, Path parameters, Path metrics, Path checkpoint) {}

  /** Waits a moment for the end, and returns whether it has come. */
  boolean awaitEnd(Duration time) throws InterruptedException;

  /** Says why a job that has ended failed, if it did. */
  Optional<String> failure();

  /** Returns the end of what it has printed. */
  byte[] output();

  void stop();
}
