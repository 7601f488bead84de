package org.ensgd.score;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ensgd.study.Scores;

/** A regression's predictions, in the label's units. */
public final class ValuePredictions implements Predictions {
  private final double[] labels;
  private final double[] predicted;
  private final IntToDoubleFunction weights;

  ValuePredictions(double[] labels, double[] predicted, IntToDoubleFunction weights) {
    this.weights = weights;
    this.labels = labels;
    this.predicted = predicted;
  }

  @Override
  public int rows() {
    return labels.length;
  }

  @Override
  public Scores scores() {
    return Metrics.of(this);
  }

  @Override
  public Predictions without(IntPredicate row) {
    int[] kept = IntStream.range(0, rows()).filter(row.negate()).toArray();
    return new ValuePredictions(
        Arrays.stream(kept).mapToDouble(this::label).toArray(),
        Arrays.stream(kept).mapToDouble(this::predicted).toArray(),
        at -> weights.applyAsDouble(kept[at]));
  }

  public double label(int row) {
    return labels[row];
  }

  public double predicted(int row) {
    return predicted[row];
  }

  @Override
  public double loss() {
    return Math.sqrt(meanSquare(row -> predicted[row] - labels[row]));
  }

  double mae() {
    return mean(row -> Math.abs(predicted[row] - labels[row]));
  }

  /** Where all labels are equal, it is 1 for exact predictions and else 0, as in scikit-learn. */
  double r2() {
    if (rows() < 2) {
      return Double.NaN;
    }
    // Measured from the first label, equal labels have a variance of exactly 0.
    double offset = mean(row -> labels[row] - labels[0]);
    double variance = meanSquare(row -> labels[row] - labels[0] - offset);
    double missed = meanSquare(row -> predicted[row] - labels[row]);
    if (variance == 0) {
      return missed == 0 ? 1 : 0;
    }
    return 1 - missed / variance;
  }

  private double meanSquare(IntToDoubleFunction term) {
    return mean(row -> term.applyAsDouble(row) * term.applyAsDouble(row));
  }

  // JDKs differ in how a stream sums doubles.
  private double mean(IntToDoubleFunction term) {
    double sum = 0;
    double total = 0;
    for (int row = 0; row < labels.length; row++) {
      sum += weights.applyAsDouble(row) * term.applyAsDouble(row);
      total += weights.applyAsDouble(row);
    }
    return sum / total;
  }
}
