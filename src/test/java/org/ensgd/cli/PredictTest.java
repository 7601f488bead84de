package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.ensgd.cli.TrainedModels.HEADER;
import static org.ensgd.cli.TrainedModels.HOME;
import static org.ensgd.cli.TrainedModels.RESULTS;
import static org.ensgd.cli.TrainedModels.TEST_ROWS;
import static org.ensgd.cli.TrainedModels.on;
import static org.ensgd.cli.TrainedModels.rows;
import static org.ensgd.cli.TrainedModels.succeed;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.ensgd.api.Frames;
import org.ensgd.api.Model;
import org.ensgd.score.Metrics;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PredictTest {
  private static final Path NEW_LOANS = HOME.resolve("loans-new.csv");
  private static final String ROW = "a,2500.5,north,01/02/2024,2,True,\n";

  @TempDir Path folder;
  private String warnings = "";

  @BeforeAll
  static void train() {
    on("loans");
  }

  private Outcome attempt(String model, Path input, Object... flags) {
    List<Object> words =
        new ArrayList<>(
            List.of("predict", RESULTS, on(model).id(), input, "--out", folder.resolve("out.csv")));
    words.addAll(List.of(flags));
    return Outcome.of(words.toArray());
  }

  private List<Map<String, String>> predict(String model, Path input, Object... flags)
      throws IOException {
    Outcome outcome = attempt(model, input, flags);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    warnings = outcome.err();
    return rows(folder.resolve("out.csv"));
  }

  private Path file(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content);
  }

  private static List<String> column(List<Map<String, String>> rows, String name) {
    return rows.stream().map(row -> row.get(name)).toList();
  }

  private static void assertScoresAsItsTrial(
      String model, List<Map<String, String>> answers, List<String> labels) {
    assertThat(answers).hasSize(TEST_ROWS);
    int wrong = 0;
    double loss = 0;
    for (int row = 0; row < TEST_ROWS; row++) {
      wrong += answers.get(row).get("prediction").replace("'", "").equals(labels.get(row)) ? 0 : 1;
      loss -= Math.log(Double.parseDouble(answers.get(row).get("probability_" + labels.get(row))));
    }
    assertThat((double) wrong / TEST_ROWS).isEqualTo(on(model).test().require(Metrics.ERROR));
    assertThat(loss / TEST_ROWS)
        .isCloseTo(on(model).test().require(Metrics.named("loss")), within(1e-8));
  }

  @Test
  void aTablesTestRowsGiveTheTrialsErrorAndLoss() throws IOException {
    assertScoresAsItsTrial("loans", predict("loans", NEW_LOANS), column(rows(NEW_LOANS), "paid"));
    assertThat(Files.readAllLines(folder.resolve("out.csv")).get(0))
        .isEqualTo("prediction,probability_=no,probability_late,probability_yes");
    assertThat(warnings).isEmpty();
  }

  @Test
  void textsComeAsATableAsLinesOrAsFiles() throws IOException {
    List<Map<String, String>> reviews = rows(HOME.resolve("reviews-new.csv"));
    String lines = String.join("\r\n", column(reviews, "body"));
    for (int row = 0; row < TEST_ROWS; row++) {
      file("each/%03d.txt".formatted(row), reviews.get(row).get("body"));
    }
    List<String> moods = column(reviews, "mood");

    for (Path input :
        List.of(
            HOME.resolve("reviews-new.csv"),
            file("lines.txt", lines + "\n\n"),
            folder.resolve("each"))) {
      assertScoresAsItsTrial("reviews", predict("reviews", input), moods);
    }
    Path renamed = file("renamed.csv", "sentence\n" + lines);
    assertThat(attempt("reviews", renamed).err()).contains("needs the column 'body'", "--text");
    assertScoresAsItsTrial("reviews", predict("reviews", renamed, "--text", "sentence"), moods);
  }

  @Test
  void aModelOfIdxTakesIdxAndPng() throws IOException {
    List<String> labels = IntStream.range(0, TEST_ROWS).mapToObj(row -> "" + row % 2).toList();

    assertScoresAsItsTrial("bars", predict("bars", HOME.resolve("new-images-idx3")), labels);
    List<Map<String, String>> answers = predict("bars", HOME.resolve("pictures"));
    assertScoresAsItsTrial("bars", answers, labels);
    assertThat(answers.get(7)).containsEntry("file", "007.png");

    BufferedImage small = ImageIO.read(HOME.resolve("pictures/007.png").toFile());
    BufferedImage large =
        new BufferedImage(2 * small.getWidth(), 3 * small.getHeight(), BufferedImage.TYPE_INT_RGB);
    for (int at = 0; at < large.getWidth() * large.getHeight(); at++) {
      int x = at % large.getWidth();
      int y = at / large.getWidth();
      large.setRGB(x, y, small.getRGB(x / 2, y / 3));
    }
    ImageIO.write(large, "png", folder.resolve("007.png").toFile());
    assertThat(predict("bars", folder.resolve("007.png"))).containsExactly(answers.get(7));
    assertThat(warnings).contains("has 32x48 pixels", "the model's 16x16");
  }

  @Test
  void aRowGivesOneAnswerHoweverItIsSaved() throws IOException {
    List<Map<String, String>> expected = predict("loans", file("clean.csv", HEADER + "\n" + ROW));
    String excel =
        "Loans\r\nOWNER;extra;start_date;Rooms;Region;monthly income\r\nTRUE;x;2024-02-01;2,0; north ;2.500,5\r\n;;;;;\r\n";
    String json =
        "{\"owner\": true, \"rooms\": 2, \"Start Date\": \"1 Feb 2024\", \"region\": \"north\", \"monthlyIncome\": 2500.5}";
    file("parts/region=north/part-0.csv", (HEADER + "\n" + ROW).replaceAll("region,|north,", ""));

    for (Path input :
        List.of(
            Files.writeString(folder.resolve("excel.csv"), excel, UTF_16),
            file("row.jsonl", json + "\n"),
            file("rows.json", "[\n" + json + "\n]\n"),
            folder.resolve("parts"))) {
      assertThat(predict("loans", input)).as("%s", input).isEqualTo(expected);
    }
  }

  @Test
  void gapsAndUnseenValuesKeepTheirRows() throws IOException {
    Path input =
        file(
            "in.csv",
            HEADER
                + "\n,,,,,,\n\nb,NA,?,,,,\n"
                + ROW.replace("north", "NORTH")
                + ROW.replace("north", "mars"));

    List<Map<String, String>> answers = predict("loans", input);

    assertThat(answers).hasSize(4);
    assertThat(answers.get(0)).isEqualTo(answers.get(1)).isNotEqualTo(answers.get(2));
    assertThat(answers.get(2)).isEqualTo(answers.get(3));
    assertThat(warnings)
        .contains(
            "line 5: training never saw 'NORTH' in column 'region'",
            "Did you mean 'north'?",
            "'rooms' has gaps");
  }

  @Test
  void aFileWithoutAHeaderMayLackTheLabel() throws IOException {
    for (String rows : List.of("10,?,0\n1,?,3\n", "10,0\n1,3\n")) {
      assertThat(column(predict("bare", file("in.csv", rows)), "prediction"))
          .containsExactly("high", "low");
    }
  }

  @Test
  void keptTextStaysTextInASpreadsheet() throws IOException {
    List<String> ids = List.of("=1+1", "@SUM(A1)", "-2+3", "-7", "007", "\"a,\"\"b\"\"\nc\"");
    Path input =
        file(
            "in.csv",
            HEADER
                + "\n"
                + ids.stream().map(id -> id + ROW.substring(1)).collect(Collectors.joining()));

    assertThat(column(predict("loans", input, "--keep", "ID"), "id"))
        .containsExactly("'=1+1", "'@SUM(A1)", "'-2+3", "-7", "007", "a,\"b\"\nc");
    assertThat(column(predict("loans", NEW_LOANS), "prediction"))
        .contains("'=no")
        .doesNotContain("=no");
  }

  @Test
  void badInputNamesItsPlaceAndLeavesNoFile() throws IOException {
    Map<Path, String> faults =
        Map.of(
            file("a.csv", (HEADER + "\n" + ROW).replaceAll("region,|north,", "")),
                "a.csv, line 1: the model needs the column 'region'",
            file("b.csv", HEADER + "\n" + ROW + ROW.replace("2500.5", "lots")),
                "b.csv, line 3: the numeric column 'Monthly Income' holds 'lots'",
            file("c.jsonl", "{\"region\": \"north\"}"),
                "the model needs the columns 'Monthly Income', 'Start Date', 'rooms', 'owner'",
            file("d.csv", ""), "d.csv: the file is empty",
            HOME.resolve("pictures"), "no table's file in it",
            folder.resolve("absent.csv"), "no such file");

    faults.forEach(
        (input, message) -> {
          Outcome refused = attempt("loans", input);
          assertThat(refused.exitCode()).isEqualTo(2);
          assertThat(refused.err()).contains(message).hasLineCount(1);
        });
    assertThat(attempt("loans", NEW_LOANS, "--keep", "regoin").err())
        .contains("Did you mean 'region'?");
    assertThat(folder.resolve("out.csv")).doesNotExist();
  }

  @Test
  void replacesOnlyItsOwnUnchangedFile() throws IOException {
    predict("loans", NEW_LOANS);
    assertThat(predict("loans", file("one.csv", HEADER + "\n" + ROW))).hasSize(1);
    String edited = Files.readString(folder.resolve("out.csv")) + "my note\n";
    file("out.csv", edited);

    assertThat(attempt("loans", NEW_LOANS).err()).contains("ensgd did not write it or it changed");
    assertThat(folder.resolve("out.csv")).hasContent(edited);
  }

  @Test
  void aJavaModelAnswersAsTheCommandDoes() throws IOException {
    Map<String, String> expected = predict("loans", file("in.csv", HEADER + "\n" + ROW)).get(0);
    Map<String, Object> row =
        Map.of(
            "Monthly Income",
            2500.5,
            "region",
            "north",
            "Start Date",
            LocalDate.of(2024, 2, 1),
            "rooms",
            2,
            "owner",
            true);
    Path onnx = folder.resolve("loans.onnx");
    succeed("export", RESULTS, on("loans").id(), onnx);

    for (Model model : List.of(Model.load(onnx), Model.load(RESULTS, on("loans").id()))) {
      Model.Prediction answer = model.predict(row);
      assertThat(answer.label()).isEqualTo(expected.get("prediction").replace("'", ""));
      assertThat(answer.probabilities()).containsOnlyKeys("=no", "late", "yes");
      answer
          .probabilities()
          .forEach(
              (name, value) ->
                  assertThat(value)
                      .isCloseTo(
                          Double.parseDouble(expected.get("probability_" + name)), within(1e-9)));
      assertThatThrownBy(() -> model.predict(Map.of("rooms", 2)))
          .hasMessageContaining("the row: the model needs the columns 'Monthly Income'");
    }
    byte[] whole = Files.readAllBytes(onnx);
    Files.write(onnx, Arrays.copyOf(whole, whole.length / 2));
    assertThatThrownBy(() -> Model.load(onnx)).hasMessageContaining("is damaged");
  }

  @Test
  void evaluateWarnsOfRowsThatWereTrainedOn() throws IOException {
    Path copy = Files.copy(HOME.resolve("loans.csv"), folder.resolve("copy.csv"));
    Function<List<Object>, String> warningsOf =
        flags ->
            succeed(
                    Stream.concat(
                            Stream.of(
                                "evaluate",
                                RESULTS,
                                on("loans").id(),
                                "--out",
                                folder.resolve("scores")),
                            flags.stream())
                        .toArray())
                .err();

    // A tenth of the 400 rows was held out for validation.
    assertThat(warningsOf.apply(List.of("--dataset", copy)))
        .contains("360 of the 400 scored rows equal rows that the model was trained on");
    assertThat(warningsOf.apply(List.of("--dataset", copy, "--part", "test")))
        .contains("trained on");
    assertThat(warningsOf.apply(List.of("--dataset", NEW_LOANS))).doesNotContain("trained on");
  }

  @Test
  void sparkAnswersFramesAndLargeFilesInOrder() throws IOException {
    List<Map<String, String>> expected = predict("loans", NEW_LOANS, "--keep", "id");
    String body = Files.readString(NEW_LOANS).substring(HEADER.length() + 1);
    // The padding makes several pieces of few rows.
    int copies = 3;
    Path large =
        file(
            "large.csv",
            HEADER
                + "\n"
                + body.replace("\n", " ".repeat((4 << 20) / TEST_ROWS) + "\n").repeat(copies));
    Model model = Model.load(RESULTS, on("loans").id());

    try (SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate()) {
      List<Map<String, String>> all =
          Collections.nCopies(copies, expected).stream().flatMap(List::stream).toList();
      assertThat(predict("loans", large, "--keep", "id")).isEqualTo(all);
      assertThat(predict("loans", large, "--keep", "id", "--master", "local[2]")).isEqualTo(all);
      Files.writeString(large, ROW.replace("2500.5", "lots"), StandardOpenOption.APPEND);
      assertThat(attempt("loans", large, "--master", "local[2]").err())
          .contains("large.csv, line " + (copies * TEST_ROWS + 2) + ":");

      Dataset<Row> frame =
          spark
              .read()
              .option("header", true)
              .option("dateFormat", "dd/MM/yyyy")
              .schema(
                  "id string, `Monthly Income` double, region string, `Start Date` date, rooms int, owner boolean, paid string")
              .csv(NEW_LOANS.toString());
      frame.write().parquet(folder.resolve("typed").toString());
      Path out = folder.resolve("out.parquet");
      succeed(
          "predict",
          RESULTS,
          on("loans").id(),
          folder.resolve("typed"),
          "--keep",
          "id,rooms",
          "--out",
          out);
      Dataset<Row> written = spark.read().parquet(out.toString());

      assertThat(written.schema().apply("rooms").dataType().typeName()).isEqualTo("integer");
      for (Dataset<Row> answers : List.of(written, Frames.predict(model, frame.repartition(3)))) {
        assertThat(answers.collectAsList())
            .hasSize(TEST_ROWS)
            .allSatisfy(
                row -> {
                  Map<String, String> same =
                      expected.get(Integer.parseInt(row.<String>getAs("id").substring(1)));
                  assertThat(row.<String>getAs("prediction"))
                      .isEqualTo(same.get("prediction").replace("'", ""));
                  assertThat(row.<Double>getAs("probability_yes"))
                      .isCloseTo(Double.parseDouble(same.get("probability_yes")), within(1e-9));
                });
      }
      assertThatThrownBy(() -> Frames.predict(model, frame.drop("region")))
          .hasMessageContaining("the model needs the column 'region'");
    }
  }
}
