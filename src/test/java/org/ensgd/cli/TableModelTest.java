package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.ensgd.cli.TrainedModels.rows;
import static org.ensgd.cli.TrainedModels.succeed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.data.PreparedData;
import org.ensgd.objective.network.Refit;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.score.Metrics;
import org.ensgd.store.Chosen;
import org.ensgd.store.Explanation;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a file to a model, on loans of which about an eighth default. */
class TableModelTest {
  private static final int ROWS = 1500;

  @TempDir static Path home;
  private static Path table;
  private static Path results;
  private static Outcome first;
  private static double baseRate;

  @TempDir Path folder;

  @BeforeAll
  static void run() throws IOException {
    Random random = new Random(5);
    StringBuilder text = new StringBuilder("Debt <b>,branch,colour,default\n");
    for (int row = 0; row < ROWS; row++) {
      double debt = random.nextGaussian();
      int branch = random.nextInt(12);
      boolean defaults =
          random.nextDouble() < 1 / (1 + Math.exp(4.3 - 2.5 * debt - 1.5 * (branch % 2)));
      baseRate += defaults ? 1.0 / ROWS : 0;
      text.append(
          "%s,b%s,%s,%s\n"
              .formatted((float) debt, branch, random.nextInt(50), defaults ? "yes" : "no"));
    }
    table = Files.writeString(home.resolve("my loans.csv"), text);
    results = home.resolve("results");
    first =
        succeed(
            "run",
            table,
            "--label",
            "default",
            "--out",
            results,
            "--set",
            "epochs=6",
            "--set",
            "members=2");
  }

  private Path runWith(String... settings) {
    List<Object> words =
        new ArrayList<>(List.of("run", table, "--label", "default", "--out", folder.resolve("r")));
    Stream.concat(
            Stream.of("epochs=12", "members=2", "seed=0", "method=ensgd"), Stream.of(settings))
        .forEach(setting -> words.addAll(List.of("--set", setting)));
    succeed(words.toArray());
    return folder.resolve("r");
  }

  private List<Map<String, String>> predict(Object... model) throws IOException {
    Path out = folder.resolve("p.csv");
    succeed(
        Stream.of(new Object[] {"predict"}, model, new Object[] {"--out", out})
            .flatMap(Arrays::stream)
            .toArray());
    return rows(out);
  }

  private static double mean(List<Map<String, String>> rows, String column) {
    return rows.stream()
        .mapToDouble(row -> Double.parseDouble(row.get(column)))
        .average()
        .orElseThrow();
  }

  @Test
  void oneCommandGivesAVerdictAndTheSweepThatItRan() throws IOException {
    assertThat(first.out()).containsPattern("(?m)^On my loans.csv, .*method=ensgd .*method=none");
    assertThat(first.err()).contains("Trained 6 trials", results.resolve("sweep.yaml").toString());
    assertThat(succeed("run", results.resolve("sweep.yaml"), "--out", results).err())
        .contains("Trained 0 trials");
  }

  @Test
  void anEditedSweepIsNeverReplaced() throws IOException {
    Path edited = Files.writeString(runWith("epochs=1").resolve("sweep.yaml"), "# mine");

    runWith("epochs=1");

    assertThat(edited).hasContent("# mine");
    assertThat(edited.resolveSibling("sweep-2.yaml")).content().contains("epochs: 1");
  }

  @Test
  void aLabelOfManyNumbersIsARegression() throws IOException {
    succeed(
        "run",
        table,
        "--label",
        "Debt <b>",
        "--out",
        folder,
        "--set",
        "epochs=1",
        "--set",
        "seed=0");

    assertThat(folder.resolve("sweep.yaml")).content().contains("task: \"regression\"");
    assertThat(predict(folder, "best", table, "--samples", 3).get(0))
        .containsOnlyKeys("prediction", "prediction_sd");
  }

