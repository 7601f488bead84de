package org.ensgd.engine.dl4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.StoredModel;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.score.Metrics;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.ManualExamples;
import org.ensgd.testing.Program;
import org.ensgd.testing.SparkHome;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Two executor JVMs start together on an empty JavaCPP cache, and train a LeNet and a text MLP on
 * both engines with the manual's plug-in. The labels are noisy, so that the errors are not 0.
 */
class Dl4jOnClusterIT {
  private static final int TEST_ROWS = 400;
  private static final int SIDE = 16;
  private static final Supplier<Configuration> HADOOP = Configuration::new;

  @TempDir static Path home;
  private static ResultFolder results;

  @BeforeAll
  static void train() throws IOException {
    Random random = new Random(1);
    for (String part : List.of("train", "t10k")) {
      writeImages(part, random);
      writeTexts(part, random);
    }
    Files.writeString(
        home.resolve("sweep.yaml"),
        """
        base: {parameterization: rms, epochs: 3, batch_size: 32, learning_rate: 3e-3}
        grid:
          dataset:
            - {format: idx, train: train-images-idx3-ubyte, test: t10k-images-idx3-ubyte}
            - {format: csv, train: train.csv, test: t10k.csv, label: topic, text: words}
          engine: [dl4j, vector]
        """);
    submit(SparkHome.SPARK_4)
        .with("--jars", ManualExamples.buildJar(home), "--conf")
        .with("spark.executor.extraJavaOptions=-Dorg.bytedeco.javacpp.cachedir=" + cache())
        .with("run", "sweep.yaml", "--out", "results")
        .succeed();
    results = ResultFolder.open(location("results"), HADOOP);
  }

  @Test
  void bothEnginesReachTheSameErrors() throws IOException {
    assertThat(cache()).isDirectoryRecursivelyContaining("glob:**nd4jcpu*");
    for (boolean text : List.of(false, true)) {
      double vector = trial(text, "vector").test().require(Metrics.ERROR);

      assertThat(vector).isBetween(0.05, 0.45);
      assertThat(trial(text, "dl4j").test().require(Metrics.ERROR)).isCloseTo(vector, within(0.02));
    }
  }

  @ParameterizedTest
  @CsvSource({"false, vector, SPARK_3, KryoSerializer", "true, dl4j, SPARK_4, JavaSerializer"})
  void anExportedModelScoresAsItsTrialDid(
      boolean text, String engine, SparkHome spark, String serializer) throws IOException {
    TrialResult trial = trial(text, engine);
    ExportedModel.write(
        StoredModel.read(results, trial),
        location("model.zip"),
        new DataLoader(null, Configuration::new),
        warning -> {});

    Program.Result scored =
        submit(spark)
            .with("--conf", "spark.serializer=org.apache.spark.serializer." + serializer)
            .with("evaluate", "model.zip")
            .succeed();

    Matcher wrong = Pattern.compile("\\((\\d+) of " + TEST_ROWS + "\\)").matcher(scored.out());
    assertThat(wrong.find()).as(scored.out()).isTrue();
    assertThat(Double.parseDouble(wrong.group(1)) / TEST_ROWS)
        .isCloseTo(trial.test().require(Metrics.ERROR), within(0.0005));
  }

  private static Program submit(SparkHome spark) {
    return spark.submit("--master", SparkHome.TWO_EXECUTORS).in(home);
  }

  private static Path cache() {
    return home.resolve("javacpp");
  }

  private static Location location(String name) {
    return Location.of(home.resolve(name).toString(), HADOOP);
  }

  private static TrialResult trial(boolean text, String engine) throws IOException {
    return results.results().stream()
        .filter(result -> TrialSettings.of(result.trial()).data().source().text().isEmpty() != text)
        .filter(result -> result.settings().engine().equals(engine))
        .findAny()
        .orElseThrow();
  }

  /** An image of class c is brighter in the c-th third of its rows. */
  private static void writeImages(String part, Random random) throws IOException {
    try (DataOutputStream images = idx(part + "-images-idx3-ubyte", TEST_ROWS, SIDE, SIDE);
        DataOutputStream labels = idx(part + "-labels-idx1-ubyte", TEST_ROWS)) {
      for (int row = 0; row < TEST_ROWS; row++) {
        byte[] image = new byte[SIDE * SIDE];
        for (int pixel = 0; pixel < image.length; pixel++) {
          image[pixel] =
              (byte) (random.nextInt(156) + (pixel * 3 / image.length == row % 3 ? 99 : 0));
        }
        images.write(image);
        labels.write(noisyLabel(row, random));
      }
    }
  }

  private static DataOutputStream idx(String name, int... sizes) throws IOException {
    DataOutputStream file = new DataOutputStream(Files.newOutputStream(home.resolve(name)));
    file.writeInt(0x800 + sizes.length);
    for (int size : sizes) {
      file.writeInt(size);
    }
    return file;
  }

  private static void writeTexts(String part, Random random) throws IOException {
    StringBuilder table = new StringBuilder("topic,words\n");
    for (int row = 0; row < TEST_ROWS; row++) {
      table.append("topic").append(noisyLabel(row, random)).append(',');
      int first = row % 3 * 20;
      random.ints(8, first, first + 40).forEach(word -> table.append(" word").append(word));
      table.append('\n');
    }
    Files.writeString(home.resolve(part + ".csv"), table);
  }

  private static int noisyLabel(int row, Random random) {
    return random.nextInt(5) == 0 ? random.nextInt(3) : row % 3;
  }
}
