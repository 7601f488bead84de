package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.util.ModelSerializer;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.StoredModel;
import org.ensgd.score.Metrics;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.preprocessor.DataNormalization;
import org.nd4j.linalg.factory.Nd4j;

/** The trial learns that the first class lies around x = 1000, and the second around x = 1010. */
@Tag("slow")
class ExportAndEvaluateTest {
  private static final Supplier<Configuration> HADOOP = Configuration::new;

  @TempDir static Path home;
  private static Path results;
  private static Path model;
  private static String keptId;
  private static String notKeptId;

  @TempDir Path folder;

  @BeforeAll
  static void trainAndExport() throws IOException {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("x,y,kind\n");
    for (int row = 0; row < 200; row++) {
      table.append(1000 + row % 2 * 10 + random.nextGaussian()).append(',');
      table.append(random.nextGaussian()).append(row % 2 == 0 ? ",café\n" : ",tea\n");
    }
    Files.writeString(home.resolve("drinks.csv"), table);
    Files.writeString(
        home.resolve("sweep.yaml"),
        """
        base: {dataset: {format: csv, train: drinks.csv, label: kind}, model: mlp, epochs: 5, batch_size: 8}
        grid: [{seed: 0}, {seed: 1, keep_model: false}]
        """);
    results = home.resolve("results");
    model = home.resolve("model.zip");
    succeed("run", home.resolve("sweep.yaml"), "--out", results);
    List<TrialResult> trials = ResultFolder.open(location(results), HADOOP).results();
    keptId = trials.get(0).id();
    notKeptId = trials.get(1).id();
    succeed("export", results, keptId.substring(0, 8), model);
  }

