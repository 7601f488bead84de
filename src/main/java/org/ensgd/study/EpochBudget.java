package org.ensgd.study;

import org.jspecify.annotations.Nullable;

/**
 * How far a trial is to be trained for now.
 *
 * @param last whether it is pruned there
 */
public record EpochBudget(int epochs, boolean last) {
  public static final EpochBudget WHOLE = new EpochBudget(Integer.MAX_VALUE, false);

  /** Returns what satisfies two who want the same trial. */
  public EpochBudget or(EpochBudget other) {
    if (epochs == other.epochs) {
      return new EpochBudget(epochs, last && other.last);
    }
    return epochs > other.epochs ? this : other;
  }

  /** Returns whether a trial with this result, if it has any, has more to train. */
  public boolean isAhead(@Nullable TrialResult result) {
    return result == null || (!result.status().isFinal() && result.epochs().size() < epochs);
  }
}
