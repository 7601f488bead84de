package org.ensgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepApiTest {
  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @Test
  void aBuiltSweepAndItsFileAreTheSameTrials() throws IOException {
    String out = folder.resolve("50% of [my] {results}").toString();
    Path file = folder.resolve("sweep.yaml");
    Files.writeString(
        file,
        """
        base: {dataset: digits, epochs: 2, learning_rate: 5e-4, model: [{dense: 9}]}
        grid: {seed: [0, 1]}
        """);
    Sweep built =
        digits()
            .set("learning_rate", 0.0005)
            .set("model", List.of(Map.of("dense", 9)))
            .set("seed", 7)
            .vary("seed", List.of(0, 1))
            .build();

    List<Row> first = built.run(spark, out).trials().drop("sweeps").collectAsList();
    SweepResults again = Sweep.read(spark, file.toString()).run(spark, out);

    assertThat(first).extracting(row -> row.<Long>getAs("seed")).containsExactly(0L, 1L);
    assertThat(again.trials().drop("sweeps").collectAsList()).isEqualTo(first);
    assertThat(again.trials().first().<String>getAs("sweeps")).isEqualTo("digits\nsweep");
    assertThat(again.epochs().count()).isEqualTo(4);
    assertThat(SweepResults.open(spark, out).summary().first().<Integer>getAs("seeds"))
        .isEqualTo(2);
  }

  @Test
  @Tag("slow")
  void aFramesPartitionsChangeNoTrial() throws IOException {
    Dataset<Row> rows =
        spark
            .range(120)
            .selectExpr(
                "sin(id) as x",
                "if(id % 3 = 0, null, id % 5) as y",
                "sin(id) + cos(7 * id) > 0 as up");
    Function<Dataset<Row>, Sweep> on =
        frame -> Sweep.builder("frame").data(frame, "up").set("epochs", 1).build();
    String out = folder.toString();

    on.apply(rows).run(spark, out);
    SweepResults shuffled = on.apply(rows.select("up", "y", "x").repartition(5)).run(spark, out);
    assertThat(shuffled.trials().count()).isEqualTo(1);
    assertThat(on.apply(rows.limit(119)).run(spark, out).trials().count()).isEqualTo(2);
  }

  @Test
  void selectionRunsTheOtherSeedsOnlyForTheWinner() throws IOException {
    Sweep sweep =
        digits()
            .vary("learning_rate", List.of(1e-9, 1e-2))
            .vary("seed", List.of(0, 1))
            .select("learning_rate", Map.of("seed", 0))
            .build();

    SweepResults results = sweep.run(spark, folder.toString());

    assertThat(results.trials().where("seed = 1").collectAsList())
        .extracting(row -> row.<Double>getAs("learning_rate"))
        .containsExactly(1e-2);
  }

  @Test
  void aWrongSettingIsRefusedWhenTheSweepIsBuilt() {
    assertThatIllegalArgumentException()
        .isThrownBy(digits().set("sigmma", 0.1)::build)
        .withMessageContaining("did you mean 'sigma'");
    assertThatIllegalArgumentException()
        .isThrownBy(digits().vary("sigma", List.of(0.1, -1))::build)
        .withMessageContainingAll("sigma", "-1");
  }

  @Test
  void missingDataIsRefusedBeforeTheFolderIsMade() {
    Path out = folder.resolve("out");
    Sweep sweep = Sweep.builder("images").set("dataset", "cifar100").build();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> sweep.run(spark, out.toString(), folder.toString()))
        .withMessageContaining(folder.toString());
    assertThat(out).doesNotExist();
  }

  private static Sweep.Builder digits() {
    return Sweep.builder("digits").set("dataset", "digits").set("epochs", 2);
  }
}
