package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.cli.TrainedModels.succeed;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.apache.commons.io.file.PathUtils;
import org.apache.spark.sql.SparkSession;
import org.ensgd.api.Frames;
import org.ensgd.api.Model;
import org.ensgd.cli.MadeUpTable.Format;
import org.ensgd.cli.MadeUpTable.Kind;
import org.ensgd.store.ParquetRows;
import org.ensgd.testing.Program;

/** A row gets one answer, whatever its file, its neighbours, and the way to the model. */
class SameAnswerTest {
  private static final int NEW_ROWS = 12;

  /** {@code predict} writes nine digits. */
  private static final double PRINTED = 1e-8;

  private static SparkSession spark;
  private static Path home;

  private Path folder;
  private MadeUpTable fresh;

  @BeforeContainer
  static void start() throws IOException {
    home = Files.createTempDirectory("same-answer");
    spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.session.timeZone", MadeUpTable.ZONE.getId())
            .config("spark.sql.datetime.java8API.enabled", true)
            .getOrCreate();
  }

  @AfterContainer
  static void stop() throws IOException {
    spark.stop();
    PathUtils.deleteDirectory(home);
  }

  /**
   * Trains on some kinds of columns, and returns the Java API's answers to new rows. Its values are
   * typed, so no parser has a say.
   */
  private double[] train(Format format, long seed) throws IOException {
    Random random = new Random(seed);
    List<Kind> kinds = new ArrayList<>(List.of(Kind.values()));
    Collections.shuffle(kinds, random);
    kinds.subList(0, random.nextInt(4)).clear();
    folder = Files.createTempDirectory(home, "case");
    Path table = MadeUpTable.of(kinds, 120, random).save(format, folder, "train", spark);
    fresh = MadeUpTable.of(kinds, NEW_ROWS, random);
    succeed(
        "run",
        Files.writeString(
            folder.resolve("sweep.yaml"),
            "base: {dataset: {train: %s, label: y}, model: dense 8 activation tanh, epochs: 1}"
                .formatted(table.getFileName())),
        "--out",
        folder.resolve("results"));
    succeed("export", folder.resolve("results"), "best", folder.resolve("model.onnx"));
    Model model = Model.load(folder.resolve("model.onnx"));
    double[] answers =
        IntStream.range(0, NEW_ROWS)
            .mapToDouble(
                row -> model.predict(fresh.values(row, value -> value)).probabilities().get("no"))
            .toArray();
    assertThat(Arrays.stream(answers).distinct()).hasSize(NEW_ROWS);
    return answers;
  }

  private double[] predict(Path input) throws IOException {
    succeed(
        "predict", folder.resolve("results"), "best", input, "--out", folder.resolve("out.csv"));
    return TrainedModels.rows(folder.resolve("out.csv")).stream()
        .mapToDouble(row -> Double.parseDouble(row.get("probability_no")))
        .toArray();
  }

  @Property(tries = 10, shrinking = ShrinkingMode.OFF)
  @Tag("slow")
  void aloneAndAmongOthersInEveryFormatAndThroughEveryDoor(
      @ForAll Format trained, @ForAll long seed) throws IOException {
    double[] expected = train(trained, seed);
    // Text is written as in training: 3.500 cannot mean both.
    Format text = trained == Format.EUROPEAN_CSV ? trained : Format.CSV;
    for (Format format : List.of(text, Format.JSON_LINES, Format.WORKBOOK, Format.PARQUET)) {
      assertThat(predict(fresh.save(format, folder, "all", spark)))
          .as("%s", format)
          .containsExactly(expected, within(PRINTED));
    }
    for (int row = 0; row < NEW_ROWS; row++) {
      Format format = row % 3 == 0 ? Format.WORKBOOK : text;
      assertThat(
              predict(
                  new MadeUpTable(fresh.kinds(), fresh.rows().subList(row, row + 1))
                      .save(format, folder, "row" + row, spark)))
          .as("row %s alone", row)
          .containsExactly(new double[] {expected[row]}, within(PRINTED));
    }
    Model model = Model.load(folder.resolve("results"), "best");
    assertThat(
            Frames.predict(model, fresh.frame(spark, true)).collectAsList().stream()
                .mapToDouble(row -> row.<Double>getAs("probability_no"))
                .toArray())
        .containsExactly(expected, within(1e-12));

    succeed(
        "evaluate",
        folder.resolve("model.onnx"),
        "--dataset",
        folder.resolve("all." + text),
        "--predictions",
        "--out",
        folder.resolve("scores"));
    for (Map<String, String> row : ParquetRows.of(folder.resolve("scores/predictions"))) {
      double own = expected[Integer.parseInt(row.get("example"))];
      assertThat(Double.parseDouble(row.get("probability")))
          .isCloseTo(Math.max(own, 1 - own), within(1e-5));
    }
  }

  @Tag("tools")
  @Property(tries = 5, shrinking = ShrinkingMode.OFF)
  void asAPandasFrameAndThroughOnnxRuntime(@ForAll Format trained, @ForAll long seed)
      throws IOException {
    double[] expected = train(trained, seed);
    ObjectMapper json = new ObjectMapper();
    Path kinds =
        Files.writeString(
            folder.resolve("kinds.json"),
            json.writeValueAsString(
                fresh.kinds().stream().collect(Collectors.toMap(Kind::name, Kind::name))));
    Path frame = folder.resolve("frame.parquet");
    String printed =
        new Program(
                System.getenv().getOrDefault("ENSGD_PYTHON", "python3"),
                "-B",
                "src/test/python/same_answers.py",
                fresh.save(Format.JSON_LINES, folder, "all", spark),
                kinds,
                folder.resolve("model.onnx"),
                frame)
            .succeed()
            .out();
    assertThat(json.readValue(printed, double[].class)).containsExactly(expected, within(1e-5));
    assertThat(predict(frame)).containsExactly(expected, within(PRINTED));
  }
}
