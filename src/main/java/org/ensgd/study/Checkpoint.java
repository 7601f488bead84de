package org.ensgd.study;

import java.util.List;
import java.util.Map;

/**
 * A trial between two steps.
 *
 * @param steps those behind; a later checkpoint has more
 * @param arrays the objective's state as numbers
 * @param files its state as packed files
 * @param epochs the completed epochs
 * @param seconds the time in training and evaluation so far
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Checkpoint(
    long steps,
    Map<String, float[]> arrays,
    byte[] files,
    List<Epoch> epochs,
    OpenEpoch openEpoch,
    double seconds) {

  /**
   * The part of the current epoch that is behind.
   *
   * @param lossSum the loss summed over those examples
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record OpenEpoch(int examples, double lossSum, double trainSeconds) {}
}
