package org.ensgd.score;

import org.jspecify.annotations.Nullable;

/**
 * One class: how many rows have it as their label, as their prediction, and as both, and what those
 * rows weigh. A ratio whose divisor is 0 is null.
 */
public record ClassScore(
    int index,
    int rows,
    int predicted,
    int correct,
    double rowsWeight,
    double predictedWeight,
    double correctWeight) {
  public @Nullable Double precision() {
    return ratio(correctWeight, predictedWeight);
  }

  public @Nullable Double recall() {
    return ratio(correctWeight, rowsWeight);
  }

  public @Nullable Double f1() {
    return ratio(2 * correctWeight, rowsWeight + predictedWeight);
  }

  private static @Nullable Double ratio(double part, double whole) {
    return whole == 0 ? null : part / whole;
  }
}
