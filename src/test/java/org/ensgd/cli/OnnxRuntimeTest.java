package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.cli.TrainedModels.HOME;
import static org.ensgd.cli.TrainedModels.RESULTS;
import static org.ensgd.cli.TrainedModels.on;
import static org.ensgd.cli.TrainedModels.succeed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Gives exported models to {@code onnx.checker} and ONNX Runtime, with inputs that pandas read. */
@Tag("tools")
class OnnxRuntimeTest {
  private static final double TOLERANCE = 1e-5;

  @TempDir Path folder;

  private JsonNode compared(Path results, String trial, Path input) throws IOException {
    Path model = folder.resolve("model.onnx");
    Path predictions = folder.resolve("predictions.parquet");
    succeed("export", results, trial, model);
    succeed("predict", results, trial, input, "--out", predictions);
    String python = System.getenv().getOrDefault("ENSGD_PYTHON", "python3");
    JsonNode found =
        new ObjectMapper()
            .readTree(
                new Program(
                        python, "-B", "src/test/python/onnx_runtime.py", model, input, predictions)
                    .succeed()
                    .out());
    assertThat(found.get("difference").asDouble(1)).isLessThan(TOLERANCE);
    // Answers that are all alike would agree on much less.
    assertThat(found.get("spread").asDouble()).isGreaterThan(100 * TOLERANCE);
    return found;
  }

  @Test
  void aTableHasOneInputForEachColumnAsTheFileNamesIt() throws IOException {
    TrialResult trial = on("loans");
    Path input = Files.copy(HOME.resolve("loans-new.csv"), folder.resolve("in.csv"));
    Files.writeString(input, "far,99999,moon,,7,,\n", StandardOpenOption.APPEND);

    JsonNode found = compared(RESULTS, trial.id(), input);

    assertThat(found.get("signature").asText())
        .isEqualTo(
            "Monthly Income float [n, 1], region string [n, 1], Start Date float [n, 1], rooms string [n, 1], owner float [n, 1] -> probabilities float [n, 3]");
    assertThat(found.at("/metadata/classes").asText()).isEqualTo("[\"=no\",\"late\",\"yes\"]");
    assertThat(found.at("/metadata/trial_id").asText()).isEqualTo(trial.id());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "incomes | incomes.csv | prediction float [n, 1]",
        "reviews | reviews-new.csv | tokens string [n, length] -> probabilities float [n, 2]",
        "bars | new-images-idx3 | pixels float [n, 1, 16, 16] -> probabilities float [n, 2]"
      })
  void agreesOnARegressionOnTextsAndOnThePapersNetwork(String model, String input, String signature)
      throws IOException {
    assertThat(compared(RESULTS, on(model).id(), HOME.resolve(input)).get("signature").asText())
        .endsWith(signature);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dataset: {train: in.csv, label: late}, class_weight: balanced",
        "dataset: {train: in.csv, label: late, features: [shop]}, threshold: tuned, members: 1",
        "dataset: {train: in.csv, label: late, features: [size]}, model: 'embed 2 bins 5, dense 8'"
      })
  void agreesOnTheTableModelAlsoBeyondItsKnots(String settings) throws IOException {
    Random random = new Random(0);
    StringBuilder table = new StringBuilder("size,shop,floors,late\n");
    for (int row = 0; row < 400; row++) {
      double size = random.nextGaussian();
      boolean late = size + row % 20 / 5.0 + random.nextGaussian() > 3;
      table.append(
          "%s,s%s,%s,%s\n".formatted((float) size, row % 20, row % 3, late ? "yes" : "no"));
    }
    Path input = Files.writeString(folder.resolve("in.csv"), table);
    Path sweep =
        Files.writeString(folder.resolve("sweep.yaml"), "base: {epochs: 8, " + settings + "}");
    succeed("run", sweep, "--out", folder.resolve("results"));
    Files.writeString(input, "9,new,7,no\n-9,s1,-4,no\n,s2,1.5,no\n", StandardOpenOption.APPEND);
    compared(folder.resolve("results"), "best", input);
  }

  @Test
  void agreesOnTextBesideTimesOfDay() throws IOException {
    StringBuilder table = new StringBuilder("note,Date,probabilities,kind\n");
    for (int row = 0; row < 100; row++) {
      table.append(
          "%s day,%s/03/2024 %02d:%02d,%s,%s\n"
              .formatted(
                  row % 3 == 0 ? "good" : "bad",
                  13 + row % 17,
                  row % 24,
                  row % 59,
                  row % 7,
                  row % 3));
    }
    Path input = Files.writeString(folder.resolve("in.csv"), table);
    Path sweep =
        Files.writeString(
            folder.resolve("sweep.yaml"),
            "base: {dataset: {train: in.csv, label: kind, text: note}, epochs: 2}");
    succeed("run", sweep, "--out", folder.resolve("results"));

    assertThat(compared(folder.resolve("results"), "best", input).get("signature").asText())
        .startsWith("Date double [n, 1], probabilities_ float [n, 1], tokens string");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "conv 4 kernel 3 padding 1 stride 2 activation gelu, batchnorm, residual (conv 4 kernel 3 padding 1, batchnorm, tanh, dropout 0.1), pool 3, batchnorm, dense 8 activation tanh, residual (dense 8, gelu), batchnorm",
        "conv 6 kernel 2 activation none, relu, avgpool 2, avgpool all, conv 8 kernel 1, batchnorm"
      })
  void agreesOnEveryLayer(String layers) throws IOException {
    on("bars");
    Path sweep =
        Files.writeString(
            folder.resolve("sweep.yaml"),
            "base: {dataset: {train: '%s'}, epochs: 3, batch_size: 8, learning_rate: 0.01, model: '%s'}"
                .formatted(HOME.resolve("bars-images-idx3"), layers));
    succeed("run", sweep, "--out", folder.resolve("results"));

    compared(folder.resolve("results"), "best", HOME.resolve("new-images-idx3"));
  }
}
