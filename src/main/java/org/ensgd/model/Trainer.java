package org.ensgd.model;

import org.ensgd.data.examples.Examples;

/** One network in training, used by one thread at a time. */
public interface Trainer extends AutoCloseable {
  /**
   * Takes one step on the training examples {@code order[from]} to {@code order[from + count - 1]}.
   *
   * @param count from 1 to the batch size
   * @return the loss before the update, averaged over examples and draws
   */
  double step(int[] order, int from, int count);

  /** Returns what {@link #step} would compute, and changes nothing. For comparing engines. */
  StepTrace trace(int[] order, int from, int count);

  /** Returns what the last layer gives under the clean weights, as [example][output]. */
  float[] outputs(Examples examples);

  /** Returns a copy of the clean parameters in the canonical order of {@link PlacedLayer}. */
  float[] parameters();

  /** Returns a copy of all that later steps depend on. */
  TrainerState state();

  /** Continues from a state of a trainer with the same engine and spec. */
  void restore(TrainerState state);

  /** Names the code that does the arithmetic, for provenance: {@code vector-16}, say. */
  String kernel();

  @Override
  void close();
}
