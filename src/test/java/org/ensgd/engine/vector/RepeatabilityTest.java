package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Optimizer;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;
import org.ensgd.model.TrainingSpec;
import org.ensgd.objective.network.ModelText;
import org.ensgd.testing.Likeliest;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The same trial gives the same bits, wherever and however it runs. */
class RepeatabilityTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector";
  private static final List<String> PORTABLE = Fingerprints.of(new VectorEngine(Kernels::portable));

  @ParameterizedTest
  @MethodSource("org.ensgd.engine.vector.Fixtures#everyNoise")
  @Tag("slow")
  void kernelsThreadsAndRestartsChangeNothing(Problem problem, Noise noise) {
    assertNothingChanges(problem, problem.spec(noise));
  }

  @ParameterizedTest
  @EnumSource(Optimizer.Kind.class)
  void norDoTheyWithEveryRivalOfNoise(Optimizer.Kind kind) {
    Noise noise = Fixtures.authors(Method.ENSGD, 3, "sqgrad", ConvNoise.PER_POSITION);
    for (Problem problem : List.of(Fixtures.residual(), Fixtures.text())) {
      assertNothingChanges(
          problem,
          Fixtures.withEverything(
              problem,
              noise,
              new Optimizer(kind, 0.01, 0.1, kind == Optimizer.Kind.SGD ? 0.9 : 0),
              19));
    }
  }

  /** With seven draws, threads run unequal numbers of them, and each runs more than one. */
  @ParameterizedTest
  @MethodSource("noisyTrunks")
  void drawsThatRunSideBySideGiveTheSameStep(Problem problem, Noise noise) {
    StepTrace alone = thirdStep(problem, noise, 1);

    for (int threads : new int[] {2, 3}) {
      assertThat(thirdStep(problem, noise, threads)).usingRecursiveComparison().isEqualTo(alone);
    }
  }

  static Stream<Arguments> noisyTrunks() {
    Problem embedded = Fixtures.embedded(false);
    Problem dropped =
        new Problem(
            "embedded, with dropout",
            embedded.examples(),
            embedded.fields(),
            ModelText.layers("embed 3 bins 7, scale, dropout 0.2, dense 17"));
    return Stream.of(
        arguments(
            Fixtures.normalized(), sevenDraws(Method.ENSGD, "isotropic", ConvNoise.PER_POSITION)),
        arguments(Fixtures.residual(), sevenDraws(Method.ENSGD, "sqgrad", ConvNoise.PER_POSITION)),
        arguments(Fixtures.images(), sevenDraws(Method.ENSGD, "moving", ConvNoise.PER_EXAMPLE)),
        arguments(Fixtures.normalized(), sevenDraws(Method.NSGD, "isotropic", ConvNoise.SHARED)),
        arguments(dropped, sevenDraws(Method.ENSGD, "isotropic", ConvNoise.NONE)));
  }

  private static Noise sevenDraws(Method method, String parameterization, ConvNoise conv) {
    return Fixtures.authors(method, 7, parameterization, conv);
  }

  private static StepTrace thirdStep(Problem problem, Noise noise, int threads) {
    try (Trainer trainer =
        new VectorEngine().open(problem.spec(noise), problem.examples(), threads)) {
      Fixtures.train(trainer, 0, 2);
      return trainer.trace(Fixtures.ORDER, 0, 19);
    }
  }

  private static void assertNothingChanges(Problem problem, TrainingSpec spec) {
    TrainerState halfway;
    try (Trainer first = new VectorEngine().open(spec, problem.examples(), 3)) {
      Fixtures.train(first, 0, 6);
      Likeliest.classes(first, problem.examples());
      halfway = first.state();
    }
    try (Trainer unbroken = new VectorEngine(Kernels::portable).open(spec, problem.examples(), 1);
        Trainer resumed = new VectorEngine().open(spec, problem.examples(), 1)) {
      Fixtures.train(unbroken, 0, 8);
      resumed.restore(halfway);
      Fixtures.train(resumed, 6, 8);

      assertThat(resumed.state()).usingRecursiveComparison().isEqualTo(unbroken.state());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 8, 16})
  @Tag("slow")
  void everyVectorWidthGivesThePortableBits(int lanes) {
    int widest = Integer.parseInt(Kernels.fastest(new Arena()).name().replace("vector-", ""));
    assumeTrue(lanes <= widest, "this processor has fewer lanes");

    assertFingerprints("vector-" + lanes, Program.java(MODULE, "-XX:MaxVectorSize=" + 4 * lanes));
  }

  /** Without C2 the Vector API runs its own Java code, as it does early in every trial. */
  @Test
  @Tag("slow")
  void uncompiledVectorsGiveTheSameBits() {
    assertFingerprints(
        Kernels.fastest(new Arena()).name(), Program.java(MODULE, "-XX:TieredStopAtLevel=1"));
  }

  @Test
  @Tag("slow")
  void anotherJdkGivesTheSameBits() {
    String home = System.getenv("ENSGD_OTHER_JDK");
    assumeTrue(home != null, "ENSGD_OTHER_JDK names no second JDK");

    assertFingerprints(
        Kernels.fastest(new Arena()).name(), new Program(Path.of(home, "bin", "java"), MODULE));
  }

  @Test
  void withoutTheVectorModuleItNamesTheFlagAndGivesTheSameBits() {
    assertThat(assertFingerprints("portable", Program.java()).err()).containsOnlyOnce(MODULE);
  }

  private static Program.Result assertFingerprints(String kernel, Program java) {
    Program.Result result =
        java.with("-cp", System.getProperty("java.class.path"), Fingerprints.class.getName())
            .succeed();
    List<String> lines = result.out().lines().toList();
    assertThat(lines.get(0)).isEqualTo(kernel);
    assertThat(lines.subList(1, lines.size()))
        .isEqualTo(PORTABLE)
        .noneMatch(line -> line.contains("NaN"));
    return result;
  }
}
