package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;

/**
 * {@link Layer.Embed}, straight from the examples. Lookups do not suit vectors, so it is plain
 * Java. A number's functions are summed up to their heights at the knots once for each batch, and a
 * value then needs only its own bin.
 */
final class Embedding implements Operation {
  private static final int CATEGORY_SIZE = Layer.Embed.CATEGORY_SIZE;
  private static final int NONE = -1;

  private final Pass pass;
  private final Setup setup;
  private final Tiles output;
  private final ParameterMatrix matrix;
  private final int size;
  private final int bins;

  /** By input: the output that it goes to, and its number or its place among the categories. */
  private final int[] outputOf;

  private final int[] numberOf;
  private final int[] vectorOf;

  /** By number: the first of its learned outputs. */
  private final int[] learnedOf;

  /** Where the knots lie within a plane. */
  private final int knots;

  /**
   * As [number][bin][size]: the heights where the bins start, or on the way back their gradients.
   */
  private final float[] heights;

  /** As [example][number]: the bin that the value fell in, and how far through it. */
  private final int[] cells;

  private final float[] shares;

  /** As [example][looked-up field]: the input that was 1, or {@link #NONE} after the last. */
  private final int[] chosen;

  private final int lookups;
  private final float[] features;

  Embedding(Pass pass, PlacedLayer layer, Tiles output) {
    this.pass = pass;
    this.output = output;
    setup = pass.setup;
    matrix = pass.parameters.of(layer);
    Layer.Embed embed = (Layer.Embed) layer.layer();
    size = embed.size();
    bins = embed.bins();
    int inputs = layer.input().size();
    outputOf = new int[inputs];
    numberOf = IntStream.generate(() -> NONE).limit(inputs).toArray();
    vectorOf = numberOf.clone();
    heights = new float[layer.tensors().get(0).length()];
    learnedOf = new int[heights.length / bins / size];
    int input = 0;
    int first = 0;
    int numbers = 0;
    int vector = matrix.offset() + heights.length;
    for (Field field : embed.fields()) {
      if (field.kind() == Field.Kind.NUMBER) {
        numberOf[input] = numbers;
        learnedOf[numbers++] = first + field.width();
      }
      for (int at = 0; at < field.width(); at++, input++) {
        outputOf[input] = first + (Layer.Embed.looksUp(field) ? 0 : at);
        if (Layer.Embed.looksUp(field)) {
          vectorOf[input] = vector;
          vector += CATEGORY_SIZE;
        }
      }
      first += embed.outputs(field);
    }
    knots = matrix.position(layer.trainedCount());
    lookups = (int) embed.fields().stream().filter(Layer.Embed::looksUp).count();
    cells = new int[Math.multiplyExact(setup.width, numbers)];
    shares = new float[cells.length];
    chosen = new int[Math.multiplyExact(setup.width, lookups)];
    features = new float[inputs];
  }

  @Override
  public void forward() {
    float[] m = setup.arena.floats();
    int rises = pass.parameters.values + matrix.offset();
    for (int first = 0; first < heights.length; first += bins * size) {
      Arrays.fill(heights, first, first + size, 0f);
      for (int at = first + size; at < first + bins * size; at++) {
        heights[at] = heights[at - size] + m[rises + at - size];
      }
    }
    Arrays.fill(chosen, NONE);
    for (int tile = 0; tile < setup.tiles(); tile++) {
      setup.arena.fill(output.values(tile), output.tileSize(), 0f);
    }
    Examples examples = setup.batch.examples();
    for (int lane = 0; lane < setup.width; lane++) {
      int example = setup.batch.example(lane);
      int found = lane * lookups;
      if (examples instanceof SparseExamples sparse) {
        int[] inputs = sparse.indices(example);
        float[] values = sparse.values(example);
        for (int entry = 0; entry < inputs.length; entry++) {
          found = take(lane, inputs[entry], values[entry], found);
        }
      } else {
        examples.copyFeatures(example, features, 0);
        for (int input = 0; input < features.length; input++) {
          found = take(lane, input, features[input], found);
        }
      }
    }
  }

  /** Takes one input, and returns where the next chosen category is to be noted. */
  private int take(int lane, int input, float value, int found) {
    float[] m = setup.arena.floats();
    int target = output.values + output.at(lane, outputOf[input]);
    if (vectorOf[input] == NONE) {
      m[target] = value;
      if (numberOf[input] != NONE) {
        interpolate(lane, numberOf[input], value);
      }
      return found;
    } else if (value == 0) {
      return found;
    }
    for (int at = 0; at < CATEGORY_SIZE; at++) {
      m[target + at * GROUP] = m[pass.parameters.values + vectorOf[input] + at];
    }
    chosen[found] = input;
    return found + 1;
  }

  private void interpolate(int lane, int number, float given) {
    float[] m = setup.arena.floats();
    int first = pass.parameters.values + knots + number * (bins + 1);
    // The bins after the last different knot are never entered.
    float value = given > m[first + bins] ? m[first + bins] : given;
    // Finds the last bin that starts below the value, without branches that would be guessed wrong.
    int bin = 0;
    for (int left = bins; left > 1; left -= left >> 1) {
      int half = left >> 1;
      bin += half & (Float.floatToRawIntBits(m[first + bin + half] - value) >> 31);
    }
    float width = m[first + bin + 1] - m[first + bin];
    float share = width > 0 ? (value - m[first + bin]) / width : 0;
    share = share < 0 ? 0 : share > 1 ? 1 : share;
    int cell = (number * bins + bin) * size;
    cells[lane * learnedOf.length + number] = cell;
    shares[lane * learnedOf.length + number] = share;
    int rises = pass.parameters.values + matrix.offset() + cell;
    int target = output.values + output.at(lane, learnedOf[number]);
    for (int at = 0; at < size; at++) {
      m[target + at * GROUP] = Math.fma(share, m[rises + at], heights[cell + at]);
    }
  }

  @Override
  public void backward() {
    float[] m = setup.arena.floats();
    int plane = pass.gradient();
    int rises = plane + matrix.offset();
    if (!pass.add) {
      setup.arena.fill(rises, matrix.size(), 0f);
    }
    Arrays.fill(heights, 0f);
    for (int lane = 0; lane < setup.batch.count(); lane++) {
      for (int number = 0; number < learnedOf.length; number++) {
        int cell = cells[lane * learnedOf.length + number];
        float share = shares[lane * learnedOf.length + number];
        int source = output.gradient + output.at(lane, learnedOf[number]);
        for (int at = 0; at < size; at++) {
          float gradient = m[source + at * GROUP];
          heights[cell + at] += gradient;
          m[rises + cell + at] = Math.fma(share, gradient, m[rises + cell + at]);
        }
      }
      for (int at = lane * lookups; at < (lane + 1) * lookups && chosen[at] != NONE; at++) {
        int source = output.gradient + output.at(lane, outputOf[chosen[at]]);
        for (int value = 0; value < CATEGORY_SIZE; value++) {
          m[plane + vectorOf[chosen[at]] + value] += m[source + value * GROUP];
        }
      }
    }
    // A bin's rise lifts the heights of all later bins.
    for (int first = 0; first < heights.length; first += bins * size) {
      for (int at = first + (bins - 1) * size - 1; at >= first; at--) {
        m[rises + at] += heights[at + size];
        heights[at] += heights[at + size];
      }
    }
  }
}
