package org.ensgd.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ensgd.score.ClassPredictions.Cell;
import org.ensgd.study.Scores;
import org.ensgd.testing.Checkout;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MetricsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Written by src/test/python/sklearn_metrics.py. */
  static List<Named<JsonNode>> scikitLearn() throws IOException {
    List<Named<JsonNode>> cases = new ArrayList<>();
    for (String line :
        Files.readAllLines(
            Checkout.ROOT.resolve("src/test/resources/org/ensgd/score/sklearn.jsonl"))) {
      JsonNode json = JSON.readTree(line);
      cases.add(Named.of(json.path("name").asText(), json));
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("scikitLearn")
  void everyMetricEqualsScikitLearns(JsonNode json) {
    Scores scores =
        predictions(json, IntStream.range(0, json.get("labels").size()).toArray(), row -> 1)
            .scores();

    assertThat(json.get("scores").fieldNames()).toIterable().hasSameElementsAs(scores.names());
    for (String name : scores.names()) {
      JsonNode expected = json.get("scores").get(name);
      if (expected.isNull()) {
        assertThat(scores.get(name)).as(name).isNull();
      } else {
        double tolerance = 1e-12 * Math.max(1, Math.abs(expected.asDouble()));
        assertThat(scores.get(name)).as(name).isCloseTo(expected.asDouble(), within(tolerance));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("scikitLearn")
  void aWeightCountsAsSoManyCopiesOfTheRow(JsonNode json) {
    int rows = json.get("labels").size();
    int[] copies =
        IntStream.range(0, rows)
            .flatMap(row -> IntStream.generate(() -> row).limit(1 + row % 3))
            .toArray();
    Scores weighted =
        predictions(json, IntStream.range(0, rows).toArray(), row -> (1 + row % 3) / 4.0).scores();
    Scores copied = predictions(json, copies, row -> 1).scores();
    for (String name : copied.names()) {
      assertThat(Objects.requireNonNullElse(weighted.get(name), -9.0))
          .as(name)
          .isCloseTo(Objects.requireNonNullElse(copied.get(name), -9.0), withinPercentage(1e-8));
    }
  }

  private static Predictions predictions(JsonNode json, int[] rows, IntToDoubleFunction weights) {
    int width = json.path("classes").asInt(1);
    double[] labels =
        Arrays.stream(rows).mapToDouble(row -> json.get("labels").get(row).asDouble()).toArray();
    double[] outputs =
        Arrays.stream(rows)
            .flatMap(row -> IntStream.range(row * width, (row + 1) * width))
            .mapToDouble(at -> json.get("outputs").get(at).asDouble())
            .toArray();
    return json.has("classes")
        ? new ClassPredictions(
            JSON.convertValue(labels, int[].class),
            JSON.convertValue(outputs, float[].class),
            width,
            weights)
        : new ValuePredictions(labels, outputs, weights);
  }

  @Test
  void rowsWhoseProbabilitiesRoundToOneKeepTheirOrderAndTheirLoss() {
    float[] logits = {0, 50, 0, 60, 0, 70, 0, 80};
    Scores scores = new ClassPredictions(new int[] {0, 1, 0, 1}, logits, 2, row -> 1).scores();

    assertThat(scores.get("auc")).isEqualTo(0.75);
    assertThat(scores.get("loss")).isEqualTo((50 + 70) / 4.0);
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY})
  void logitsThatOverflowHaveAnErrorButNoLossOrAuc(float broken) {
    Scores scores =
        new ClassPredictions(new int[] {0, 1}, new float[] {1, 0, 0, broken}, 2, row -> 1).scores();

    assertThat(scores.get("error")).isNotNull();
    assertThat(scores.get("loss")).isNull();
    assertThat(scores.get("auc")).isNull();
  }

  @Test
  void countsByClassAndLeavesARatioWithoutADivisorEmpty() {
    // Class 2 is never predicted, and class 3 does not occur at all.
    float[] logits = new float[6 * 4];
    for (int row = 0; row < 6; row++) {
      logits[4 * row + row / 3] = 1;
    }
    ClassPredictions predictions =
        new ClassPredictions(new int[] {0, 0, 0, 0, 1, 2}, logits, 4, row -> 1);

    assertThat(predictions.confusion())
        .containsExactly(
            entry(new Cell(0, 0), 3),
            entry(new Cell(0, 1), 1),
            entry(new Cell(1, 1), 1),
            entry(new Cell(2, 1), 1));
    assertThat(predictions.classes())
        .extracting(ClassScore::precision, ClassScore::recall, ClassScore::f1)
        .containsExactly(
            tuple(1.0, 0.75, 6.0 / 7),
            tuple(1.0 / 3, 1.0, 0.5),
            tuple(null, 0.0, 0.0),
            tuple(null, null, null));
  }

  @Test
  void expIsWithinFourUnitsOfTheJdks() {
    Random random = new Random(0);
    double worst = 0;
    for (int draw = 0; draw < 100_000; draw++) {
      double x = -708 * Math.pow(random.nextDouble(), 4);
      double exact = StrictMath.exp(x);
      worst = Math.max(worst, Math.abs(Exp.ofNegative(x) - exact) / Math.ulp(exact));
    }

    assertThat(worst).isLessThanOrEqualTo(4);
    assertThat(Exp.ofNegative(0)).isEqualTo(1);
    assertThat(Exp.ofNegative(Double.NEGATIVE_INFINITY)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "error, 0.00123, 0.0012",
    "rmse, 540.26, 540.3",
    "rmse, 123456.7, 123457",
    "rmse, 0.000012345, 0.00001235",
    "rmse, 1.5e-9, 1.500e-09",
    "r2, -1.5, -1.5000"
  })
  void spellsAValueToSuitItsMetric(String metric, double value, String text) {
    assertThat(Metrics.named(metric).format(value)).isEqualTo(text);
  }
}
