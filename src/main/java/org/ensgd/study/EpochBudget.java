package org.ensgd.study;

import org.jspecify.annotations.Nullable;

/**
 * How many epochs a trial is to have been trained for now: its budget, in successive halving.
 *
 * @param prunes whether the trial ends there as pruned, and does not wait for a larger budget
 */
public record EpochBudget(int epochs, boolean prunes) {
  /** That of a trial which runs to its end. */
  public static final EpochBudget WHOLE = new EpochBudget(Integer.MAX_VALUE, false);

  /**
   * Returns the budget of a trial that two studies share: the larger one. Of equal ones, it prunes
   * only if both do.
   */
  public EpochBudget max(EpochBudget other) {
    if (epochs == other.epochs) {
      return new EpochBudget(epochs, prunes && other.prunes);
    }
    return epochs > other.epochs ? this : other;
  }

  /** Returns whether a trial with this result, if it has any, has more to train. */
  public boolean isUnspentBy(@Nullable TrialResult result) {
    return result == null || (!result.status().isFinal() && result.epochs().size() < epochs);
  }
}
