package org.ensgd.data.examples;

import org.jspecify.annotations.Nullable;

/** Dense rows of features, already scaled for the network. */
public final class FloatExamples implements Examples {
  private final Shape shape;
  private final float[][] rows;
  private final int[] labels;
  private final float @Nullable [] targets;

  /** Keeps the arrays. Each row is in channel, row, column order. */
  public FloatExamples(Shape shape, float[][] rows, int[] labels) {
    this(shape, rows, labels, null);
  }

  private FloatExamples(Shape shape, float[][] rows, int[] labels, float @Nullable [] targets) {
    this.shape = shape;
    this.rows = rows;
    this.labels = labels;
    this.targets = targets;
  }

  public float[] features(int example) {
    return rows[example];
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
  public FloatExamples withTargets(float[] targets) {
    return new FloatExamples(shape, rows, new int[count()], targets);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    System.arraycopy(rows[example], 0, target, at, rows[example].length);
  }
}
