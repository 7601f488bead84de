package org.ensgd.data.encode;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataSource;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Rows;

/**
 * How a regression's label is standardised: the network learns (label - mean) / deviation.
 *
 * @param name the label's column
 * @param isLog whether the label's natural logarithm takes its place
 */
public record Target(String name, double mean, double deviation, boolean isLog) {
  /**
   * An exponential distribution has a skewness of 2. Beyond this, a few rows make most of the
   * squared error.
   */
  private static final double LONG_TAIL = 3;

  static Target fit(Rows rows, int[] train, DataSource source, Consumer<String> warnings) {
    double[] labels = new Target("", 0, 1, source.hasLogTarget()).labels(rows, train);
    // Sums of differences from the first value are exactly zero for a constant label.
    double mean = labels[0] + meanOf(labels, label -> label - labels[0]);
    double deviation = Math.sqrt(meanOf(labels, label -> (label - mean) * (label - mean)));
    if (!Double.isFinite(deviation)) {
      throw new BadInputException(
          rows.file(train[0]) + ": the labels are too large to standardise. Scale them down.");
    }
    double skewness = meanOf(labels, label -> StrictMath.pow((label - mean) / deviation, 3));
    double least = Arrays.stream(labels).min().orElseThrow();
    if (skewness > LONG_TAIL && least >= 0 && !source.statesTargetScale()) {
      warnings.accept(
          "%s: the label %s has a long tail, so a few rows decide the error, and predictions may fall below 0. %s, or target_scale: linear to keep it."
              .formatted(
                  source.name(),
                  rows.schema().label().quoted(),
                  least > 0
                      ? "Add target_scale: log to the dataset"
                      : "Add 1 to it and set target_scale: log"));
    }
    return new Target(source.label(), mean, deviation == 0 ? 1 : deviation, source.hasLogTarget());
  }

  private static double meanOf(double[] values, DoubleUnaryOperator term) {
    double sum = 0;
    for (double value : values) {
      sum += term.applyAsDouble(value);
    }
    return sum / values.length;
  }

  /** Turns the network's output, or an example's target, into the label's units. */
  public double toLabel(double standardised) {
    return isLog
        ? StrictMath.exp(mean + deviation * standardised)
        : mean + deviation * standardised;
  }

  /** Undoes {@link #toLabel}. */
  public double toOutput(double label) {
    return ((isLog ? StrictMath.log(label) : label) - mean) / deviation;
  }

  private double[] labels(Rows rows, int[] chosen) {
    Column label = rows.schema().label();
    if (!label.type().isNumeric()) {
      throw new BadInputException(
          rows.file(0)
              + ": the model predicts a number, but this data has classes. Add task: regression to its dataset.");
    }
    DoubleBuffer values = rows.values(label);
    return Arrays.stream(chosen)
        .mapToDouble(
            row -> {
              double output = toOutput(values.get(row));
              if (!Float.isFinite((float) output)) {
                throw new BadInputException(
                    "%s: the label is %s, %s"
                        .formatted(
                            rows.origin(row),
                            rows.cell(label, row),
                            isLog
                                ? "and target_scale: log needs one above 0. Correct it, or remove 'target_scale'."
                                : "which is too large to standardise. Correct it."));
              }
              return output;
            })
        .toArray();
  }

  float[] standardise(Rows rows, int[] chosen) {
    double[] outputs = labels(rows, chosen);
    float[] targets = new float[outputs.length];
    for (int row = 0; row < targets.length; row++) {
      targets[row] = (float) outputs[row] + 0f;
    }
    return targets;
  }
}
