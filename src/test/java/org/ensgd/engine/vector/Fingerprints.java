package org.ensgd.engine.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.model.Layer;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;
import org.ensgd.testing.Likeliest;

/** Trains a few networks that together use every kernel, and prints digests of the outcome. */
public final class Fingerprints {
  private Fingerprints() {}

  public static void main(String[] arguments) {
    System.out.println(Kernels.fastest(new Arena()).name());
    of(new VectorEngine()).forEach(System.out::println);
  }

  /** Long enough that the interpreter and both compilers each do some of the steps. */
  static List<String> of(VectorEngine engine) {
    Problem oddPools =
        new Problem(
            "odd pools",
            Fixtures.pixels(new Shape(5, 14, 13)),
            List.of(
                new Layer.Conv(2, 2, 1),
                new Layer.Pool(3),
                new Layer.Pool(2),
                new Layer.Dense(170)));
    List<String> lines = new ArrayList<>();
    lines.add(
        of(
            engine,
            Fixtures.images(),
            Fixtures.noise(Method.ENSGD, 1, "moving", ConvNoise.PER_EXAMPLE)));
    lines.add(
        of(
            engine,
            Fixtures.images(),
            Fixtures.noise(Method.ENSGD, 2, "isotropic", ConvNoise.NONE)));
    lines.add(of(engine, oddPools, Fixtures.noise(Method.NSGD, 1, "sqgrad", ConvNoise.SHARED)));
    lines.add(
        of(engine, Fixtures.text(), Fixtures.noise(Method.ENSGD, 1, "invsqgrad", ConvNoise.NONE)));
    for (String rule : List.of("moving", "invsqgrad")) {
      lines.add(
          of(
              engine,
              Fixtures.normalized(),
              Fixtures.normalized()
                  .spec(Fixtures.authors(Method.ENSGD, 1, rule, ConvNoise.PER_POSITION)),
              15));
    }
    lines.add(
        of(
            engine,
            Fixtures.embedded(false),
            Fixtures.noise(Method.ENSGD, 1, "isotropic", ConvNoise.NONE)));
    Problem residual = Fixtures.residual();
    lines.add(
        of(
            engine,
            residual,
            Fixtures.withEverything(
                residual, Noise.NONE, new Optimizer(Optimizer.Kind.SGD, 0.01, 0.01, 0.9), 19),
            8));
    return lines;
  }

  private static String of(VectorEngine engine, Problem problem, Noise noise) {
    return of(engine, problem, problem.spec(noise), 60);
  }

  private static String of(VectorEngine engine, Problem problem, TrainingSpec spec, int steps) {
    try (Trainer trainer = engine.open(spec, problem.examples(), 1)) {
      Fixtures.train(trainer, 0, steps);
      return problem
          + " "
          + trainer.step(Fixtures.ORDER, 0, 19)
          + " "
          + Arrays.hashCode(trainer.parameters())
          + " "
          + Arrays.hashCode(Likeliest.classes(trainer, problem.examples()));
    }
  }
}
