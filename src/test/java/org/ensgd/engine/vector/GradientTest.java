package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.model.Activation;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Schedule;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The engine's logits, loss and gradient against finite differences of a double-precision loss. */
class GradientTest {
  @ParameterizedTest
  @MethodSource("org.ensgd.engine.vector.Fixtures#everyNoise")
  @Tag("slow")
  void matchesFiniteDifferences(Problem problem, Noise noise) {
    check(problem.spec(noise), problem.examples(), 7, 18, new Random(0));
  }

  @Property(tries = 80)
  void matchesForAwkwardShapesAndAShortLastBatch(@ForAll long seed) {
    Random random = new Random(seed);
    Shape image = new Shape(1 + random.nextInt(4), 2 + random.nextInt(8), 2 + random.nextInt(8));
    Examples examples =
        switch (random.nextInt(5)) {
          case 0 -> Fixtures.sparse(1 + random.nextInt(60));
          case 1 -> Fixtures.floats(Shape.flat(1 + random.nextInt(200)));
          case 2 -> Fixtures.floats(image);
          default -> Fixtures.pixels(image);
        };
    Problem problem = new Problem("random", examples, randomLayers(examples.shape(), random));
    List<Noise> noises =
        Stream.concat(Fixtures.noises(problem).stream(), Fixtures.authorsNoises(problem).stream())
            .filter(
                noise ->
                    noise.normalization() != Noise.Normalization.LITERAL && noise.samples() < 4)
            .toList();
    int batchSize = 1 + random.nextInt(38);
    Noise noise = noises.get(random.nextInt(noises.size()));
    TrainingSpec spec = new TrainingSpec(problem.network(), noise, Fixtures.ADAM, batchSize, seed);
    check(spec, examples, random.nextInt(7), 1 + random.nextInt(Math.min(batchSize, 20)), random);
  }

  /** Few values have almost no variance, whose root then magnifies every rounding error. */
  @Property(tries = 40)
  void matchesWithBatchNormAnywhere(@ForAll long seed) {
    Random random = new Random(seed);
    Shape image = new Shape(1 + random.nextInt(3), 3 + random.nextInt(6), 3 + random.nextInt(6));
    Examples examples = random.nextInt(4) == 0 ? Fixtures.sparse(12) : Fixtures.pixels(image);
    List<Layer> layers = randomLayers(examples.shape(), random);
    layers.add(random.nextInt(layers.size() + 1), new Layer.BatchNorm());
    Problem problem = new Problem("random", examples, layers);
    List<Noise> noises =
        Fixtures.authorsNoises(problem).stream()
            .filter(noise -> !noise.parameterization().equals("sqgrad"))
            .toList();
    TrainingSpec spec =
        new TrainingSpec(
            problem.network(),
            new Loss.CrossEntropy(List.of(0.5, 1.0, 2.0)),
            noises.get(random.nextInt(noises.size())),
            Fixtures.ADAM,
            35,
            seed);
    check(
        spec,
        examples,
        random.nextInt(4),
        random.nextInt(4) == 0 ? 1 : 15 + random.nextInt(20),
        random);
  }

  @Property(tries = 50)
  void matchesForAnyMixOfLayers(@ForAll long seed) {
    Random random = new Random(seed);
    Shape image = new Shape(1 + random.nextInt(7), 3 + random.nextInt(6), 3 + random.nextInt(6));
    Examples examples = random.nextInt(6) == 0 ? Fixtures.sparse(12) : Fixtures.floats(image);
    List<Layer> layers = new ArrayList<>();
    for (int left = 1 + random.nextInt(6); left > 0; left--) {
      boolean flat = !examples.shape().isImage() || Layer.spell(layers).contains("dense");
      layers.add(
          anyLayer(Network.of(examples.shape(), layers, 2).outputLayer().input(), flat, random));
    }
    Problem problem = new Problem("random", examples, layers);
    ConvNoise conv = ConvNoise.values()[random.nextInt(4)];
    Noise noise =
        Fixtures.authors(
                Noise.Method.values()[random.nextInt(3)],
                1 + random.nextInt(2),
                random.nextBoolean() ? "isotropic" : "moving",
                conv)
            .effective();
    if (random.nextBoolean()) {
      noise = Fixtures.authors(Noise.Method.ENSGD, 1, "invsqgrad", conv);
    }
    TrainingSpec spec =
        new TrainingSpec(
            problem.network(),
            new Loss.CrossEntropy(List.of(), 0.1),
            noise,
            Fixtures.ADAM,
            Schedule.CONSTANT,
            new Regularizers(random.nextInt(2) * 0.3, 0, Augmentation.NONE),
            35,
            seed);
    check(spec, examples, random.nextInt(3), 1 + random.nextInt(19), random);
  }

