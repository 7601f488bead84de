package org.ensgd.study;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.common.Location;

/**
 * One attempt at a trial, from its first step to its result. One thread drives it: an optional
 * {@link #restore}, then {@link #advance} until {@link #finished}, with checkpoints between any two
 * steps. A network that is restored from a checkpoint ends with the bits of one that never stopped.
 */
public interface Session extends AutoCloseable {
  /** Continues from a checkpoint of the same trial. Comes before any step. */
  void restore(Checkpoint checkpoint) throws IOException;

  /** Takes a short step, which ends at most one epoch. */
  void advance() throws IOException;

  boolean finished();

  /** Returns the epochs behind, with the current one as a fraction. */
  double epochsDone();

  /** Returns the completed epochs. */
  List<Epoch> epochs();

  /** Returns nothing if the state cannot be saved at this moment. */
  Optional<Checkpoint> checkpoint() throws IOException;

  /** Returns what this attempt has printed. No step may follow. */
  default byte[] output() {
    return new byte[0];
  }

  /** Returns the result; before the end, that of a trial which is pruned here. */
  TrialResult result();

  /**
   * Returns whether the trial ended before the length that it was given, for a reason that is not
   * known. A program that is told to stop may well exit as if it were done.
   */
  default boolean endedEarly() {
    return false;
  }

  /** Returns the files to keep of a trial that has ended, by relative path. */
  default Map<String, Location> artifacts() throws IOException {
    return Map.of();
  }

  /** Returns the model to keep of a trial that is done. */
  Optional<NamedArrays> model();

  @Override
  void close();
}