  @Test
  void balancedClassesMoveTheAnswersButKeepTheProbabilitiesAtTheBaseRate() throws IOException {
    Path onnx = folder.resolve("m.onnx");
    succeed("export", runWith("class_weight=balanced"), "best", onnx);

    List<Map<String, String>> answers = predict(onnx, table);

    assertThat(mean(answers, "probability_yes")).isCloseTo(baseRate, within(0.03));
    // With equal weights for the classes, "yes" is best wherever it is likelier than the base rate.
    for (Map<String, String> row : answers) {
      double odds = Double.parseDouble(row.get("probability_yes")) - baseRate;
      assertThat(Math.abs(odds) < 0.01 || row.get("prediction").equals(odds > 0 ? "yes" : "no"))
          .as("%s", row)
          .isTrue();
    }
  }

  @Test
  void aTunedThresholdIsStoredAndGivesTheTrialsOwnScore() throws IOException {
    Path tuned = runWith("threshold=tuned", "monitor=balanced_error");
    TrialResult trial =
        Chosen.trial(ResultFolder.open(Location.ofLocal(tuned), Configuration::new), "best");
    succeed("export", tuned, "best", folder.resolve("m.onnx"));

    String scores =
        succeed("evaluate", folder.resolve("m.onnx"), "--out", folder.resolve("e")).out();

    assertThat(scores)
        .containsPattern(
            "balanced error +"
                + Metrics.BALANCED_ERROR.format(trial.test().require(Metrics.BALANCED_ERROR)))
        .containsPattern("threshold +'yes' above a probability of 0\\.[0-2]");
  }

  @Test
  void drawsAddDeviationsThatDoNotDependOnOtherRows() throws IOException {
    List<String> lines = Files.readAllLines(table);
    Path one = Files.write(folder.resolve("one.csv"), List.of(lines.get(0), lines.get(1201)));
    Map<String, String> plain = predict(results, "best", table).get(1200);

    Map<String, String> drawn = predict(results, "best", table, "--samples", 8).get(1200);

    assertThat(drawn)
        .containsAllEntriesOf(plain)
        .isEqualTo(predict(results, "best", one, "--samples", 8).get(0));
    assertThat(Double.parseDouble(drawn.get("probability_yes_sd"))).isPositive();
  }

  @Test
  void deviationsAreTheSameFromExecutorsAndInParquet() throws IOException {
    List<Map<String, String>> expected = predict(results, "best", table, "--samples", 4);
    Path out = folder.resolve("p.parquet");

    try (SparkSession spark =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate()) {
      succeed(
          "predict", results, "best", table, "--samples", 4, "--master", "local[2]", "--out", out);
      // CSV has nine digits.
      assertThat(spark.read().parquet(out.toString()).collectAsList())
          .zipSatisfy(
              expected,
              (row, line) ->
                  assertThat(row.<Double>getAs("probability_yes_sd"))
                      .isCloseTo(
                          Double.valueOf(line.get("probability_yes_sd")), withinPercentage(1e-6)));
    }
  }

