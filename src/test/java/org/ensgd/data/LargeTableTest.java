package org.ensgd.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.Location;
import org.ensgd.data.cache.PreparedCache;
import org.ensgd.data.cache.PreparedDataCodec;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.MappedExamples;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepReader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A table that is prepared on the disk must not differ from one that fits the heap. */
class LargeTableTest extends DataFixture {
  /** More than two slices, and no multiple of a block. */
  private static final int ROWS = 17_001;

  private static final HeapLimit TINY = new HeapLimit(1 << 20);
  private static final String HEADER = "id,x,whole,gappy,colour,day,price,y,label";

  private static String row(int row) {
    Random random = new Random(row * 7919L + 1);
    random.nextLong();
    return String.join(
        ",",
        Integer.toString(row),
        Double.toString(random.nextInt(2_000_000) / 1000.0 - 1000),
        Integer.toString(random.nextInt(40) - 20),
        row % 11 == 0 ? (row % 2 == 0 ? "" : "?") : Double.toString(random.nextGaussian()),
        List.of("red", "green", "\"light, blue\"", "").get(random.nextInt(4)),
        LocalDate.ofEpochDay(19_000 + random.nextInt(300)).toString(),
        "$" + random.nextInt(500),
        Double.toString(random.nextInt(10_000) / 8.0),
        row == 9000 ? "" : List.of("a", "b", "c").get(random.nextInt(3)));
  }

  private DataRequest table(String train, Object... more) {
    return new DataRequest(request("auto", train, more).source(), 0.1);
  }

  private DataLoader uncached(HeapLimit heap) {
    return new DataLoader(
        folder.toString(),
        HADOOP,
        new PreparedCache(folder.resolve(".cache"), Long.MAX_VALUE, 0),
        heap);
  }

  private PreparedData assertSameOnDisk(DataLoader roomy, DataLoader tight, DataRequest request) {
    PreparedData onHeap = roomy.load(request);
    PreparedData onDisk = tight.load(request);
    assertThat(onHeap.train()).isInstanceOf(FloatExamples.class);
    assertThat(onDisk.train()).isInstanceOf(MappedExamples.class);
    assertThat(onDisk.contentHash()).isEqualTo(onHeap.contentHash());
    assertThat(onDisk.preprocessing()).isEqualTo(onHeap.preprocessing());
    assertThat(onDisk.warnings()).isEqualTo(onHeap.warnings());
    return onDisk;
  }

  private PreparedData assertSameOnDisk(DataRequest request) {
    return assertSameOnDisk(uncached(HeapLimit.OF_THIS_JVM), uncached(TINY), request);
  }

  @ParameterizedTest
  @CsvSource({"label,classification", "y,regression"})
  void givesTheSameHashAndTheSameWeights(String label, String task) throws IOException {
    csv("t.csv", HEADER, ROWS, LargeTableTest::row);
    DataRequest request = table("t.csv", "label", label, "task", task);

    PreparedData onDisk = assertSameOnDisk(request);

    String yaml =
        "base: {dataset: {train: t.csv, label: %s, task: %s}, epochs: 1, model: dense 8}"
            .formatted(label, task);
    NetworkTrial onHeap =
        (NetworkTrial)
            PreparedSweep.of(
                    SweepReader.parse(yaml, "sweep.yaml", Location.ofLocal(folder), List.of()),
                    new DataCatalog(loader(), Location::of, warning -> {}))
                .needs(Map.of())
                .trials()
                .get(0);
    assertThat(DigitTrials.train(NetworkTrial.of(onHeap.settings(), onDisk)).finalWeightsSha256())
        .isNotNull()
        .isEqualTo(DigitTrials.train(onHeap).finalWeightsSha256());
    try (Stream<Path> left = Files.list(folder.resolve(".cache"))) {
      assertThat(left).noneMatch(file -> file.getFileName().toString().startsWith("ensgd-"));
    }
  }

  @Test
  void readsPackedEuropeanPartsWithATestFile() throws IOException {
    for (String name : List.of("parts/b.csv.gz", "parts/a.csv.gz", "test.csv.gz")) {
      String text =
          IntStream.range(0, 9000)
              .mapToObj(
                  row ->
                      "%s,%s;%s"
                          .formatted(
                              1 + row % 7, 100 + (row + name.hashCode() % 9 + 9) % 899, row % 2))
              .collect(joining("\r\n", "\uFEFFx;label\r\n", "\r\n0,5;1\r\n"));
      write(name, gzip(text.getBytes(UTF_8)));
    }
    assertSameOnDisk(table("parts", "label", "label", "test", "test.csv.gz"));
  }

