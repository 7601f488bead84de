package org.ensgd.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code format: spark}. */
class SparkSourcesTest extends DataFixture {
  private static SparkSession spark;

  @BeforeAll
  static void startSpark(@TempDir Path warehouse) {
    spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.warehouse.dir", warehouse.toString())
            .getOrCreate();
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  private PreparedData viaSpark(Map<String, Object> setting) {
    return loader()
        .withSpark(() -> spark)
        .load(new DataRequest(DataSource.of(setting, folder.toString()), 0));
  }

  @Test
  void orcAndACatalogTableGiveTheExamplesOfTheCsvFile() throws IOException {
    unpackSaved();
    String expected = load("csv", "table.csv", "label", "label").contentHash();
    spark
        .read()
        .parquet(folder.resolve("int96.parquet").toString())
        .write()
        .orc(folder.resolve("orc").toString());
    spark.sql("CREATE TABLE visits USING orc LOCATION '" + folder.resolve("orc") + "'");
    assertThat(
            viaSpark(Map.of("format", "spark", "table", "visits", "label", "label")).contentHash())
        .isEqualTo(expected);
    Files.move(folder.resolve("orc"), folder.resolve("my [1] orc"));
    assertThat(
            viaSpark(Map.of("source", "orc", "train", "my [1] orc", "label", "label"))
                .contentHash())
        .isEqualTo(expected);
    assertRefused(() -> whole("my [1] orc"), "ORC", "format: spark, source: orc");
  }

  /** Spark reads the largest file first. */
  @Test
  void rowsComeInTheOrderOfTheirFiles() {
    csv("t/a.csv", "x,label", 4, row -> row * 0.5 + ",c" + row % 2);
    csv("t/b.csv", "x,label", 20, row -> row * 0.3 + ",c" + row % 2);
    Map<String, Object> setting =
        Map.of("source", "csv", "train", "t", "label", "label", "options", Map.of("header", true));
    assertThat(viaSpark(setting).contentHash())
        .isEqualTo(load("csv", "t", "label", "label").contentHash());
  }

  @Test
  void failuresNameTheWayOut() {
    assertRefused(
        () -> viaSpark(Map.of("source", "delta", "train", "t", "label", "y")),
        "'delta'",
        "--packages");
    assertRefused(() -> viaSpark(Map.of("table", "absent", "label", "y")), "absent", "'table'");
    assertRefused(
        () -> viaSpark(Map.of("source", "orc", "train", "gone", "label", "y")), "gone", "'train'");
  }
}