  @Test
  void stockDl4jClassifiesRawRowsWithTheExportedNormalizer() throws IOException {
    MultiLayerNetwork network = ModelSerializer.restoreMultiLayerNetwork(model.toFile());
    DataNormalization scaling = ModelSerializer.restoreNormalizerFromFile(model.toFile());
    INDArray rows = Nd4j.createFromArray(new float[][] {{1010, 0}, {1000, 0}, {1011, 1}});

    scaling.transform(rows);

    assertThat(network.predict(rows)).containsExactly(1, 0, 1);
    assertThat(network.getLayerWiseConfigurations().toJson()).doesNotContain("ensgd");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "conv 4 kernel 3, batchnorm, pool 2, batchnorm, dense 12, batchnorm",
        "conv 8 kernel 3 stride 2 activation gelu, residual (conv 8 kernel 1, dropout 0.1), avgpool 1, batchnorm, dense 12, tanh"
      })
  void anExportScoresItsTrialsErrorWithEveryLayer(String layers) throws IOException {
    Path sweep =
        Files.writeString(
            folder.resolve("sweep.yaml"),
            "base: {dataset: digits, epochs: 2, learning_rate: 0.01, model: '" + layers + "'}");
    succeed("run", sweep, "--out", folder.resolve("results"));
    TrialResult trial =
        ResultFolder.open(location(folder.resolve("results")), HADOOP).results().get(0);
    succeed("export", folder.resolve("results"), trial.id(), folder.resolve("model.zip"));

    Outcome scored =
        succeed(
            "evaluate",
            folder.resolve("model.zip"),
            "--dataset",
            "digits",
            "--out",
            folder.resolve("out"));

    assertThat(trial.test().require(Metrics.ERROR)).isLessThan(0.5);
    assertThat(scored.out())
        .contains(String.format(Locale.ROOT, "%.4f (", trial.test().require(Metrics.ERROR)));
  }

  @Test
  void scoresNewRowsWithTheModelsOwnScalingAndClasses() throws IOException {
    Path rows = folder.resolve("june.csv");
    Files.writeString(rows, "kind,y,x\ntea,0,1010\ntea,0,1000\ntea,0,1011\ncafé,0,999\n");
    Path out = folder.resolve("out");

    Outcome scored = succeed("evaluate", model, "--dataset", rows, "--predictions", "--out", out);

    assertThat(scored.out()).contains("0.2500 (1 of 4)");
    try (SparkSession spark =
        SparkSession.builder().master("local").config("spark.ui.enabled", false).getOrCreate()) {
      assertThat(table(spark, out, "metrics"))
          .extracting(row -> row.getAs("trial_id"), row -> row.getAs("error"))
          .containsExactly(tuple(keptId, 0.25));
      assertThat(table(spark, out, "classes"))
          .extracting(
              row -> row.getAs("class"), row -> row.getAs("precision"), row -> row.getAs("recall"))
          .containsExactly(tuple("café", 0.5, 1.0), tuple("tea", 1.0, 2.0 / 3));
      assertThat(table(spark, out, "confusion"))
          .extracting(
              row -> row.getAs("label"),
              row -> row.getAs("prediction"),
              row -> row.getAs("examples"))
          .containsExactly(
              tuple("café", "café", 1), tuple("tea", "café", 1), tuple("tea", "tea", 2));
      List<Row> predictions = table(spark, out, "predictions");
      assertThat(predictions)
          .extracting(row -> row.<String>getAs("prediction"))
          .containsExactly("tea", "café", "tea", "café");
      assertThat(predictions.get(1).<String>getAs("origin")).contains("june.csv").endsWith("3");
      assertThat(predictions.get(0).<Double>getAs("probability")).isBetween(0.5, 1.0);
    }

    Path sweep = home.resolve("sweep.yaml");
    Outcome stored =
        succeed("evaluate", results, keptId, "--dataset", sweep, "--part", "ALL", "--out", out);

    assertThat(stored.out()).contains("(0 of 200)");
    assertThat(out.resolve("predictions")).isEmptyDirectory();
  }

  @Test
  void exportReplacesAnEarlierExportAndNothingElse() throws IOException {
    Path earlier = Files.copy(model, folder.resolve("earlier.zip"));
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");

    succeed("export", results, keptId, earlier);

    assertThat(earlier).hasSameBinaryContentAs(model);
    assertThat(refusal("export", results, keptId, notes)).contains("is not an exported model");
    assertThat(refusal("export", results, keptId, folder)).contains("is not an exported model");
    assertThat(notes).hasContent("mine");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void anExportIsAsReadableAsAnyNewFile() throws IOException {
    assertThat(Files.getPosixFilePermissions(model))
        .isEqualTo(Files.getPosixFilePermissions(home.resolve("drinks.csv")));
  }

  /** Never replace this file. It is a linear model of the digits, whose test error was 22 / 359. */
  @Test
  void theFirstFormatStillScores() {
    Path file = Path.of("src/test/resources/org/ensgd/cli/export-version-1.zip");

    assertThat(succeed("evaluate", file, "--out", folder).out()).contains("(22 of 359)");
  }

  @Test
  void misuseIsExplained() throws IOException {
    Path unknownLabel = Files.writeString(folder.resolve("new.csv"), "x,y,kind\n1,2,milk\n");

    assertThat(refusal("export", results, notKeptId, folder.resolve("m.zip")))
        .contains("not stored");
    assertThat(refusal("evaluate", results)).contains("TRIAL_ID is missing");
    assertThat(refusal("evaluate", model, "june.csv")).contains("--dataset june.csv");
    assertThat(refusal("evaluate", folder.resolve("gone.zip"))).contains("does not exist");
    assertThat(refusal("evaluate", unknownLabel)).contains("not a model that 'ensgd export' wrote");
    assertThat(refusal("evaluate", model, "--part", "tset")).contains("did you mean 'test'");
    assertThat(refusal("evaluate", model, "--dataset", "gone.csv")).contains("gone.csv is neither");
    assertThat(refusal("evaluate", model, "--dataset", "digits"))
        .contains("the model takes 2 inputs from 2 columns, but this data has 1x8x8");
    assertThat(refusal("evaluate", model, "--dataset", unknownLabel)).contains("new.csv", "milk");
    assertThat(refusal("evaluate", model, "--out", unknownLabel)).contains("cannot write to");
  }

  @Test
  void changedWeightsAndNewerFormatsAreRefused() throws IOException {
    Path retrained =
        edited(
            "coefficients.bin",
            bytes -> {
              bytes[bytes.length - 1]++;
              return bytes;
            });
    Path newer = edited("ensgd-trial.json", bytes -> "{\"version\": 2}".getBytes(UTF_8));
    Path emptied = edited("ensgd-trial.json", bytes -> "{}".getBytes(UTF_8));

    assertThat(refusal("evaluate", retrained)).contains("weights are not those of trial " + keptId);
    assertThat(refusal("evaluate", newer)).contains("newer release");
    assertThat(refusal("evaluate", emptied)).contains(emptied.toString());
  }

  @Test
  void aDamagedFileIsRefusedOrGivesTheSameModel() throws IOException {
    byte[] intact = Files.readAllBytes(model);
    StoredModel expected = ExportedModel.read(location(model));
    Random random = new Random(2);
    int refused = 0;
    for (int attempt = 0; attempt < 200; attempt++) {
      int at = random.nextInt(attempt % 4 < 2 ? 2000 : intact.length);
      byte[] damaged = Arrays.copyOf(intact, attempt % 2 == 0 ? at + 1 : intact.length);
      damaged[at] ^= (byte) (1 << random.nextInt(8));
      Path file = Files.write(folder.resolve("damaged.zip"), damaged);
      try {
        StoredModel read = ExportedModel.read(location(file));
        assertThat(read.parameters()).isEqualTo(expected.parameters());
        assertThat(read.preprocessing()).isEqualTo(expected.preprocessing());
      } catch (BadInputException explained) {
        assertThat(explained).hasMessageContaining("damaged.zip");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(150);
  }

  private Path edited(String entry, UnaryOperator<byte[]> edit) throws IOException {
    Path copy = Files.copy(model, Files.createTempDirectory(folder, "").resolve("edited.zip"));
    try (FileSystem zip = FileSystems.newFileSystem(copy)) {
      Files.write(zip.getPath(entry), edit.apply(Files.readAllBytes(zip.getPath(entry))));
    }
    return copy;
  }

  private static List<Row> table(SparkSession spark, Path out, String name) {
    return spark.read().parquet(out.resolve(name).toString()).collectAsList();
  }

  private static Location location(Path path) {
    return Location.of(path.toString(), HADOOP);
  }

  private static Outcome succeed(Object... words) {
    Outcome outcome = Outcome.of(words);
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    return outcome;
  }

  private static String refusal(Object... words) {
    Outcome outcome = Outcome.of(words);
    assertThat(outcome.exitCode()).as(outcome.err()).isEqualTo(2);
    return outcome.err();
  }
}
