package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Schedule;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SparseUpdateTest {
  private static final int STEPS = 75;

  static Stream<Optimizer> optimizers() {
    return Stream.of(
        new Optimizer(Optimizer.Kind.ADAM, 0.003, 0.01),
        new Optimizer(Optimizer.Kind.ADAMW, 0.003, 0.1),
        new Optimizer(Optimizer.Kind.SGD, 0.03, 0.01, 0.9));
  }

  /** Asking for the weights after every step leaves no row behind, as a dense update does. */
  @ParameterizedTest
  @MethodSource("optimizers")
  void rowsThatCatchUpLateEndWithTheSameBits(Optimizer optimizer) {
    Fixtures.Problem words =
        new Fixtures.Problem("words", Fixtures.sparse(600), List.of(new Layer.Dense(20)));
    TrainingSpec spec =
        new TrainingSpec(
            words.network(),
            words.loss(),
            Fixtures.noise(Noise.Method.NSGD, 2, "isotropic", Noise.ConvNoise.NONE),
            optimizer,
            new Schedule(Schedule.Rate.COSINE, 3, Schedule.Fading.CONSTANT, STEPS),
            new Regularizers(0, 0, Augmentation.NONE),
            19,
            11);
    try (Trainer prompt = new VectorEngine().open(spec, words.examples(), 1);
        Trainer late = new VectorEngine().open(spec, words.examples(), 2)) {
      for (int step = 0; step < STEPS; step++) {
        Fixtures.train(prompt, step, step + 1);
        prompt.parameters();
      }
      Fixtures.train(late, 0, STEPS);

      assertThat(late.outputs(words.examples())).isEqualTo(prompt.outputs(words.examples()));
      assertThat(late.state().arrays())
          .usingRecursiveComparison()
          .isEqualTo(prompt.state().arrays());
    }
  }
}
