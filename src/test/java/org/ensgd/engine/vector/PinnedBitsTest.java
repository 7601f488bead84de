package org.ensgd.engine.vector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.model.Layer;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.objective.network.WeightsHash;
import org.ensgd.testing.Likeliest;
import org.junit.jupiter.api.Test;

/**
 * Stored trials keep their bits. Each line of pinned-bits.txt was printed by the first release that
 * could train it: add lines, but never change one while the numerics version stands.
 */
class PinnedBitsTest {
  private static final int STEPS = 8;

  @Test
  void weightsMomentsLossesAndPredictionsAreThoseOfEarlierReleases() throws IOException {
    assertThat(new VectorEngine().numericsVersion()).isEqualTo(1);
    try (InputStream pinned = getClass().getResourceAsStream("pinned-bits.txt")) {
      assertThat(lines())
          .containsExactlyElementsOf(new String(pinned.readAllBytes(), UTF_8).lines().toList());
    }
  }

  public static void main(String[] arguments) {
    lines().forEach(System.out::println);
  }

  private static List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (Problem problem : problems()) {
      for (Noise noise : Fixtures.noises(problem)) {
        lines.add(line(problem, noise, Fixtures.ADAM));
      }
      Noise noisy = Fixtures.noise(Noise.Method.ENSGD, 2, "sqgrad", Noise.ConvNoise.SHARED);
      for (Optimizer.Kind kind : List.of(Optimizer.Kind.ADAM, Optimizer.Kind.SGD)) {
        lines.add(line(problem, noisy, new Optimizer(kind, 0.01, 0.02)));
      }
    }
    for (Problem problem : List.of(Fixtures.normalized(), Fixtures.text())) {
      Fixtures.authorsNoises(problem)
          .forEach(noise -> lines.add(line(problem, noise, Fixtures.ADAM)));
    }
    return lines;
  }

  private static List<Problem> problems() {
    List<Problem> problems = new ArrayList<>(Fixtures.problems());
    problems.add(
        new Problem(
            "pools",
            Fixtures.pixels(new Shape(5, 25, 27)),
            List.of(
                new Layer.Pool(2),
                new Layer.Conv(2, 2, 1),
                new Layer.Pool(3),
                new Layer.Pool(2),
                new Layer.Dense(170))));
    problems.add(
        new Problem(
            "unpooled",
            Fixtures.floats(new Shape(3, 6, 5)),
            List.of(new Layer.Conv(17, 3, 2), new Layer.Conv(4, 4, 0))));
    problems.add(new Problem("linear", Fixtures.pixels(new Shape(1, 5, 7)), List.of()));
    problems.add(new Problem("linear-text", Fixtures.sparse(70), List.of()));
    return problems;
  }

  private static String line(Problem problem, Noise noise, Optimizer optimizer) {
    TrainingSpec spec = new TrainingSpec(problem.network(), noise, optimizer, 19, 11);
    try (Trainer trainer = new VectorEngine().open(spec, problem.examples(), 1)) {
      Fixtures.train(trainer, 0, STEPS);
      StringBuilder rest = new StringBuilder();
      rest.append(Double.doubleToLongBits(trainer.step(Fixtures.ORDER, 38, 7)));
      rest.append(Arrays.toString(Likeliest.classes(trainer, problem.examples())));
      new TreeMap<>(trainer.state().arrays())
          .forEach((name, array) -> rest.append(name).append(WeightsHash.of(array)));
      return "%s %s %s s=%s %s %s %s %s %s"
          .formatted(
              problem,
              optimizer.kind(),
              noise.method(),
              noise.samples(),
              noise.parameterization(),
              noise.normalization(),
              noise.convNoise(),
              WeightsHash.of(trainer.parameters()).substring(0, 12),
              DigestUtils.sha256Hex(rest.toString()).substring(0, 8));
    }
  }
}
