package org.ensgd.export;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;

/**
 * What a model says about some rows.
 *
 * @param classes each row's answer; 0 in a regression
 * @param values the probabilities as [row][class], or a regression's predictions. With draws, a
 *     row's deviations follow its values.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PredictionBatch(int[] classes, double[] values, List<NewRows.Kept> kept)
    implements Serializable {
  public static final String PREDICTION = "prediction";

  /** Returns the names of a model's own columns in a table of predictions. */
  public static List<String> columns(Preprocessing model, boolean hasDraws) {
    List<String> values =
        model.regression()
            ? List.of(PREDICTION)
            : model.classNames().stream().map(name -> "probability_" + name).toList();
    List<String> columns = new ArrayList<>(model.regression() ? List.of() : List.of(PREDICTION));
    columns.addAll(values);
    if (hasDraws) {
      values.forEach(name -> columns.add(name + "_sd"));
    }
    return columns;
  }

  /** Returns the number of values in each row. */
  public int width() {
    return values.length / Math.max(1, classes.length);
  }

  public int rows() {
    return classes.length;
  }
}
