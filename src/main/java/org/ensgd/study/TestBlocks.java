package org.ensgd.study;

import java.util.List;
import java.util.Optional;

/**
 * A trial's test scores on fixed blocks of the test rows, which tell how much of a difference
 * between two trials is the luck of those rows.
 *
 * @param rows is equal for trials that were tested on the same rows
 * @param scores each block's {@link #pseudoValue}s
 */
public record TestBlocks(String rows, List<Scores> scores) {
  /**
   * Returns the jackknife's pseudo-value of one of so many blocks. For a mean over rows this is the
   * block's own score; unlike that, it also exists for a metric such as AUC on a block with one
   * class.
   */
  public static double pseudoValue(int blocks, double ofAllRows, double withoutBlock) {
    return blocks * ofAllRows - (blocks - 1) * withoutBlock;
  }

  /** Returns a metric's value on each block, or nothing if some block lacks it. */
  public Optional<double[]> of(Metric metric) {
    return scores.stream().anyMatch(block -> block.get(metric) == null)
        ? Optional.empty()
        : Optional.of(scores.stream().mapToDouble(block -> block.require(metric)).toArray());
  }
}