  private static Layer anyLayer(Shape shape, boolean flat, Random random) {
    Activation function = Activation.values()[random.nextInt(4)];
    Layer inPlace =
        random.nextBoolean()
            ? new Layer.Dropout(0.25)
            : new Layer.Activate(Activation.values()[random.nextInt(3)]);
    int side = Math.min(shape.height(), shape.width());
    int padding = random.nextInt(2);
    return switch (random.nextInt(flat ? 3 : 8)) {
      case 0 -> new Layer.Dense(1 + random.nextInt(20), function);
      case 1 -> inPlace;
      case 2 -> {
        Layer same =
            flat
                ? new Layer.Dense(shape.size(), function)
                : new Layer.Conv(shape.channels(), 1 + 2 * padding, padding, 1, function);
        yield new Layer.Residual(
            List.of(List.of(same), List.of(inPlace, same), List.of(inPlace), List.of(same, inPlace))
                .get(random.nextInt(4)));
      }
      case 3 -> new Layer.AveragePool(random.nextInt(1 + Math.min(3, side)));
      case 4 -> new Layer.Pool(1 + random.nextInt(Math.min(2, side)));
      default ->
          new Layer.Conv(
              1 + random.nextInt(8),
              1 + random.nextInt(Math.min(4, side + 2 * padding)),
              padding,
              1 + random.nextInt(3),
              function);
    };
  }

  private static List<Layer> randomLayers(Shape input, Random random) {
    List<Layer> layers = new ArrayList<>();
    for (int left = input.isImage() ? random.nextInt(5) : 0; left > 0; left--) {
      Shape shape = Network.of(input, layers, 2).outputLayer().input();
      int side = Math.min(shape.height(), shape.width());
      int padding = random.nextInt(3) / 2 * (1 + random.nextInt(2));
      int kernel = 1 + random.nextInt(Math.min(4, side + 2 * padding));
      layers.add(
          random.nextInt(5) < 2
              ? new Layer.Pool(1 + random.nextInt(Math.min(3, side)))
              : new Layer.Conv(1 + random.nextInt(8), kernel, padding));
    }
    for (int left = random.nextInt(3); left > 0; left--) {
      layers.add(new Layer.Dense(1 + random.nextInt(random.nextInt(4) == 0 ? 100 : 20)));
    }
    return layers;
  }

  private static void check(
      TrainingSpec spec, Examples examples, int steps, int count, Random random) {
    try (Trainer trainer = new VectorEngine().open(spec, examples, 1)) {
      List<float[]> gradients = new ArrayList<>();
      for (int step = 0; step < steps; step++) {
        gradients.add(trainer.trace(Fixtures.ORDER, step, spec.batchSize()).gradient());
        trainer.step(Fixtures.ORDER, step, spec.batchSize());
      }
      int[] batch = Arrays.copyOfRange(Fixtures.ORDER, Fixtures.COUNT - count, Fixtures.COUNT);
      StepTrace trace = trainer.trace(Fixtures.ORDER, Fixtures.COUNT - count, count);
      double[] parameters = Fixtures.doubles(trainer.parameters());
      ReferenceNetwork reference =
          new ReferenceNetwork(
              spec, examples, batch, steps, ReferenceDeviations.after(spec, gradients));

      assertThat(trace.loss())
          .as("%s", spec)
          .isCloseTo(reference.loss(parameters), within(1e-5 * (1 + trace.loss())));
      double[] logits =
          Arrays.stream(reference.outputs(parameters, 0, true))
              .flatMapToDouble(Arrays::stream)
              .toArray();
      assertThat(Fixtures.doubles(trace.logits()))
          .containsExactly(logits, within(2e-5 * largest(logits)));
      for (PlacedLayer layer : spec.network().layers()) {
        if (layer.parameterCount() > 0) {
          checkLayer(layer, trace, reference, parameters, random);
        }
      }
    }
  }

  /** Checks a sample of weights and biases, and the slope along all of them at once. */
  private static void checkLayer(
      PlacedLayer layer,
      StepTrace trace,
      ReferenceNetwork reference,
      double[] parameters,
      Random random) {
    int end = layer.offset() + layer.trainedCount();
    double[] gradient = Fixtures.doubles(trace.gradient());
    double scale = largest(Arrays.copyOfRange(gradient, layer.offset(), end));
    IntStream.concat(random.ints(4, layer.offset(), end), IntStream.of(end - 1))
        .forEach(
            i ->
                assertThat(gradient[i])
                    .as("%s, parameter %d", layer, i)
                    .isCloseTo(reference.slope(parameters, i), within(1e-4 * scale + 5e-8)));
    double[] above = parameters.clone();
    double[] below = parameters.clone();
    double slope = 0;
    for (int i = layer.offset(); i < end; i++) {
      double direction = random.nextGaussian();
      above[i] += 1e-8 * direction;
      below[i] -= 1e-8 * direction;
      slope += gradient[i] * direction;
    }
    assertThat(slope)
        .as("%s", layer)
        .isCloseTo(
            (reference.loss(above) - reference.loss(below)) / 2e-8, within(2e-4 * scale + 5e-7));
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).map(Math::abs).max().orElseThrow();
  }
}
