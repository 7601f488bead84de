package org.ensgd.score;

import org.jspecify.annotations.Nullable;

/**
 * One class: how many rows have it as their label, as their prediction, and as both. A ratio whose
 * divisor is 0 is null.
 */
public record ClassScore(int index, int rows, int predicted, int correct) {
  public @Nullable Double precision() {
    return ratio(correct, predicted);
  }

  public @Nullable Double recall() {
    return ratio(correct, rows);
  }

  public @Nullable Double f1() {
    return ratio(2.0 * correct, (double) rows + predicted);
  }

  private static @Nullable Double ratio(double part, double whole) {
    return whole == 0 ? null : part / whole;
  }
}
