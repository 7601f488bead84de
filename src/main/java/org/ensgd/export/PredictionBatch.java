package org.ensgd.export;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.ensgd.data.NewRows;
import org.ensgd.data.encode.Preprocessing;

/**
 * What a model says about some rows.
 *
 * @param classes each row's most likely class; 0 in a regression
 * @param values the probabilities as [row][class], or a regression's predictions
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PredictionBatch(int[] classes, double[] values, List<NewRows.Kept> kept)
    implements Serializable {
  public static final String PREDICTION = "prediction";

  /** Returns the names of a model's own columns in a table of predictions. */
  public static List<String> columns(Preprocessing model) {
    Stream<String> classes = model.regression() ? Stream.of() : model.classNames().stream();
    return Stream.concat(Stream.of(PREDICTION), classes.map(name -> "probability_" + name))
        .toList();
  }

  public int rows() {
    return classes.length;
  }
}
