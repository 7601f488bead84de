package org.ensgd.data.examples;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Some rows of two tables' examples, which stay where they are. {@link #of} takes any kind. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record PickedExamples(Examples first, Examples second, int[] rows, Labels labels)
    implements Examples {
  /**
   * Picks from two sets of one kind, without copying features. The second's rows count on from the
   * first's.
   */
  public static Examples of(Examples first, Examples second, int[] rows) {
    int count = first.count();
    IntFunction<Examples> part = at -> rows[at] < count ? first : second;
    IntUnaryOperator row = at -> rows[at] < count ? rows[at] : rows[at] - count;
    Labels like = first.labels();
    int[] classes = new int[rows.length];
    float[] targets = like.targets() == null ? null : new float[rows.length];
    float[] weights = like.weights() == null ? null : new float[rows.length];
    int[] groups = like.groups() == null ? null : new int[rows.length];
    for (int at = 0; at < rows.length; at++) {
      Examples from = part.apply(at);
      int example = row.applyAsInt(at);
      classes[at] = from.label(example);
      if (targets != null) {
        targets[at] = from.target(example);
      }
      if (weights != null) {
        weights[at] = from.weight(example);
      }
      if (groups != null) {
        groups[at] = from.group(example);
      }
    }
    Labels labels = new Labels(classes, targets, weights, groups);
    IntStream all = IntStream.range(0, rows.length);
    if (first instanceof SparseExamples sparse) {
      return new SparseExamples(
          first.shape().size(),
          at -> ((SparseExamples) part.apply(at)).indices(row.applyAsInt(at)),
          at -> ((SparseExamples) part.apply(at)).values(row.applyAsInt(at)),
          labels,
          sparse.entries());
    } else if (first instanceof PixelExamples) {
      byte[][] pixels =
          all.mapToObj(at -> ((PixelExamples) part.apply(at)).pixels(row.applyAsInt(at)))
              .toArray(byte[][]::new);
      return new PixelExamples(first.shape(), pixels, classes).with(labels);
    } else if (first.shape().isImage()) {
      return new FloatExamples(
          first.shape(),
          all.mapToObj(at -> ((FloatExamples) part.apply(at)).features(row.applyAsInt(at)))
              .toArray(float[][]::new),
          labels);
    }
    return new PickedExamples(first, second, rows, labels);
  }

  /** Picks from one set. */
  public static Examples of(Examples examples, int[] rows) {
    return of(examples, examples, rows);
  }

  @Override
  public Shape shape() {
    return first.shape();
  }

  @Override
  public PickedExamples with(Labels others) {
    return new PickedExamples(first, second, rows, others);
  }

  @Override
  public void copyFeatures(int example, float[] target, int at) {
    int row = rows[example];
    if (row < first.count()) {
      first.copyFeatures(row, target, at);
    } else {
      second.copyFeatures(row - first.count(), target, at);
    }
  }

  @Override
  public long bytes() {
    return (long) Integer.BYTES * rows.length;
  }
}
