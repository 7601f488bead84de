package org.ensgd.data.examples;

/** Dense rows of features, already scaled for the network, in channel, row, column order. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FloatExamples(Shape shape, float[][] rows, Labels labels) implements Examples {
  /** An array's header, the reference to it, and the example's label. */
  static final int ROW_BYTES = 28;

  public FloatExamples(Shape shape, float[][] rows, int[] classes) {
    this(shape, rows, Labels.of(classes));
  }

  public float[] features(int example) {
    return rows[example];
  }

  @Override
  public FloatExamples with(Labels others) {
    return new FloatExamples(shape, rows, others);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    System.arraycopy(rows[example], 0, target, at, rows[example].length);
  }

  @Override
  public long bytes() {
    return count() * (ROW_BYTES + (long) shape.size() * Float.BYTES);
  }
}
