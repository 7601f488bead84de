package org.ensgd.objective.own;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.io.function.IOSupplier;
import org.ensgd.study.TrialFailure;

/** A user's program while it runs. */
interface Job {
  /** The private folder through which it and its session talk. */
  record Paths(Path root) {
    static final String CHECKPOINT = "checkpoint";
    static final String ARTIFACTS = "artifacts";

    Path work() {
      return root.resolve("work");
    }

    Path parameters() {
      return root.resolve("parameters.json");
    }

    Path metrics() {
      return root.resolve("metrics.jsonl");
    }

    Path checkpoint() {
      return root.resolve(CHECKPOINT);
    }

    Path artifacts() {
      return root.resolve(ARTIFACTS);
    }
  }

  /** Waits a moment for the end, and returns whether it has come. */
  boolean awaitEnd(Duration time) throws InterruptedException;

  /**
   * Returns the next line that it has reported, if that is there.
   *
   * @param ended whether {@link #awaitEnd} has seen the end
   */
  Optional<String> nextLine(boolean ended) throws IOException;

  /** Returns all that it has reported. */
  String lines() throws IOException;

  /** Says why a job that has ended failed, if it did. */
  Optional<TrialFailure> failure();

  /**
   * Returns what {@code copy} makes of the files, or nothing unless the checkpoint folder was, all
   * that time, as the program left it at its last line.
   */
  <T> Optional<T> atLastLine(IOSupplier<T> copy) throws IOException, InterruptedException;

  /** Returns the end of what it has printed. */
  byte[] output();

  /** Ends the program and all that it started. */
  void stop();
}
