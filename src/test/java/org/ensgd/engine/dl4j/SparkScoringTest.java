package org.ensgd.engine.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Trainer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SparkScoringTest {
  private static JavaSparkContext spark;

  /** More task threads than DL4J Spark's default of four workers. */
  @BeforeAll
  static void startSparkWithKryo() {
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setMaster("local[6]")
                .setAppName("scoring")
                .set("spark.ui.enabled", "false")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void predictsAsTheVectorEngineDoes(Problems problem) {
    assertSamePredictions(problem, problem.examples);
  }

  @Test
  void keepsTheRowOrderAcrossTasksAndALastBatchOfOne() {
    Random random = new Random(5);
    float[][] rows = new float[64 * 20 + 1][7];
    for (float[] row : rows) {
      IntStream.range(0, row.length).forEach(i -> row[i] = 5 * random.nextFloat());
    }
    assertSamePredictions(
        Problems.TABLE, new FloatExamples(Shape.flat(7), rows, new int[rows.length]));
  }

  private static void assertSamePredictions(Problems problem, Examples examples) {
    Optimizer quick = new Optimizer(Optimizer.Kind.ADAM, 0.02, 0);
    try (Trainer trainer =
        new VectorEngine().open(problem.spec(Noise.NONE, quick), problem.examples, 1)) {
      for (int step = 0; step < 60; step++) {
        trainer.step(Problems.order(), Problems.from(step), Problems.count(step));
      }

      float[] outputs =
          SparkScoring.outputs(spark, problem.network, trainer.parameters(), examples);

      assertThat(
              IntStream.range(0, outputs.length)
                  .mapToLong(i -> Math.round(100 * outputs[i]))
                  .distinct())
          .as("outputs that tell rows apart")
          .hasSizeGreaterThan(5);
      assertThat(outputs).containsExactly(trainer.outputs(examples), within(1e-3f));
    }
  }
}
