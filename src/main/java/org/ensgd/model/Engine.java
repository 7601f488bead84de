package org.ensgd.model;

import org.ensgd.data.examples.Examples;

/** A way to train networks. Creating one is cheap and loads no native library. */
public interface Engine {

  /** Returns a number that rises whenever the same trial would give other bits. */
  int numericsVersion();

  /**
   * Refuses what this engine cannot honour, without allocating the network.
   *
   * @throws org.ensgd.common.BadInputException naming the setting and the fix
   */
  void check(TrainingSpec spec, Examples train);

  /** Returns about how many bytes a trainer holds, besides the data. */
  long memoryBytes(TrainingSpec spec, Examples train, int threads);

  /** Starts at {@link Network#initialParameters}. The thread count never changes a result. */
  Trainer open(TrainingSpec spec, Examples train, int threads);
}
