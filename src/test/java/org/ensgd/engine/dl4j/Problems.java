package org.ensgd.engine.dl4j;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Schedule;
import org.ensgd.model.TrainingSpec;
import org.ensgd.objective.network.ModelText;

/** Small seeded problems with awkward sizes, one for each kind of input. */
enum Problems {
  IMAGES(
      images(new Shape(2, 11, 9)),
      List.of(
          new Layer.Conv(3, 3, 1),
          new Layer.Pool(2),
          new Layer.Conv(5, 2, 0),
          new Layer.Dense(13))),
  TABLE(table(), List.of(new Layer.Dense(17), new Layer.Dense(9))),
  TEXT(text(), List.of(new Layer.Dense(17), new Layer.Dense(9))),
  NORMALIZED(
      images(new Shape(2, 11, 9)),
      List.of(
          new Layer.Conv(3, 3, 1),
          new Layer.Pool(2),
          new Layer.BatchNorm(),
          new Layer.Conv(5, 2, 0),
          new Layer.Pool(2),
          new Layer.BatchNorm(),
          new Layer.Dense(13),
          new Layer.BatchNorm())),
  RESIDUAL(
      images(new Shape(2, 11, 9)),
      ModelText.layers(
          "conv 4 kernel 3 padding 1 activation gelu, residual (conv 4 kernel 3 padding 1 activation none, tanh, dropout 0.2), conv 5 kernel 3 stride 2, avgpool 2, batchnorm, dense 9 activation tanh, residual (dense 9)")),
  POOLED(
      images(new Shape(2, 11, 9)),
      ModelText.layers("conv 4 kernel 3 activation tanh, avgpool all, dropout 0.1, dense 9, gelu")),
  REGRESSION(table().withTargets(targets()), List.of(new Layer.Dense(17))),
  WEIGHTED(table(), List.of(new Layer.Dense(17)));

  static final int COUNT = 47;
  static final int CLASSES = 3;
  static final int BATCH = 19;
  static final Optimizer ADAM = new Optimizer(Optimizer.Kind.ADAM, 1e-3, 0);

  final Examples examples;
  final Network network;

  Problems(Examples examples, List<Layer> hidden) {
    this.examples = examples;
    network = Network.of(examples.shape(), hidden, examples.hasTargets() ? 1 : CLASSES);
  }

  TrainingSpec spec(Noise noise, Optimizer optimizer) {
    Loss loss =
        switch (this) {
          case REGRESSION -> new Loss.SquaredError();
          case WEIGHTED -> new Loss.CrossEntropy(List.of(0.5, 1.0, 2.5));
          default -> Loss.CROSS_ENTROPY;
        };
    if (this == RESIDUAL || this == POOLED) {
      return new TrainingSpec(
          network,
          new Loss.CrossEntropy(List.of(), 0.1),
          noise,
          optimizer,
          new Schedule(Schedule.Rate.COSINE, 2, Schedule.Fading.LINEAR, 12),
          new Regularizers(0.2, 0, Augmentation.NONE),
          BATCH,
          11);
    }
    return new TrainingSpec(network, loss, noise, optimizer, BATCH, 11);
  }

  static Noise noise(Noise.Method method, String parameterization) {
    return new Noise(
        method, 0.05, 2, parameterization, Noise.Normalization.MEAN, Noise.ConvNoise.SHARED, true);
  }

  static int[] order() {
    return IntStream.range(0, COUNT).map(position -> position * 5 % COUNT).toArray();
  }

  /** Returns where a step's batch starts. Every third batch is short. */
  static int from(int step) {
    return step % 3 * BATCH;
  }

  static int count(int step) {
    return Math.min(BATCH, COUNT - from(step));
  }

  static Examples images(Shape shape) {
    Random random = new Random(1);
    byte[][] pixels = new byte[COUNT][shape.size()];
    for (byte[] image : pixels) {
      random.nextBytes(image);
    }
    return new PixelExamples(shape, pixels, labels());
  }

  /** The feature at an example's class stands out, so the table can be learnt. */
  private static Examples table() {
    Random random = new Random(2);
    float[][] rows = new float[COUNT][7];
    for (int example = 0; example < COUNT; example++) {
      for (int feature = 0; feature < 7; feature++) {
        rows[example][feature] = (float) random.nextGaussian();
      }
      rows[example][example % CLASSES] += 5;
    }
    return new FloatExamples(Shape.flat(7), rows, labels());
  }

  /** The first row is empty, and the last terms never occur. */
  private static Examples text() {
    Random random = new Random(3);
    int[][] indices = new int[COUNT][];
    float[][] values = new float[COUNT][];
    for (int example = 0; example < COUNT; example++) {
      indices[example] = random.ints(example % 9, 0, 55).distinct().sorted().toArray();
      values[example] = new float[indices[example].length];
      for (int entry = 0; entry < values[example].length; entry++) {
        values[example][entry] = random.nextFloat();
      }
    }
    return new SparseExamples(61, indices, values, labels());
  }

  private static int[] labels() {
    return IntStream.range(0, COUNT).map(example -> example % CLASSES).toArray();
  }

  private static float[] targets() {
    float[] targets = new float[COUNT];
    IntStream.range(0, COUNT).forEach(i -> targets[i] = i % CLASSES - 0.75f);
    return targets;
  }
}
