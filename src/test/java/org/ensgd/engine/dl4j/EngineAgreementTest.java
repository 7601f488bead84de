package org.ensgd.engine.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Noise.Normalization;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Parameterization;
import org.ensgd.model.Parameterizations;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.testing.Likeliest;
import org.ensgd.testing.Tensors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Two engines that share no arithmetic take the same ten steps. */
class EngineAgreementTest {

  private static final int STEPS = 10;
  private static final Optimizer SGD_WITH_DECAY = new Optimizer(Optimizer.Kind.SGD, 0.05, 0.01);
  private static final Optimizer ADAM_WITH_DECAY = new Optimizer(Optimizer.Kind.ADAM, 1e-3, 0.01);

  static List<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (Problems problem : List.of(Problems.IMAGES, Problems.TABLE, Problems.TEXT)) {
      for (Optimizer optimizer : List.of(Problems.ADAM, ADAM_WITH_DECAY, SGD_WITH_DECAY)) {
        cases.add(Arguments.of(problem, Noise.NONE, optimizer));
      }
      for (Method method : List.of(Method.NSGD, Method.ENSGD)) {
        for (String rule : Parameterizations.names()) {
          cases.add(Arguments.of(problem, Problems.noise(method, rule), Problems.ADAM));
        }
      }
      for (String rule : List.of("isotropic", "sqgrad")) {
        Noise constantScale =
            new Noise(Method.ENSGD, 0.05, 1, rule, Normalization.MEAN, ConvNoise.NONE, false);
        cases.add(Arguments.of(problem, constantScale, SGD_WITH_DECAY));
      }
    }
    for (Method method : List.of(Method.NSGD, Method.ENSGD)) {
      cases.add(onImages(method, 0.05, 3, "isotropic", Normalization.MEAN, ConvNoise.NONE));
      cases.add(onImages(method, 0.05, 1, "sqgrad", Normalization.MEAN, ConvNoise.PER_EXAMPLE));
      // Each σ is one at which the literal formula gives noise that matters and does not drown.
      cases.add(onImages(method, 0.2, 1, "moving", Normalization.LITERAL, ConvNoise.SHARED));
      cases.add(onImages(method, 0.5, 1, "sqgrad", Normalization.LITERAL, ConvNoise.SHARED));
      cases.add(onImages(method, 1e-6, 1, "invsqgrad", Normalization.LITERAL, ConvNoise.SHARED));
    }
    cases.add(
        onImages(Method.ENSGD, 0.05, 2, "isotropic", Normalization.MEAN, ConvNoise.PER_EXAMPLE));
    cases.add(Arguments.of(Problems.NORMALIZED, Noise.NONE, SGD_WITH_DECAY));
    for (String rule : Parameterizations.names()) {
      cases.add(
          Arguments.of(
              Problems.NORMALIZED,
              new Noise(
                  Method.ENSGD, 0.03, 2, rule, Normalization.AUTHORS, ConvNoise.PER_POSITION, true),
              ADAM_WITH_DECAY));
      cases.add(
          Arguments.of(
              Problems.NORMALIZED,
              new Noise(Method.NSGD, 0.03, 1, rule, Normalization.AUTHORS, ConvNoise.SHARED, true),
              ADAM_WITH_DECAY));
    }
    cases.add(
        Arguments.of(
            Problems.REGRESSION, Problems.noise(Method.ENSGD, "isotropic"), Problems.ADAM));
    cases.add(
        Arguments.of(Problems.WEIGHTED, Problems.noise(Method.ENSGD, "isotropic"), Problems.ADAM));
    Noise perPosition =
        new Noise(
            Method.ENSGD, 0.03, 1, "isotropic", Normalization.MEAN, ConvNoise.PER_POSITION, true);
    cases.add(
        Arguments.of(
            Problems.RESIDUAL, perPosition, new Optimizer(Optimizer.Kind.SGD, 0.02, 0.01, 0.9)));
    cases.add(
        Arguments.of(
            Problems.POOLED,
            Problems.noise(Method.NSGD, "isotropic"),
            new Optimizer(Optimizer.Kind.ADAMW, 0.002, 0.5)));
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("slow")
  void enginesAgree(Problems problem, Noise noise, Optimizer optimizer) {
    TrainingSpec spec = problem.spec(noise, optimizer);
    int[] order = Problems.order();
    try (Trainer vector = new VectorEngine().open(spec, problem.examples, 1);
        Trainer dl4j = new Dl4jEngine().open(spec, problem.examples, 1)) {
      for (int step = 0; step < STEPS; step++) {
        int from = Problems.from(step);
        int count = problem == Problems.NORMALIZED && step == 7 ? 1 : Problems.count(step);
        StepTrace expected = vector.trace(order, from, count);
        StepTrace actual = dl4j.trace(order, from, count);
        Tensors.assertClose("logits in step " + step, actual.logits(), expected.logits());
        Tensors.assertEachClose(
            "gradient in step " + step, spec.network(), actual.gradient(), expected.gradient());
        assertThat(dl4j.step(order, from, count))
            .as("loss in step %s", step)
            .isCloseTo(vector.step(order, from, count), withinPercentage(100 * Tensors.TOLERANCE));
      }
      Tensors.assertEachClose(
          "final parameters", spec.network(), dl4j.parameters(), vector.parameters());
      Tensors.assertClose(
          "outputs", dl4j.outputs(problem.examples), vector.outputs(problem.examples));
      assertThat(Likeliest.classes(dl4j, problem.examples))
          .isEqualTo(Likeliest.classes(vector, problem.examples));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NSGD", "ENSGD"})
  void enginesAgreeOnAPluggedInRule(Method method, @TempDir Path jar) throws IOException {
    Path services = Files.createDirectories(jar.resolve("META-INF/services"));
    Files.writeString(services.resolve(Parameterization.class.getName()), Travel.class.getName());
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader withPlugin = new URLClassLoader(new URL[] {jar.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(withPlugin);
      enginesAgree(Problems.IMAGES, Problems.noise(method, "travel"), Problems.ADAM);
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  /** Scales by the summed size of the gradients and, to expose the order, by the position. */
  public static final class Travel implements Parameterization {
    @Override
    public String name() {
      return "travel";
    }

    @Override
    public int historySlots() {
      return 1;
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      for (int i = 0; i < gradient.length; i++) {
        history[0][i] += Math.abs(gradient[i]);
      }
    }

    @Override
    public boolean rawScales(long steps, float[][] history, float[] scales) {
      for (int i = 0; i < scales.length; i++) {
        scales[i] = history[0][i] * (i % 7);
      }
      return steps >= 3;
    }
  }

  private static Arguments onImages(
      Method method,
      double sigma,
      int samples,
      String rule,
      Normalization normalization,
      ConvNoise convNoise) {
    Noise noise = new Noise(method, sigma, samples, rule, normalization, convNoise, true);
    return Arguments.of(Problems.IMAGES, noise, Problems.ADAM);
  }
}
