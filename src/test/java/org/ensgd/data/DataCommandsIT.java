package org.ensgd.data;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Jars;
import org.ensgd.testing.Program;
import org.ensgd.testing.SparkHome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The {@code data} commands of the packaged jar. */
class DataCommandsIT extends DataFixture {
  @Test
  void inspectShowsTheSameUnderAnotherCharsetAndLocale() {
    writeAll("aclImdb", Samples.imdb());
    write("aclImdb/train/neg/0_1.txt", "IT IS A CAFÉ ” FILM");
    Path sweep =
        folder.resolve(write("sweep.yaml", "base: {dataset: imdb, validation_fraction: 0.25}"));
    String hash = loader().load(new DataRequest(DataSource.named("imdb"), 0.25)).contentHash();
    String shown =
        Checkout.ensgd("data", "inspect", sweep, "--data-dir", folder)
            .env("ENSGD_JAVA_OPTS", "-Dfile.encoding=windows-1252 -Duser.language=tr")
            .succeed()
            .out();
    assertThat(shown)
        .contains(
            "Hash      " + hash,
            "0_1.txt\n  label   neg",
            "tokens  it, is, caf",
            "Warning: imdb has 4 training")
        .containsPattern("all 2 classes +3 +1 +2");
  }

  @Test
  void spark3ReadsParquetAndCompressedCsvAlike() throws IOException {
    write("a.parquet", Samples.numbersAsParquet(folder));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream xz = new XZCompressorOutputStream(packed)) {
      xz.write(Samples.NUMBERS.getBytes(UTF_16));
    }
    write("a.csv.xz", packed.toByteArray());
    write(
        "sweep.yaml",
        """
        grid:
          dataset:
            - {format: parquet, train: a.parquet, label: label}
            - {format: csv, train: a.csv.xz, label: label}
        """);
    DataSource clean =
        request("csv", write("clean.csv", Samples.NUMBERS), "label", "label").source();
    String expected = "Hash      " + loader().load(new DataRequest(clean, 0.1)).contentHash();
    String shown =
        SparkHome.SPARK_3.submit("data", "inspect", folder.resolve("sweep.yaml")).succeed().out();
    assertThat(shown.lines().filter(line -> line.startsWith("Hash")).toList())
        .isEqualTo(List.of(expected, expected));
  }

  @Test
  void spark3ReadsWorkbooksAndPhotosWithTheBundledLibraries() throws IOException {
    unpackSaved();
    for (String image : List.of("a/1.webp", "a/2.jpg", "b/1.webp", "b/2.jpg")) {
      String saved = image.endsWith("jpg") ? "images/exif-6.jpg" : "images/lossy.webp";
      write("photos/" + image, Files.readAllBytes(folder.resolve(saved)));
    }
    write(
        "sweep.yaml",
        """
        grid:
          dataset:
            - {train: table.xlsx, label: label}
            - {train: photos, image_size: 4}
        """);
    String shown =
        SparkHome.SPARK_3
            .submit("data", "inspect", folder.resolve("sweep.yaml"), "--json")
            .succeed()
            .out();
    assertThat(shown.lines())
        .containsExactly(
            inspected(request("auto", "table.xlsx", "label", "label")),
            inspected(request("auto", "photos", "image_size", 4)));
  }

  private String inspected(DataRequest request) {
    return loader().inspect(new DataRequest(request.source(), 0.1)).json();
  }

  /** The log, written from Delta's protocol, replaces the first file by the second. */
  @Test
  @Tag("clusters")
  void aDeltaTableIsReadThroughItsLog() throws IOException {
    String fields = "required double x; required binary label (STRING);";
    StringBuilder log = new StringBuilder();
    for (int rows : List.of(30, 10)) {
      byte[] part =
          Samples.parquet(
              folder,
              fields,
              rows,
              (group, row) -> group.append("x", row + 0.5).append("label", "c" + row % 2));
      write("t/" + rows + ".parquet", part);
      log.append(
          """
          {"add":{"path":"%s.parquet","partitionValues":{},"size":%s,"modificationTime":0,"dataChange":true}}
          """
              .formatted(rows, part.length));
    }
    String schema =
        "{'type':'struct','fields':[{'name':'x','type':'double','nullable':true,'metadata':{}},"
            + "{'name':'label','type':'string','nullable':true,'metadata':{}}]}";
    write(
        "t/_delta_log/%020d.json".formatted(0),
        """
        {"protocol":{"minReaderVersion":1,"minWriterVersion":2}}
        {"metaData":{"id":"0","format":{"provider":"parquet","options":{}},"partitionColumns":[],"configuration":{},"schemaString":"%s"}}
        %s"""
            .formatted(schema.replace("'", "\\\""), log));
    write(
        "t/_delta_log/%020d.json".formatted(1),
        "{\"remove\":{\"path\":\"30.parquet\",\"deletionTimestamp\":1,\"dataChange\":true}}\n");
    Path sweep =
        folder.resolve(
            write(
                "sweep.yaml",
                "base: {dataset: {format: spark, source: delta, train: t, label: label}}"));
    Path jars = Jars.copy("delta", Checkout.TARGET.resolve("delta"));
    DataSource kept = request("parquet", "t/10.parquet", "label", "label").source();
    assertThat(
            SparkHome.SPARK_3
                .submit(
                    "--master=local[1]",
                    "--jars=" + jars.resolve("delta-*.jar"),
                    "--conf",
                    "spark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension",
                    "--conf",
                    "spark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
                    "--conf",
                    "spark.databricks.delta.snapshotPartitions=1",
                    "data",
                    "inspect",
                    sweep)
                .succeed()
                .out())
        .contains("Hash      " + loader().load(new DataRequest(kept, 0.1)).contentHash());
  }

  @Test
  void fetchUsesTheMirrorAndSaysWhatToPutWhere() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.start();
    try {
      String mirror = "http://127.0.0.1:" + server.getAddress().getPort();
      Program fetch =
          Checkout.ensgd("data", "fetch", "IMDB", "--data-dir", folder).env("ENSGD_MIRROR", mirror);
      Program.Result missing = fetch.run();
      assertThat(missing.exitCode()).isEqualTo(2);
      assertThat(missing.err())
          .contains(
              "404", mirror + "/aclImdb_v1.tar.gz", "as " + folder.resolve("aclImdb_v1.tar.gz"));
      writeAll("aclImdb", Samples.imdb());
      assertThat(fetch.succeed().out()).contains("imdb is already in");
      assertThat(Files.exists(folder.resolve("aclImdb_v1.tar.gz"))).isFalse();
    } finally {
      server.stop(0);
    }
  }
}