  /** Without hidden layers, a regression's output has the deviation σ·√(x² + 1). */
  @Test
  void theDeviationIsThatOfTheNoise() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "x,y\n" + "-1,-1\n1,1\n".repeat(50));
    Path sweep =
        Files.writeString(
            folder.resolve("s.yaml"),
            "base: {dataset: {train: t.csv, label: y, task: regression}, model: linear, sigma: 0.1, epochs: 1}");
    succeed("run", sweep, "--out", folder.resolve("r"));

    assertThat(
            mean(
                predict(folder.resolve("r"), "best", folder.resolve("t.csv"), "--samples", 2000),
                "prediction_sd"))
        .isCloseTo(0.1 * Math.sqrt(2), withinPercentage(5));
  }

  @Test
  void explainFindsTheColumnsThatDecideAndShowsThemAsText() throws IOException {
    Path trained = runWith();

    String printed = succeed("explain", trained, "best").out();

    List<Explanation.Column> columns =
        Explanation.readAll(ResultFolder.open(Location.ofLocal(trained), Configuration::new))
            .get(0)
            .columns();
    assertThat(columns)
        .extracting(Explanation.Column::name)
        .containsExactly("Debt <b>", "branch", "colour");
    assertThat(columns.get(0).increase()).isGreaterThan(columns.get(0).ci95());
    assertThat(Math.abs(columns.get(2).increase())).isLessThan(0.02);
    assertThat(printed).contains("300 test rows", "Debt <b>");
    assertThat(trained.resolve("importance/importance.parquet")).exists();
    assertThat(trained.resolve("report.html")).content().contains("Debt &lt;b&gt;</td>");
  }

  @Test
  void explainShufflesATextAsAWhole() throws IOException {
    Random random = new Random(2);
    StringBuilder text = new StringBuilder("age,review,mood\n");
    for (int row = 0; row < 400; row++) {
      text.append(random.nextInt(60))
          .append(row % 2 == 0 ? ",dull and slow film " : ",warm and fine film ")
          .append(random.nextInt(20))
          .append(row % 2 == 0 ? ",bad\n" : ",good\n");
    }
    Files.writeString(folder.resolve("t.csv"), text);
    Path sweep =
        Files.writeString(
            folder.resolve("s.yaml"),
            "base: {dataset: {train: t.csv, label: mood, text: review}, model: linear, learning_rate: 0.05, epochs: 9}");
    succeed("run", sweep, "--out", folder.resolve("r"));
    succeed("explain", folder.resolve("r"), "best");

    List<Explanation.Column> columns =
        Explanation.readAll(
                ResultFolder.open(Location.ofLocal(folder.resolve("r")), Configuration::new))
            .get(0)
            .columns();
    assertThat(columns).extracting(Explanation.Column::name).containsExactly("review", "age");
    // Half the rows get the other mood's text, and a wrong answer costs more than ln 2.
    assertThat(columns.get(0).increase()).isGreaterThan(Math.log(2) / 2);
    assertThat(columns.get(1).increase()).isCloseTo(0, within(0.02));
  }

  @Test
  void aRefitSeesAllRowsResumesAndClaimsNoScore() throws IOException {
    Path trained = runWith();
    succeed("merge", trained, "--out", folder.resolve("copy"));
    String printed = succeed("refit", trained, "best").out();
    List<Map<String, String>> answers = predict(trained, "refit", table);

    assertThat(printed).contains("1,500 rows");
    assertThat(answers).isNotEqualTo(predict(trained, "best", table));
    assertThat(mean(answers, "probability_yes")).isCloseTo(baseRate, within(0.03));
    assertThat(Outcome.of("evaluate", trained, "refit").err()).contains("cannot score it");
    assertThat(succeed("status", trained).out()).doesNotContain(printed.split("\\s+")[1]);

    ResultFolder copy =
        ResultFolder.open(Location.ofLocal(folder.resolve("copy")), Configuration::new);
    TrialResult source = Chosen.trial(copy, "best");
    PreparedData all =
        new DataLoader(null, Configuration::new).loadWhole(TrialSettings.of(source.trial()).data());
    try (Refit begun =
        new Refit(source, copy.models().read(source.id()).orElseThrow().arrays(), all)) {
      IntStream.range(0, 57).forEach(step -> begun.advance());
      copy.checkpoints().save(begun.trial().id(), begun.checkpoint());
    }
    succeed("refit", folder.resolve("copy"), "best");
    succeed("clean", folder.resolve("copy"), "--yes");
    succeed("export", folder.resolve("copy"), "refit", folder.resolve("m.onnx"));
    assertThat(predict(folder.resolve("m.onnx"), table)).isEqualTo(answers);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run;TABLE | name the column to predict",
        "run;TABLE;--label;defualt | did you mean 'default'",
        "run;TABLE;--label;default;--set;member=3 | did you mean 'members'",
        "run;TABLE;--label;branch;--set;threshold=tuned | threshold needs two classes",
        "run;TABLE;--label;default;--set;engine=dl4j;--set;model=tabular | engine dl4j has no layer embed",
        "run;TABLE;--label;default;--set;model=dense 4, embed 2 | make it the first",
        "export;RESULTS;best;model.zip | a DL4J zip cannot hold the layer embed",
        "predict;RESULTS;best;TABLE;--samples;1 | from 2 to",
        "predict;RESULTS;refit;TABLE | has no refit"
      })
  void refusesByName(String line, String message) {
    Outcome outcome =
        Outcome.of(
            Arrays.stream(line.split(";"))
                .map(
                    word ->
                        Map.<String, Object>of("TABLE", table, "RESULTS", results)
                            .getOrDefault(word, word))
                .toArray());

    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(outcome.err()).containsIgnoringCase(message);
  }
}
