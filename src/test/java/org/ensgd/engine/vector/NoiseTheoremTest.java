package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A network of one dense layer shows its pre-activations as its logits. */
class NoiseTheoremTest {
  private static final int DRAWS = 4000;
  private static final int UNITS = 2;

  /** The first two are equal, so that only their noise tells them apart. */
  private static final float[][] INPUTS = {{2, -1, 0.5f}, {2, -1, 0.5f}, {0, 0.25f, -3}};

  private static final FloatExamples EXAMPLES =
      new FloatExamples(Shape.flat(3), INPUTS, new int[] {0, 0, 1});
  private static final int[] ORDER = {0, 1, 2};
  private static final int OUTPUTS = INPUTS.length * UNITS;

  @ParameterizedTest
  @ValueSource(strings = {"isotropic", "sqgrad", "invsqgrad"})
  void ensgdMatchesDrawingOneMatrixPerExample(String parameterization) {
    TrainingSpec spec = spec(Method.ENSGD, parameterization);
    try (Trainer trainer = new VectorEngine().open(spec, EXAMPLES, 1)) {
      List<float[]> gradients = new ArrayList<>();
      gradients.add(trainer.trace(ORDER, 0, 3).gradient());
      trainer.step(ORDER, 0, 3);
      double[][] ours = preActivations(trainer);
      double[][] real =
          byRealMatrices(trainer.parameters(), ReferenceDeviations.after(spec, gradients));

      // Each bound is four standard errors.
      for (int output = 0; output < OUTPUTS; output++) {
        double variance = StatUtils.variance(real[output]);
        assertThat(StatUtils.mean(ours[output]))
            .isCloseTo(StatUtils.mean(real[output]), within(4 * Math.sqrt(2 * variance / DRAWS)));
        assertThat(StatUtils.variance(ours[output]) / variance)
            .isCloseTo(1, within(4 * Math.sqrt(4.0 / DRAWS)));
        assertThat(
                new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(ours[output], real[output]))
            .isLessThan(2.2 * Math.sqrt(2.0 / DRAWS));
        for (int other = 0; other < output; other++) {
          assertThat(new PearsonsCorrelation().correlation(ours[output], ours[other]))
              .isCloseTo(0, within(4 / Math.sqrt(DRAWS)));
        }
      }
    }
  }

  /** The output layer copies the convolution's outputs, which large biases keep above zero. */
  @ParameterizedTest
  @ValueSource(strings = {"isotropic", "sqgrad"})
  void eachPositionOfAConvolutionHasItsOwnDrawOfTheStatedVariance(String rule) {
    float[] image = {2, -1, 0.5f, 3, 0, -2};
    FloatExamples examples =
        new FloatExamples(new Shape(1, 2, 3), new float[][] {image}, new int[] {0});
    Network network = Network.of(examples.shape(), List.of(new Layer.Conv(1, 2, 0)), 2);
    Noise noise =
        new Noise(
            Method.NSGD, 0.1, 1, rule, Noise.Normalization.AUTHORS, ConvNoise.PER_POSITION, true);
    // Weights this large make the dense layer's own noise vanish.
    float gain = 1e6f;
    float[] parameters = {1, 2, 3, 4, 50, gain, 0, 0, gain, 0, 0};
    float[] v = {1, 2, 0, 5, 7, 1, 1, 1, 1, 1, 1};
    double[] shares =
        rule.equals("sqgrad") ? new double[] {0.5, 1, 0, 2.5} : new double[] {1, 1, 1, 1};
    double[][] outputs = new double[2][DRAWS];
    try (Trainer trainer =
        new VectorEngine()
            .open(
                new TrainingSpec(network, noise, new Optimizer(Optimizer.Kind.SGD, 1, 0), 1, 5),
                examples,
                1)) {
      for (int draw = 0; draw < DRAWS; draw++) {
        trainer.restore(
            new TrainerState(
                draw + 1, Map.of(TrainerState.PARAMETERS, parameters, TrainerState.history(0), v)));
        float[] logits = trainer.trace(new int[] {0}, 0, 1).logits();
        outputs[0][draw] = logits[0] / gain;
        outputs[1][draw] = logits[1] / gain;
      }
    }
    for (int x = 0; x < 2; x++) {
      double mean = 50;
      double variance = 0.01;
      for (int k = 0; k < 4; k++) {
        double pixel = image[k / 2 * 3 + k % 2 + x];
        mean += pixel * parameters[k];
        variance += pixel * pixel * 0.01 * shares[k];
      }
      assertThat(StatUtils.mean(outputs[x]))
          .isCloseTo(mean, within(4 * Math.sqrt(variance / DRAWS)));
      assertThat(StatUtils.variance(outputs[x]) / variance)
          .isCloseTo(1, within(4 * Math.sqrt(2.0 / DRAWS)));
    }
    assertThat(new PearsonsCorrelation().correlation(outputs[0], outputs[1]))
        .isCloseTo(0, within(4 / Math.sqrt(DRAWS)));
  }

  @Test
  void nsgdGivesTheWholeBatchOneDraw() {
    try (Trainer trainer = new VectorEngine().open(spec(Method.NSGD, "isotropic"), EXAMPLES, 1)) {
      double[][] ours = preActivations(trainer);

      assertThat(ours[0]).isEqualTo(ours[UNITS]);
      // σ²(‖x‖² + 1), and for two inputs the correlation (x·y + 1) / √((‖x‖² + 1)(‖y‖² + 1)).
      assertThat(StatUtils.variance(ours[0]) / (0.05 * 0.05 * 6.25))
          .isCloseTo(1, within(4 * Math.sqrt(2.0 / DRAWS)));
      assertThat(new PearsonsCorrelation().correlation(ours[0], ours[2 * UNITS]))
          .isCloseTo(-0.75 / Math.sqrt(6.25 * 10.0625), within(4 / Math.sqrt(DRAWS)));
    }
  }

  private static TrainingSpec spec(Method method, String parameterization) {
    Noise noise = Fixtures.noise(method, 1, parameterization, ConvNoise.NONE);
    return new TrainingSpec(
        Network.of(Shape.flat(3), List.of(), UNITS), noise, Fixtures.ADAM, 3, 5);
  }

  /** Returns [example and unit][draw]. Moving only the step counter gives fresh noise. */
  private static double[][] preActivations(Trainer trainer) {
    TrainerState state = trainer.state();
    double[][] values = new double[OUTPUTS][DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      trainer.restore(new TrainerState(draw + 1, state.arrays()));
      float[] logits = trainer.trace(ORDER, 0, 3).logits();
      for (int output = 0; output < OUTPUTS; output++) {
        values[output][draw] = logits[output];
      }
    }
    return values;
  }

  private static double[][] byRealMatrices(float[] parameters, double[] deviations) {
    Random random = new Random(9);
    double[][] values = new double[OUTPUTS][DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      for (int output = 0; output < OUTPUTS; output++) {
        float[] x = INPUTS[output / UNITS];
        for (int k = 0; k <= x.length; k++) {
          int index =
              k < x.length ? output % UNITS * x.length + k : UNITS * x.length + output % UNITS;
          double weight = parameters[index] + deviations[index] * random.nextGaussian();
          values[output][draw] += weight * (k < x.length ? x[k] : 1);
        }
      }
    }
    return values;
  }
}
