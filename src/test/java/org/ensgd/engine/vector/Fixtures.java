package org.ensgd.engine.vector;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Noise.Normalization;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Schedule;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.objective.network.ModelText;
import org.junit.jupiter.params.provider.Arguments;

/** Small random data sets, and networks and noises that reach every path of the engine. */
final class Fixtures {
  static final int CLASSES = 3;
  static final int COUNT = 45;
  static final int[] ORDER = IntStream.range(0, COUNT).map(i -> i * 7 % COUNT).toArray();
  static final Optimizer ADAM = new Optimizer(Optimizer.Kind.ADAM, 0.003, 0);
  static final List<String> PARAMETERIZATIONS =
      List.of("isotropic", "moving", "sqgrad", "invsqgrad");

  record Problem(String name, Examples examples, List<Field> fields, List<Layer> hidden) {
    Problem(String name, Examples examples, List<Layer> hidden) {
      this(name, examples, List.of(), hidden);
    }

    Network network() {
      return Network.of(examples.shape(), fields, hidden, examples.hasTargets() ? 1 : CLASSES);
    }

    TrainingSpec spec(Noise noise) {
      return new TrainingSpec(network(), loss(), noise, ADAM, 19, 11);
    }

    Loss loss() {
      return examples.hasTargets() ? new Loss.SquaredError() : Loss.CROSS_ENTROPY;
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private Fixtures() {}

  static Problem images() {
    return new Problem(
        "images",
        pixels(new Shape(2, 11, 12)),
        List.of(
            new Layer.Conv(3, 3, 0),
            new Layer.Pool(2),
            new Layer.Conv(7, 2, 1),
            new Layer.Pool(2),
            new Layer.Dense(17),
            new Layer.Dense(5)));
  }

  static Problem table() {
    return new Problem(
        "table", floats(Shape.flat(9)), List.of(new Layer.Dense(18), new Layer.Dense(7)));
  }

  /**
   * A number, one with a gap flag and three values, a constant, and a narrow and two wide
   * categories.
   */
  static Problem embedded(boolean isSparse) {
    List<Field> fields =
        List.of(
            new Field("a", Field.Kind.NUMBER, 1),
            new Field("b", Field.Kind.CATEGORY, 11),
            new Field("c", Field.Kind.NUMBER, 2),
            new Field("d", Field.Kind.CATEGORY, 3),
            new Field("e", Field.Kind.NUMBER, 1),
            new Field("f", Field.Kind.CATEGORY, 9));
    Random random = new Random(4);
    int[][] indices = new int[COUNT][];
    float[][] values = new float[COUNT][];
    for (int row = 0; row < COUNT; row++) {
      indices[row] = new int[] {0, 1 + row % 11, 12, 13, 14 + row % 3, 17, 18 + row % 9};
      values[row] =
          new float[] {
            (float) random.nextGaussian(), row % 5 == 0 ? 0 : 1, row % 3 - 1, row % 2, 1, 0, 1
          };
    }
    Examples sparse = new SparseExamples(27, indices, values, labels());
    float[][] rows = new float[COUNT][27];
    IntStream.range(0, COUNT).forEach(row -> sparse.copyFeatures(row, rows[row], 0));
    return new Problem(
        "embedded",
        isSparse ? sparse : new FloatExamples(Shape.flat(27), rows, labels()),
        fields,
        ModelText.layers(
            "embed 3 bins 7, scale, dense 17 activation gelu, scale, dense 6 activation tanh"));
  }

  static Problem text() {
    return new Problem("text", sparse(150), List.of(new Layer.Dense(130), new Layer.Dense(6)));
  }

  /** The paper's network in small, with odd sizes. */
  static Problem normalized() {
    return new Problem(
        "normalized",
        pixels(new Shape(2, 9, 10)),
        List.of(
            new Layer.Conv(3, 3, 2),
            new Layer.Pool(2),
            new Layer.Conv(5, 2, 1),
            new Layer.Pool(2),
            new Layer.BatchNorm(),
            new Layer.Dense(18),
            new Layer.BatchNorm(),
            new Layer.Dense(9),
            new Layer.BatchNorm()));
  }

  /** Every layer and activation, strides that leave rows over, and blocks within blocks. */
  static Problem residual() {
    return new Problem(
        "residual",
        pixels(new Shape(2, 13, 12)),
        ModelText.layers(
            "conv 6 kernel 3 padding 1 activation gelu, residual (tanh, conv 6 kernel 3 padding 1 activation none, residual (dropout 0.2)), batchnorm,"
                + " conv 5 kernel 3 padding 1 stride 2, avgpool 2, conv 7 kernel 2 padding 1 stride 2 activation tanh, avgpool all,"
                + " dense 9 activation gelu, residual (dense 9 activation none, batchnorm), relu"));
  }

  /** Returns the spec with every rival of noise, and schedules over a dozen steps. */
  static TrainingSpec withEverything(Problem problem, Noise noise, Optimizer optimizer, int batch) {
    Augmentation augmentation =
        problem.examples().shape().isImage() ? Augmentation.FLIP_CROP : Augmentation.NONE;
    return new TrainingSpec(
        problem.network(),
        new Loss.CrossEntropy(List.of(), 0.1),
        noise,
        optimizer,
        new Schedule(Schedule.Rate.COSINE, 3, Schedule.Fading.LINEAR, 12),
        new Regularizers(0.2, 0.05, augmentation),
        batch,
        11);
  }

  static Problem regression() {
    float[] targets = new float[COUNT];
    IntStream.range(0, COUNT).forEach(i -> targets[i] = i * i % 11 / 4f - 1);
    return new Problem(
        "regression",
        floats(Shape.flat(9)).withTargets(targets),
        List.of(new Layer.BatchNorm(), new Layer.Dense(18)));
  }

  static List<Problem> problems() {
    return List.of(images(), table(), text());
  }

  static Noise noise(Method method, int samples, String parameterization, ConvNoise conv) {
    return new Noise(
        method,
        parameterization.equals("isotropic") ? 0.05 : 0.01,
        samples,
        parameterization,
        Normalization.MEAN,
        conv,
        true);
  }

  static Noise authors(Method method, int samples, String parameterization, ConvNoise conv) {
    return new Noise(method, 0.03, samples, parameterization, Normalization.AUTHORS, conv, true);
  }

  static List<Noise> authorsNoises(Problem problem) {
    List<Noise> noises = new ArrayList<>();
    for (String name : PARAMETERIZATIONS) {
      noises.add(authors(Method.ENSGD, 3, name, ConvNoise.NONE));
      noises.add(authors(Method.NSGD, 2, name, ConvNoise.SHARED));
      if (problem.examples().shape().isImage() && Layer.spell(problem.hidden()).contains("conv")) {
        noises.add(authors(Method.ENSGD, 2, name, ConvNoise.PER_POSITION));
        noises.add(noise(Method.NSGD, 1, name, ConvNoise.PER_POSITION));
        noises.add(
            new Noise(
                Method.ENSGD, 0.03, 1, name, Normalization.AUTHORS, ConvNoise.PER_POSITION, false));
      }
    }
    return noises;
  }

  static List<Noise> noises(Problem problem) {
    List<Noise> noises = new ArrayList<>(List.of(Noise.NONE));
    for (Method method : List.of(Method.NSGD, Method.ENSGD)) {
      noises.add(noise(method, 11, "isotropic", ConvNoise.NONE));
      for (String name : PARAMETERIZATIONS) {
        noises.add(noise(method, 1, name, ConvNoise.NONE));
        noises.add(new Noise(method, 0.01, 2, name, Normalization.MEAN, ConvNoise.NONE, false));
        // The printed formulas need very different σ to give noise of an ordinary size.
        double sigma = name.equals("invsqgrad") ? 1e-8 : name.equals("isotropic") ? 0.05 : 1;
        noises.add(new Noise(method, sigma, 3, name, Normalization.LITERAL, ConvNoise.NONE, true));
        if (problem.examples().shape().isImage()
            && Layer.spell(problem.hidden()).contains("conv")) {
          noises.add(noise(method, 2, name, ConvNoise.SHARED));
          noises.add(noise(method, 2, name, ConvNoise.PER_EXAMPLE));
        }
      }
    }
    return noises;
  }

  static Stream<Arguments> everyNoise() {
    List<Arguments> all = new ArrayList<>();
    for (Problem problem : problems()) {
      noises(problem).forEach(noise -> all.add(Arguments.of(problem, noise)));
    }
    for (Problem problem :
        List.of(normalized(), regression(), text(), embedded(false), embedded(true))) {
      all.add(Arguments.of(problem, Noise.NONE));
      all.add(Arguments.of(problem, authors(Method.ENSGD, 9, "isotropic", ConvNoise.NONE)));
      authorsNoises(problem).forEach(noise -> all.add(Arguments.of(problem, noise)));
    }
    all.add(Arguments.of(residual(), authors(Method.ENSGD, 2, "moving", ConvNoise.PER_POSITION)));
    return all.stream();
  }

  /** Takes steps in batches of 19, 19 and 7. */
  static void train(Trainer trainer, int firstStep, int endStep) {
    for (int step = firstStep; step < endStep; step++) {
      int from = step % 3 * 19;
      trainer.step(ORDER, from, Math.min(19, COUNT - from));
    }
  }

  static PixelExamples pixels(Shape shape) {
    Random random = new Random(1);
    byte[][] images = new byte[COUNT][shape.size()];
    for (byte[] image : images) {
      random.nextBytes(image);
    }
    return new PixelExamples(shape, images, labels());
  }

  static FloatExamples floats(Shape shape) {
    Random random = new Random(2);
    float[][] rows = new float[COUNT][shape.size()];
    for (float[] row : rows) {
      IntStream.range(0, row.length).forEach(i -> row[i] = random.nextFloat() * 4 - 2);
    }
    return new FloatExamples(shape, rows, labels());
  }

  /** Every ninth row is empty. */
  static SparseExamples sparse(int features) {
    Random random = new Random(3);
    int[][] indices = new int[COUNT][];
    float[][] values = new float[COUNT][];
    for (int row = 0; row < COUNT; row++) {
      indices[row] =
          IntStream.generate(() -> random.nextInt(features))
              .limit(row % 9 * 2)
              .distinct()
              .sorted()
              .toArray();
      values[row] = new float[indices[row].length];
      for (int i = 0; i < values[row].length; i++) {
        values[row][i] = random.nextFloat();
      }
    }
    return new SparseExamples(features, indices, values, labels());
  }

  static double[] doubles(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  private static int[] labels() {
    return IntStream.range(0, COUNT).map(i -> i * i % 7 % CLASSES).toArray();
  }
}
