package org.ensgd.score;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.Target;
import org.ensgd.data.examples.Examples;
import org.ensgd.study.Scores;

/**
 * What a model says about some rows, beside their labels. Every metric weighs the rows as
 * scikit-learn's {@code sample_weight} does.
 */
public sealed interface Predictions permits ClassPredictions, ValuePredictions {
  /** Takes what the last layer gave, as [example][output]. */
  static Predictions of(Preprocessing preprocessing, Examples examples, float[] outputs) {
    if (preprocessing.regression()) {
      Target target = preprocessing.target();
      return new ValuePredictions(
          IntStream.range(0, examples.count())
              .mapToDouble(row -> target.toLabel(examples.target(row)))
              .toArray(),
          IntStream.range(0, examples.count())
              .mapToDouble(row -> target.toLabel(outputs[row]))
              .toArray(),
          examples::weight);
    }
    int[] labels = IntStream.range(0, examples.count()).map(examples::label).toArray();
    return new ClassPredictions(
        labels, outputs, preprocessing.classNames().size(), examples::weight);
  }

  int rows();

  Scores scores();

  /** Returns the log loss, or a regression's RMSE. */
  double loss();

  /** Returns the same probabilities with the classes chosen in this way. */
  default Predictions decided(Decision decision) {
    return this;
  }

  /** Returns the predictions of the other rows. */
  Predictions without(IntPredicate row);
}
