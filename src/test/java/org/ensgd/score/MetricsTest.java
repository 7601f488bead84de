package org.ensgd.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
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
    Predictions predictions =
        json.has("classes")
            ? new ClassPredictions(
                JSON.convertValue(json.get("labels"), int[].class),
                JSON.convertValue(json.get("outputs"), float[].class),
                json.get("classes").asInt())
            : new ValuePredictions(
                JSON.convertValue(json.get("labels"), double[].class),
                JSON.convertValue(json.get("outputs"), double[].class));

    Scores scores = predictions.scores();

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

  @Test
  void rowsWhoseProbabilitiesRoundToOneKeepTheirOrderAndTheirLoss() {
    float[] logits = {0, 50, 0, 60, 0, 70, 0, 80};
    Scores scores = new ClassPredictions(new int[] {0, 1, 0, 1}, logits, 2).scores();

    assertThat(scores.get("auc")).isEqualTo(0.75);
    assertThat(scores.get("loss")).isEqualTo((50 + 70) / 4.0);
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.NaN, Float.POSITIVE_INFINITY})
  void logitsThatOverflowHaveAnErrorButNoLossOrAuc(float broken) {
    Scores scores =
        new ClassPredictions(new int[] {0, 1}, new float[] {1, 0, 0, broken}, 2).scores();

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
    ClassPredictions predictions = new ClassPredictions(new int[] {0, 0, 0, 0, 1, 2}, logits, 4);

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
