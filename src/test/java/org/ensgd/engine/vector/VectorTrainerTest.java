package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.model.Layer;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Noise.Normalization;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.ensgd.testing.Likeliest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class VectorTrainerTest {
  private static final String PROBLEMS = "org.ensgd.engine.vector.Fixtures#problems";

  static Stream<Arguments> optimizers() {
    return Fixtures.problems().stream()
        .flatMap(
            problem -> Stream.of(Optimizer.Kind.values()).map(kind -> Arguments.of(problem, kind)));
  }

  /** With text, this also shows that the moments of words absent from a batch keep moving them. */
  @ParameterizedTest
  @MethodSource("optimizers")
  void optimizersFollowTheirFormulas(Problem problem, Optimizer.Kind kind) {
    double decay = problem.name().equals("text") ? 0 : 0.01;
    TrainingSpec spec =
        new TrainingSpec(problem.network(), Noise.NONE, new Optimizer(kind, 0.02, decay), 4, 1);
    try (Trainer trainer = new VectorEngine().open(spec, problem.examples(), 1)) {
      double[] mean = new double[spec.network().parameterCount()];
      double[] square = new double[mean.length];
      for (int step = 1; step <= 10; step++) {
        double[] weights = Fixtures.doubles(trainer.parameters());
        float[] gradient = trainer.trace(Fixtures.ORDER, 4 * step, 4).gradient();
        for (int i = 0; i < weights.length; i++) {
          boolean decoupled = kind == Optimizer.Kind.ADAMW;
          double g = gradient[i] + (decoupled ? 0 : decay * weights[i]);
          weights[i] *= decoupled ? 1 - 0.02 * decay : 1;
          mean[i] = 0.9 * mean[i] + 0.1 * g;
          square[i] = 0.999 * square[i] + 0.001 * g * g;
          double root = Math.sqrt(square[i] / (1 - Math.pow(0.999, step)));
          weights[i] -=
              0.02
                  * (kind == Optimizer.Kind.SGD
                      ? g
                      : mean[i] / (1 - Math.pow(0.9, step)) / (root + 1e-8));
        }
        trainer.step(Fixtures.ORDER, 4 * step, 4);
        assertThat(Fixtures.doubles(trainer.parameters())).containsExactly(weights, within(3e-7));
      }
    }
  }

  @ParameterizedTest
  @MethodSource(PROBLEMS)
  void zeroSigmaEqualsNoNoiseBitForBit(Problem problem) {
    float[] clean = trained(problem, Noise.NONE);
    for (Method method : List.of(Method.NSGD, Method.ENSGD)) {
      assertThat(
              trained(
                  problem,
                  new Noise(method, 0, 3, "sqgrad", Normalization.MEAN, ConvNoise.SHARED, true)))
          .isEqualTo(clean);
      assertThat(trained(problem, Fixtures.noise(method, 3, "sqgrad", ConvNoise.SHARED)))
          .isNotEqualTo(clean);
    }
  }

  @ParameterizedTest
  @MethodSource(PROBLEMS)
  void evaluationUsesTheCleanWeights(Problem problem) {
    TrainerState state;
    try (Trainer trainer =
        new VectorEngine().open(problem.spec(Noise.NONE), problem.examples(), 1)) {
      Fixtures.train(trainer, 0, 150);
      state = trainer.state();
    }
    double[] parameters = Fixtures.doubles(state.arrays().get(TrainerState.PARAMETERS));
    int[] all = IntStream.range(0, Fixtures.COUNT).toArray();
    ReferenceNetwork clean =
        new ReferenceNetwork(
            problem.spec(Noise.NONE), problem.examples(), all, 0, new double[parameters.length]);
    int[] expected =
        Arrays.stream(clean.outputs(parameters, 0, false))
            .mapToInt(VectorTrainerTest::largestAt)
            .toArray();
    assertThat(Arrays.stream(expected).distinct()).hasSizeGreaterThan(1);

    for (Method method : List.of(Method.NSGD, Method.ENSGD)) {
      for (ConvNoise conv : ConvNoise.values()) {
        Noise loud = new Noise(method, 5, 2, "isotropic", Normalization.MEAN, conv, true);
        try (Trainer trainer = new VectorEngine().open(problem.spec(loud), problem.examples(), 1)) {
          Fixtures.train(trainer, 0, 1);
          trainer.restore(state);
          assertThat(Likeliest.classes(trainer, problem.examples())).isEqualTo(expected);
        }
      }
    }
  }

  @Test
  void batchNormEvaluatesWithItsRunningValues() {
    Problem problem = Fixtures.normalized();
    try (Trainer trainer =
        new VectorEngine()
            .open(
                problem.spec(
                    Fixtures.authors(Method.ENSGD, 1, "isotropic", ConvNoise.PER_POSITION)),
                problem.examples(),
                1)) {
      Fixtures.train(trainer, 0, 20);
      double[] parameters = Fixtures.doubles(trainer.parameters());
      ReferenceNetwork clean =
          new ReferenceNetwork(
              problem.spec(Noise.NONE),
              problem.examples(),
              IntStream.range(0, Fixtures.COUNT).toArray(),
              0,
              new double[parameters.length]);
      double[] expected =
          Arrays.stream(clean.outputs(parameters, 0, false))
              .flatMapToDouble(Arrays::stream)
              .toArray();
      assertThat(Fixtures.doubles(trainer.outputs(problem.examples())))
          .containsExactly(expected, within(2e-5));
    }
  }

  @Test
  void overflowShowsInTheLoss() {
    Problem problem = Fixtures.table();
    TrainingSpec spec =
        new TrainingSpec(
            problem.network(), Noise.NONE, new Optimizer(Optimizer.Kind.SGD, 1e30, 0), 19, 1);
    try (Trainer trainer = new VectorEngine().open(spec, problem.examples(), 1)) {
      assertThat(trainer.step(Fixtures.ORDER, 0, 19)).isFinite();
      assertThat(trainer.step(Fixtures.ORDER, 0, 19)).isNotFinite();
    }
  }

  @Test
  void decayingMomentsNeverBecomeDenormal() {
    Problem problem = new Problem("text", Fixtures.sparse(40), List.of());
    try (Trainer trainer =
        new VectorEngine().open(problem.spec(Noise.NONE), problem.examples(), 1)) {
      Fixtures.train(trainer, 0, 3);
      // Example 0 has no words, so from here every word's mean shrinks by 0.9 a step.
      for (int step = 0; step < 850; step++) {
        trainer.step(Fixtures.ORDER, 0, 1);
      }
      assertThat(Arrays.copyOf(trainer.state().arrays().get(TrainerState.ADAM_MEAN), 120))
          .containsOnly(0f);
    }
  }

  @Test
  void refusesModelsPastItsLimitsWithoutAllocatingThem() {
    Problem wide =
        new Problem(
            "wide",
            Fixtures.floats(Shape.flat(9)),
            List.of(new Layer.Dense(30_000), new Layer.Dense(30_000)));
    assertThatThrownBy(() -> new VectorEngine().check(wide.spec(Noise.NONE), wide.examples()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("more than 8 GB");
    Problem padded =
        new Problem(
            "padded",
            Fixtures.pixels(new Shape(1, 4, 4)),
            List.of(new Layer.Conv(1, 1, 3000), new Layer.Pool(6000)));
    assertThatThrownBy(() -> new VectorEngine().check(padded.spec(Noise.NONE), padded.examples()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("limit of 8 million");
  }

  private static float[] trained(Problem problem, Noise noise) {
    try (Trainer trainer = new VectorEngine().open(problem.spec(noise), problem.examples(), 1)) {
      Fixtures.train(trainer, 0, 7);
      return trainer.parameters();
    }
  }

  private static int largestAt(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((a, b) -> values[b] > values[a] ? b : a)
        .orElseThrow();
  }
}
