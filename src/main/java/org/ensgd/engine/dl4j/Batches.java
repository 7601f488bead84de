package org.ensgd.engine.dl4j;

import java.util.function.IntUnaryOperator;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.dataset.DataSet;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Turns examples into DL4J minibatches with one-hot labels, or with the targets of a regression.
 */
final class Batches implements AutoCloseable {
  private final int classes;
  private @Nullable DataSet batch;

  Batches(int classes) {
    this.classes = classes;
  }

  /** Returns all the examples in new arrays. */
  static DataSet inCurrentWorkspace(Examples examples, int classes) {
    int count = examples.count();
    DataSet batch =
        new DataSet(
            Nd4j.createUninitialized(DataType.FLOAT, dimensions(examples.shape(), count), 'c'),
            Nd4j.createUninitialized(DataType.FLOAT, new long[] {count, classes}, 'c'));
    return fill(batch, examples, row -> row);
  }

  /** Returns {@code count} examples in the memory of the minibatch before. */
  DataSet load(Examples examples, int count, IntUnaryOperator exampleAt) {
    if (batch == null || batch.numExamples() != count) {
      close();
      batch =
          new DataSet(
              NativeFloats.allocate('c', dimensions(examples.shape(), count)),
              NativeFloats.allocate('c', count, classes));
    }
    return fill(batch, examples, exampleAt);
  }

  @Override
  public void close() {
    if (batch != null) {
      batch.getFeatures().close();
      batch.getLabels().close();
      batch = null;
    }
  }

  private static long[] dimensions(Shape shape, int count) {
    return shape.isImage()
        ? new long[] {count, shape.channels(), shape.height(), shape.width()}
        : new long[] {count, shape.size()};
  }

  private static DataSet fill(DataSet batch, Examples examples, IntUnaryOperator exampleAt) {
    int count = batch.numExamples();
    int size = examples.shape().size();
    int classes = batch.numOutcomes();
    float[] features = new float[count * size];
    float[] labels = new float[count * classes];
    for (int row = 0; row < count; row++) {
      int example = exampleAt.applyAsInt(row);
      examples.copyFeatures(example, features, row * size);
      labels[row * classes + examples.label(example)] =
          examples.hasTargets() ? examples.target(example) : 1;
    }
    NativeFloats.write(features, 0, batch.getFeatures());
    NativeFloats.write(labels, 0, batch.getLabels());
    return batch;
  }
}
