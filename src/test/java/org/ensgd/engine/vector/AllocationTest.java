package org.ensgd.engine.vector;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.ensgd.engine.vector.Fixtures.Problem;
import org.ensgd.model.Noise;
import org.ensgd.model.Noise.ConvNoise;
import org.ensgd.model.Noise.Method;
import org.ensgd.model.Trainer;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A vector that the JIT fails to keep in a register shows up here as an allocation. */
class AllocationTest {
  @Test
  @Tag("slow")
  void compiledStepsAllocateNothing() {
    Program.Result result =
        Program.java(
                "--add-modules=jdk.incubator.vector",
                "-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0",
                "-Xbatch",
                "-cp",
                System.getProperty("java.class.path"),
                AllocationTest.class.getName())
            .succeed();

    assertThat(result.out().lines()).hasSize(9).containsOnly("0");
  }

  /** Prints the bytes that a hundred steps allocate once the JIT is done, for several trials. */
  public static void main(String[] arguments) {
    measure(Fixtures.images(), Fixtures.noise(Method.ENSGD, 2, "isotropic", ConvNoise.NONE));
    measure(Fixtures.images(), Fixtures.noise(Method.ENSGD, 1, "moving", ConvNoise.PER_EXAMPLE));
    measure(Fixtures.images(), Fixtures.noise(Method.NSGD, 1, "sqgrad", ConvNoise.SHARED));
    measure(Fixtures.text(), Fixtures.noise(Method.ENSGD, 1, "invsqgrad", ConvNoise.NONE));
    for (String rule : List.of("isotropic", "moving", "sqgrad")) {
      measure(
          Fixtures.normalized(), Fixtures.authors(Method.ENSGD, 1, rule, ConvNoise.PER_POSITION));
    }
    measure(Fixtures.residual(), Noise.NONE);
    measure(Fixtures.embedded(false), Noise.NONE);
  }

  private static void measure(Problem problem, Noise noise) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Trainer trainer = new VectorEngine().open(problem.spec(noise), problem.examples(), 1)) {
      long bytes = -1;
      for (int attempt = 0; attempt < 200 && bytes != 0; attempt++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        Fixtures.train(trainer, 0, 100);
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
      }
      System.out.println(bytes);
    }
  }
}
