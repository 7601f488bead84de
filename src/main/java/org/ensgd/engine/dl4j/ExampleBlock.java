package org.ensgd.engine.dl4j;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;

/**
 * One minibatch on its way to an executor. It holds only primitives, because Kryo can carry neither
 * ND4J's arrays nor records.
 */
final class ExampleBlock implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int firstRow;
  private final int[] shape;
  private final int[] labels;
  private final float[] targets;
  private byte[][] pixels = {};
  private int[][] indices = {};
  private float[][] values = {};

  /** Takes the rows from {@code from} up to, but not including, {@code to}. */
  ExampleBlock(Examples source, int from, int to) {
    firstRow = from;
    shape = new int[] {source.shape().channels(), source.shape().height(), source.shape().width()};
    labels = IntStream.range(from, to).map(source::label).toArray();
    targets = new float[source.hasTargets() ? labels.length : 0];
    for (int row = 0; row < targets.length; row++) {
      targets[row] = source.target(from + row);
    }
    if (source instanceof PixelExamples images) {
      pixels = IntStream.range(from, to).mapToObj(images::pixels).toArray(byte[][]::new);
    } else if (source instanceof SparseExamples sparse) {
      indices = IntStream.range(from, to).mapToObj(sparse::indices).toArray(int[][]::new);
      values = IntStream.range(from, to).mapToObj(sparse::values).toArray(float[][]::new);
    } else {
      values = new float[to - from][source.shape().size()];
      for (int example = from; example < to; example++) {
        source.copyFeatures(example, values[example - from], 0);
      }
    }
  }

  int firstRow() {
    return firstRow;
  }

  Examples examples() {
    return targets.length == 0 ? features() : features().withTargets(targets);
  }

  private Examples features() {
    Shape each = new Shape(shape[0], shape[1], shape[2]);
    if (pixels.length > 0) {
      return new PixelExamples(each, pixels, labels);
    }
    return indices.length > 0
        ? new SparseExamples(each.size(), indices, values, labels)
        : new FloatExamples(each, values, labels);
  }
}
