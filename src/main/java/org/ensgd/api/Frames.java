package org.ensgd.api;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.ensgd.export.FramePredictions;

/** Applies a {@link Model} to Spark's rows. */
public final class Frames {
  private Frames() {}

  /**
   * Adds the model's columns: {@code prediction}, and {@code probability_CLASS} for each class.
   * Like any transformation it is lazy, and runs on the executors.
   *
   * @param model answers the rows
   * @param rows has the model's columns in any order, and any others
   * @return the same rows with the predictions
   * @throws IllegalArgumentException naming a column that is missing
   */
  public static Dataset<Row> predict(Model model, Dataset<Row> rows) {
    return FramePredictions.of(model.predictor(), rows);
  }
}
