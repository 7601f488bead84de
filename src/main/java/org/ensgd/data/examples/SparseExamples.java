package org.ensgd.data.examples;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Rows that are mostly zero, such as TF-IDF vectors. */
public final class SparseExamples implements Examples {
  private final Shape shape;
  private final int[][] indices;
  private final float[][] values;
  private final int[] labels;
  private final float @Nullable [] targets;

  /** Keeps the arrays. A row's indices rise strictly; a row may be empty. */
  public SparseExamples(int features, int[][] indices, float[][] values, int[] labels) {
    this(features, indices, values, labels, null);
  }

  private SparseExamples(
      int features, int[][] indices, float[][] values, int[] labels, float @Nullable [] targets) {
    this.shape = Shape.flat(features);
    this.indices = indices;
    this.values = values;
    this.labels = labels;
    this.targets = targets;
  }

  public int[] indices(int example) {
    return indices[example];
  }

  public float[] values(int example) {
    return values[example];
  }

  /** Returns the most non-zero features that any one row has. */
  public int longestRow() {
    return Arrays.stream(indices).mapToInt(row -> row.length).max().orElse(0);
  }

  @Override
  public Shape shape() {
    return shape;
  }

  @Override
  public int count() {
    return labels.length;
  }

  @Override
  public int label(int example) {
    return labels[example];
  }

  @Override
  public float target(int example) {
    return targets == null ? 0 : targets[example];
  }

  @Override
  public boolean hasTargets() {
    return targets != null;
  }

  @Override
  public SparseExamples withTargets(float[] targets) {
    return new SparseExamples(shape.size(), indices, values, new int[count()], targets);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    Arrays.fill(target, at, at + shape.size(), 0f);
    for (int entry = 0; entry < indices[example].length; entry++) {
      target[at + indices[example][entry]] = values[example][entry];
    }
  }
}
