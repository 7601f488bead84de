package org.ensgd.data.examples;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Rows that are mostly zero, such as TF-IDF vectors. A row's indices rise strictly; a row may be
 * empty.
 */
public final class SparseExamples implements Examples {
  private final Shape shape;
  private final IntFunction<int[]> indices;
  private final IntFunction<float[]> values;
  private final Labels labels;
  private final int entries;

  /** Keeps the arrays. */
  public SparseExamples(int features, int[][] indices, float[][] values, int[] classes) {
    this(features, row -> indices[row], row -> values[row], Labels.of(classes), 0);
  }

  /**
   * {@code entries} is the length of every row of a table, which can then be mapped; 0 for texts.
   */
  public SparseExamples(
      int features,
      IntFunction<int[]> indices,
      IntFunction<float[]> values,
      Labels labels,
      int entries) {
    this.shape = Shape.flat(features);
    this.indices = indices;
    this.values = values;
    this.labels = labels;
    this.entries = entries;
  }

  public int[] indices(int example) {
    return indices.apply(example);
  }

  public float[] values(int example) {
    return values.apply(example);
  }

  /** Returns the length that every row of a table has; 0 for texts. */
  public int entries() {
    return entries;
  }

  /** Returns the most entries that any one row has. */
  public int longestRow() {
    return entries > 0 ? entries : lengths().max().orElse(0);
  }

  private IntStream lengths() {
    return IntStream.range(0, count()).map(row -> entries > 0 ? entries : indices(row).length);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public Labels labels() {
    return labels;
  }

  @Override
  public SparseExamples with(Labels others) {
    return new SparseExamples(shape.size(), indices, values, others, entries);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    Arrays.fill(target, at, at + shape.size(), 0f);
    int[] inputs = indices(example);
    float[] row = values(example);
    for (int entry = 0; entry < inputs.length; entry++) {
      target[at + inputs[entry]] = row[entry];
    }
  }

  @Override
  public long bytes() {
    return 2L * FloatExamples.ROW_BYTES * count()
        + lengths().asLongStream().sum() * (Integer.BYTES + Float.BYTES);
  }
}
