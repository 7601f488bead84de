package org.ensgd.engine.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Layer;
import org.ensgd.model.Loss;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Schedule;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.ensgd.testing.Likeliest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Dl4jEngineTest {
  private final Dl4jEngine engine = new Dl4jEngine();

  @Test
  void learnsASeparableTable() {
    Optimizer quick = new Optimizer(Optimizer.Kind.ADAM, 0.02, 0);
    TrainingSpec spec = Problems.TABLE.spec(Problems.noise(Noise.Method.ENSGD, "isotropic"), quick);
    try (Trainer trainer = engine.open(spec, Problems.TABLE.examples, 1)) {
      int[] labels =
          IntStream.range(0, Problems.COUNT).map(Problems.TABLE.examples::label).toArray();
      assertThat(Likeliest.classes(trainer, Problems.TABLE.examples)).isNotEqualTo(labels);
      train(trainer, 0, 30);
      assertThat(Likeliest.classes(trainer, Problems.TABLE.examples)).isEqualTo(labels);
    }
  }

  /** With bias correction, Adam's first step is the learning rate times g / (|g| + ε). */
  @Test
  void takesAdamsFirstStep() {
    TrainingSpec spec = Problems.IMAGES.spec(Noise.NONE, Problems.ADAM);
    try (Trainer trainer = engine.open(spec, Problems.IMAGES.examples, 1)) {
      float[] before = trainer.parameters();
      float[] gradient = trainer.trace(Problems.order(), 0, Problems.BATCH).gradient();
      train(trainer, 0, 1);
      float[] after = trainer.parameters();
      for (int i = 0; i < after.length; i++) {
        double step = 1e-3 * gradient[i] / (Math.abs(gradient[i]) + 1e-8);
        assertThat((double) before[i] - after[i]).isCloseTo(step, within(1e-7));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"isotropic", "moving", "invsqgrad"})
  void aRestoredTrainerEndsWithTheSameBits(String parameterization) {
    TrainingSpec spec =
        Problems.IMAGES.spec(Problems.noise(Noise.Method.ENSGD, parameterization), Problems.ADAM);
    try (Trainer unbroken = engine.open(spec, Problems.IMAGES.examples, 1);
        Trainer restored = engine.open(spec, Problems.IMAGES.examples, 2)) {
      train(unbroken, 0, 6);
      TrainerState state = unbroken.state();
      Likeliest.classes(unbroken, Problems.IMAGES.examples);
      train(unbroken, 6, 9);
      restored.restore(state);
      train(restored, 6, 9);

      assertThat(restored.parameters()).containsExactly(unbroken.parameters());
    }
  }

  @Test
  void aRunawayLearningRateGivesALossThatIsNotFinite() {
    TrainingSpec spec = Problems.TABLE.spec(Noise.NONE, new Optimizer(Optimizer.Kind.SGD, 1e20, 0));
    try (Trainer trainer = engine.open(spec, Problems.TABLE.examples, 1)) {
      train(trainer, 0, 3);

      assertThat(trainer.step(Problems.order(), 0, Problems.BATCH)).isNotFinite();
    }
  }

  @Test
  void refusesABatchThatItCannotHold() {
    Examples images = Problems.images(new Shape(1, 300, 300));
    Network wide =
        Network.of(images.shape(), List.of(new Layer.Conv(1, 21, 10), new Layer.Pool(100)), 3);
    TrainingSpec spec = new TrainingSpec(wide, Noise.NONE, Problems.ADAM, 32, 0);

    // 2²⁹ values hold thirteen examples of 300² patches with 21² values each.
    assertThatThrownBy(() -> engine.check(spec, images))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("batch_size of 32 in layer 1")
        .hasMessageContaining("at most 13");
  }

  private static void train(Trainer trainer, int firstStep, int endStep) {
    for (int step = firstStep; step < endStep; step++) {
      trainer.step(Problems.order(), Problems.from(step), Problems.count(step));
    }
  }

  @Test
  void refusesByNameWhatDl4jLacks() {
    Map.of(
            "sam_rho",
            new Regularizers(0, 0.05, Augmentation.NONE),
            "augment",
            new Regularizers(0, 0, Augmentation.FLIP))
        .forEach(
            (name, regularizers) -> {
              TrainingSpec spec =
                  new TrainingSpec(
                      Problems.IMAGES.network,
                      Loss.CROSS_ENTROPY,
                      Noise.NONE,
                      Problems.ADAM,
                      Schedule.CONSTANT,
                      regularizers,
                      8,
                      0);
              assertThatThrownBy(() -> new Dl4jEngine().check(spec, Problems.IMAGES.examples))
                  .hasMessageContaining("has no " + name);
            });
    TrainingSpec perExample =
        Problems.NORMALIZED.spec(
            new Noise(
                Noise.Method.ENSGD,
                0.1,
                1,
                "isotropic",
                Noise.Normalization.MEAN,
                Noise.ConvNoise.PER_EXAMPLE,
                true),
            Problems.ADAM);
    assertThatThrownBy(() -> new Dl4jEngine().check(perExample, Problems.NORMALIZED.examples))
        .hasMessageContaining("batchnorm");
  }
}