  @Test
  @Tag("slow")
  void readsParquetJsonSparksSourcesAndFrames() throws IOException {
    csv("t.csv", HEADER, ROWS, LargeTableTest::row);
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", "2")
            .getOrCreate()) {
      Dataset<org.apache.spark.sql.Row> rows =
          spark
              .read()
              .options(Map.of("header", "true", "inferSchema", "true"))
              .csv(folder.resolve("t.csv").toString())
              .selectExpr("x", "cast(y as float) y", "whole", "gappy", "colour", "label");
      rows.write().partitionBy("colour").parquet(folder.resolve("flat").toString());
      rows.selectExpr("array(x, y) v", "label")
          .write()
          .parquet(folder.resolve("nested").toString());
      rows.write().json(folder.resolve("json").toString());
      for (String name : List.of("flat", "nested", "json")) {
        assertSameOnDisk(table(name, "label", "label"));
      }
      Dataset<org.apache.spark.sql.Row> labelled = rows.where("label is not null");
      DataLoader roomy = uncached(HeapLimit.OF_THIS_JVM).withSpark(() -> spark);
      DataLoader tight = uncached(TINY).withSpark(() -> spark);
      DataSource source = request("spark", "flat", "label", "label", "source", "parquet").source();
      assertSameOnDisk(roomy, tight, new DataRequest(source, 0.1));
      assertSameOnDisk(
          roomy.withFrame("rows", labelled),
          tight.withFrame("rows", labelled.repartition(3)),
          new DataRequest(
              DataSource.of(Map.of("format", "spark", "table", "rows", "label", "label"), "/"),
              0.1));
    }
  }

  @Test
  void theWholeFileDecidesTheSchema() {
    csv(
        "late.jsonl",
        "",
        ROWS,
        row ->
            "{\"x\": %s, \"label\": %s%s}"
                .formatted(row % 7, row % 2, row == 12_000 ? ", \"z\": 1" : ""));
    assertThat(
            assertSameOnDisk(table("late.jsonl", "label", "label"))
                .preprocessing()
                .schema()
                .names())
        .contains("z");
    assertSameOnDisk(table("late.jsonl", "label", "label", "ignore", "z"));
    assertRefused(
        () ->
            uncached(TINY).load(table("late.jsonl", "label", "label", "ignore", List.of("z", "w"))),
        "'w'");

    csv("marks.csv", "x;label", ROWS, row -> (row < 12_000 ? "1,234;" : "0.5;") + row % 2);
    assertThat(uncached(TINY).inspect(table("marks.csv", "label", "label")).text())
        .contains("values  1234");

    csv("names.csv", "name,x,label", 110_000, row -> "n" + row + "," + row % 7 + "," + row % 2);
    assertThat(warnings(uncached(TINY).load(table("names.csv", "label", "label"))))
        .contains("'name', as there are over 100,000 different values");
  }

  @Test
  void diskThatTakesNothingIsNamedAndTheNextTrySucceeds() throws IOException {
    csv("t.csv", HEADER, ROWS, LargeTableTest::row);
    write(".cache", "not a folder");
    assertRefused(
        () -> uncached(TINY).load(table("t.csv", "label", "label")), ".cache", "ENSGD_CACHE");

    Files.delete(folder.resolve(".cache"));
    assertSameOnDisk(table("t.csv", "label", "label"));
  }

  @Test
  void storedTableIsMappedWithEveryValueUnlessItIsDamaged() throws IOException {
    csv("t.csv", HEADER, 500, LargeTableTest::row);
    PreparedData data = loader().load(table("t.csv", "label", "label"));
    Path file = folder.resolve("stored");
    try (OutputStream out = Files.newOutputStream(file)) {
      PreparedDataCodec.write(data, out);
    }

    Examples mapped = PreparedDataCodec.open(file, true).test();

    assertThat(mapped).isInstanceOf(MappedExamples.class);
    assertThat(labels(mapped)).isEqualTo(labels(data.test()));
    for (int row = 0; row < mapped.count(); row++) {
      assertThat(features(mapped, row)).isEqualTo(features(data.test(), row));
    }
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    Path damaged = Files.write(folder.resolve("damaged"), bytes);
    assertThatThrownBy(() -> PreparedDataCodec.open(damaged, true)).hasMessageContaining("damaged");
  }
}
