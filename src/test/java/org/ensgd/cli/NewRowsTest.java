package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.cli.TrainedModels.succeed;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.ensgd.store.ParquetRows;
import org.ensgd.testing.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code predict} makes of cells that differ from the training file's. */
class NewRowsTest {
  @TempDir Path folder;

  private String warnings = "";

  /** Fits a line to a table whose label is {@code y}. */
  private Path fit(String header, IntFunction<String> row, String keys, Object... flags)
      throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        IntStream.range(0, 200)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")),
        Charset.forName("windows-1250"));
    Path sweep =
        Files.writeString(
            folder.resolve("s.yaml"),
            "base: {dataset: {train: t.csv, label: y, task: regression%s}, method: none, model: linear, learning_rate: 0.02, batch_size: 16, epochs: 60}"
                .formatted(keys));
    warnings =
        succeed(
                Stream.concat(
                        Stream.of("run", sweep, "--out", folder.resolve("r")), Stream.of(flags))
                    .toArray())
            .err();
    return folder.resolve("r");
  }

  private Outcome attempt(Path input, String out, Object... flags) {
    Outcome outcome =
        Outcome.of(
            Stream.concat(
                    Stream.of(
                        "predict",
                        folder.resolve("r"),
                        "best",
                        input,
                        "--out",
                        folder.resolve(out)),
                    Stream.of(flags))
                .toArray());
    warnings = outcome.err();
    return outcome;
  }

  private double[] predict(String csv, Object... flags) throws IOException {
    assertThat(
            attempt(
                    Files.writeString(
                        folder.resolve("new.csv"), csv, Charset.forName("windows-1250")),
                    "out.csv",
                    flags)
                .exitCode())
        .as(warnings)
        .isZero();
    return TrainedModels.rows(folder.resolve("out.csv")).stream()
        .mapToDouble(row -> Double.parseDouble(row.get("prediction")))
        .toArray();
  }

  private static String german(int row) {
    return String.format(Locale.GERMANY, "%,.2f;%1$.2f", row * 37 % 200 * 40.25);
  }

  @Test
  void theTrainingFileDecidesWhatAPointMeans() throws IOException {
    fit("x;y", NewRowsTest::german, "");
    assertThat(predict("x\n3.500\n")).containsExactly(new double[] {3500}, within(5.0));
    assertThat(warnings).isEmpty();
    Path mixed = Files.writeString(folder.resolve("mixed.csv"), "x\n3.500\n12.5\n");
    assertThat(attempt(mixed, "out.csv").exitCode()).isEqualTo(2);
    assertThat(warnings).contains("line 2: '3.500'", "'12.5' in line 3", "--decimal");
    assertThat(predict("x\n3.500\n12.5\n", "--decimal", ","))
        .containsExactly(new double[] {3500, 12.5}, within(5.0));
    assertThat(warnings).contains("line 2: '3.500'", "'12.5' in line 3");
    assertThat(predict("x\n3.500\n", "--decimal", "."))
        .containsExactly(new double[] {3.5}, within(5.0));
  }

  @Test
  void aCellThatFitsNoFormOfTheSchemaAndIsAmbiguousIsRefused() throws IOException {
    fit("x,d,y", row -> "%s,2024-01-%s,%1$s".formatted(row * 37 % 200 * 40.25, 10 + row % 9), "");
    for (String[] wrong :
        new String[][] {
          {"1,234;2024-01-12", "may be 1.234 or 1234"}, {"7;01/02/2024", "the day or the month"}
        }) {
      assertThat(
              attempt(
                      Files.writeString(
                          folder.resolve("new.csv"), "x;d\n" + wrong[0] + "\n2,5;13/01/2024\n"),
                      "out.csv")
                  .exitCode())
          .isEqualTo(2);
      assertThat(warnings).contains("new.csv, line 2", wrong[1]);
    }
    assertThat(predict("x;d\n1,234;12/01/2024\n", "--decimal", ",", "--dates", "day_first"))
        .containsExactly(predict("x,d\n1.234,2024-01-12\n"));
  }

  @Test
  void aModelKeepsItsOwnSchemaWhenAnotherFileHasTheSameRows() throws IOException {
    Path results = fit("x;y", NewRowsTest::german, "");
    String first = ParquetRows.of(results.resolve("trials")).get(0).get("trial_id");
    fit(
        "x,y",
        row -> german(row).replace(".", "").replace(',', '.').replace(';', ','),
        "",
        "--set",
        "seed=[0, 1]");
    assertThat(ParquetRows.of(results.resolve("trials"))).hasSize(2);
    succeed(
        "predict",
        results,
        first,
        Files.writeString(folder.resolve("new.csv"), "x\n3.500\n"),
        "--out",
        folder.resolve("out.csv"));
    assertThat(
            Double.parseDouble(
                TrainedModels.rows(folder.resolve("out.csv")).get(0).get("prediction")))
        .isCloseTo(3500, within(5.0));
  }

  @Test
  void everyCellThatIsReplacedOrFarOffIsCounted() throws IOException {
    fit(
        "x,fee,city,y",
        row ->
            "%s,14.5,%s,%s"
                .formatted(row % 17, row % 2 == 0 ? "Łódź" : "Kraków", row % 17 + 100 * (row % 2)),
        ", encoding: windows-1250");
    double[] answers =
        predict(
            "x,fee,city\n3,14.5,Łódź\n3,2000,Łódź\n#DIV/0!,14.5,Kraków\nunknown,14.5,Kraków\n900,14.5,Bern\n");
    assertThat(Arrays.copyOf(answers, 3)).containsExactly(new double[] {3, 3, 108}, within(0.7));
    assertThat(warnings)
        .contains(
            "line 3: 2000 in column 'fee' is far outside",
            "line 4: the column 'x' has gaps",
            "the mean. There are 2 such cells",
            "line 6: 900 in column 'x' is far",
            "never saw 'Bern'")
        .doesNotContain("1252");
  }

  @Test
  void aCodeIsFoundWithoutItsZeros() throws IOException {
    fit("code,y", row -> List.of("04100,10", "05200,20", "61300,30").get(row % 3), "");
    assertThat(predict("code\n4100\n05200\n61300.0\n"))
        .containsExactly(new double[] {10, 20, 30}, within(0.1));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aTimeIsReadByTheClockOfTraining() throws IOException {
    fit(
        "at,y",
        row ->
            "2024-03-%sT%02d:00-05:00,%s"
                .formatted(10 + row % 19, row % 24, Math.cos(row % 24 * Math.PI / 12)),
        "");
    assertThat(predict("at\n2024-03-15T12:00-05:00\n2024-03-15T17:00Z\n2024-03-15 12:00\n"))
        .containsExactly(new double[] {-1, -1, -1}, within(0.02));
    assertThat(warnings).contains("line 4", "has no offset", "-05:00").hasLineCount(1);
  }

  @Test
  void aLogarithmicLabelComesBackInItsUnits() throws IOException {
    IntFunction<String> growth =
        row -> row * 37 % 200 / 20.0 + "," + Math.exp(row * 37 % 200 / 10.0);
    fit("x,y", growth, "");
    assertThat(warnings).contains("'y' has a long tail", "target_scale: log");
    fit("x,y", growth, ", target_scale: log");
    assertThat(warnings).doesNotContain("long tail");
    assertThat(Arrays.stream(predict("x\n0.5\n9\n")).map(Math::log).toArray())
        .containsExactly(new double[] {1, 18}, within(0.05));
  }

  /** Two rows of each x disagree, so the weighted mean is the best answer. */
  @ParameterizedTest
  @ValueSource(strings = {"vector", "dl4j"})
  void weightsDecideTheLoss(String engine) throws IOException {
    fit(
        "x,w,y",
        row -> row / 2 % 5 + (row % 2 == 0 ? ",900,0" : ",100,10"),
        ", weight: w, test: t.csv, validation: t.csv",
        "--set",
        "engine=" + engine,
        "--set",
        "batch_size=200",
        "--set",
        "epochs=150");
    assertThat(predict("x\n2\n")).containsExactly(new double[] {1}, within(0.1));
    assertThat(
            Double.parseDouble(ParquetRows.of(folder.resolve("r/trials")).get(0).get("test_rmse")))
        .isCloseTo(3, within(0.02));
  }

  @Test
  void keptColumnsHaveTheirOwnTypes() throws IOException {
    fit("shop,y", row -> 10 + row % 3 + "," + row % 3, "");
    Workbooks.unpack("data/typed.zip", folder);
    assertThat(
            attempt(
                    folder.resolve("ms.parquet"),
                    "kept/out.parquet",
                    "--keep",
                    "clock,at,label,wait")
                .exitCode())
        .as(warnings)
        .isZero();
    try (ParquetFileReader file =
        ParquetFileReader.open(new LocalInputFile(folder.resolve("kept/out.parquet")))) {
      assertThat(file.getFileMetaData().getSchema().toString())
          .contains(
              "int64 clock (TIME(MICROS,false))",
              "int64 at (TIMESTAMP(MICROS,true))",
              "int64 label;");
    }
    Files.delete(folder.resolve("kept/.out.parquet.ensgd"));
    assertThat(ParquetRows.of(folder.resolve("kept")).get(1))
        .containsEntry("clock", "9000000000")
        .containsEntry("at", Instant.parse("2024-02-15T14:00:00Z").getEpochSecond() + "000000")
        .containsEntry("wait", "PT1H30M");
  }
}
