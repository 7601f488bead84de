package org.ensgd.engine.vector;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;

/** Places the knots of {@link Layer.Embed} at quantiles of the training values. */
final class Knots {
  /** Quantiles of so many evenly spread rows are off by at most about a third of a bin of 1/64. */
  private static final int MOST_ROWS = 10_000;

  private Knots() {}

  /**
   * Writes the knots into a network's parameters, if this layer has any. A number's knots rise; if
   * it has too few different values, the last one is repeated.
   */
  static void fit(PlacedLayer layer, Examples train, float[] parameters) {
    if (!(layer.layer() instanceof Layer.Embed embed)) {
      return;
    }
    int[] inputs = numberInputs(embed);
    int rows = Math.min(train.count(), MOST_ROWS);
    float[][] values = new float[inputs.length][rows];
    float[] features = new float[train.shape().size()];
    for (int row = 0; row < rows; row++) {
      train.copyFeatures((int) ((long) row * train.count() / rows), features, 0);
      for (int number = 0; number < inputs.length; number++) {
        values[number][row] = features[inputs[number]];
      }
    }
    int start = layer.offset() + layer.trainedCount();
    for (float[] column : values) {
      Arrays.sort(column);
      int last = start;
      parameters[start] = column[0];
      for (int knot = 1; knot <= embed.bins(); knot++) {
        float quantile = column[(int) ((rows - 1L) * knot / embed.bins())];
        // The slope over a narrower bin would magnify the rounding of an input.
        if (quantile - parameters[last] > 1e-3f) {
          parameters[++last] = quantile;
        }
      }
      start += embed.bins() + 1;
      Arrays.fill(parameters, last, start, parameters[last]);
    }
  }

  private static int[] numberInputs(Layer.Embed embed) {
    IntStream.Builder inputs = IntStream.builder();
    int input = 0;
    for (Field field : embed.fields()) {
      if (field.kind() == Field.Kind.NUMBER) {
        inputs.add(input);
      }
      input += field.width();
    }
    return inputs.build().toArray();
  }
}
