package org.ensgd.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.ensgd.analysis.Configuration;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * The trials of a data set in the {@link PageData}, in the order of their configurations. To keep a
 * large page small, only the leading ones have all their curves; the rest have an outline of one.
 */
final class TrialColumns {
  private static final int CURVE_DIGITS = 5;
  private static final int LONGEST_CURVE = 200;
  private static final int LONGEST_OUTLINE = 30;
  private static final int VALUES_IN_CURVES = 250_000;
  private static final int VALUES_IN_OUTLINES = 500_000;

  private static final int MOST_MESSAGES = 1000;

  private record Row(TrialResult trial, boolean alone, boolean detailed) {}

  private final List<Row> rows = new ArrayList<>();
  private final List<Metric> metrics;
  private final int outline;

  /** Takes the share of the room that these configurations have of all the folder's trials. */
  TrialColumns(List<Configuration> configs, List<Metric> metrics, int allTrials) {
    this.metrics = metrics;
    this.outline = Math.max(2, Math.min(LONGEST_OUTLINE, VALUES_IN_OUTLINES / allTrials));
    long trials = configs.stream().mapToInt(config -> config.results().size()).sum();
    long room = VALUES_IN_CURVES * trials / allTrials;
    for (Configuration config : configs) {
      for (TrialResult trial : config.results()) {
        rows.add(new Row(trial, config.results().size() == 1, room >= 0));
        room -= (1 + 2L * metrics.size()) * Math.min(LONGEST_CURVE, trial.epochs().size());
      }
    }
  }

  /** Returns the score at the best epoch, for a pruned trial the best so far. */
  static @Nullable Double validation(TrialResult trial, Metric metric) {
    return trial.status() == Status.PRUNED
        ? Epoch.best(trial.epochs(), trial.settings().monitor())
            .map(epoch -> epoch.validation().get(metric))
            .orElse(null)
        : trial.validation().get(metric);
  }

  void write(JsonGenerator json, Set<String> files, ShortPaths paths) throws IOException {
    JsonColumns<Row> columns = new JsonColumns<>(json, rows);
    json.writeStartObject();
    columns.texts("id", row -> row.trial.id());
    columns.coded("status", row -> row.trial.status().key());
    columns.coded("seed", row -> Long.toString(row.trial.settings().seed()));
    columns.numbers(
        "fold", row -> row.trial.settings().folds() > 0 ? row.trial.settings().fold() : null);
    columns.numbers("epochs", row -> row.trial.epochs().size());
    columns.numbers("bestEpoch", row -> row.trial.best().map(Epoch::number).orElse(null));
    columns.numbers("hasModel", row -> files.contains(row.trial.id() + ".model") ? 1 : 0);
    columns.numbers("hasLog", row -> files.contains(row.trial.id() + ".log") ? 1 : 0);
    Set<String> messages = new HashSet<>();
    columns.coded("message", row -> message(row.trial, messages, paths));
    // Only a script that skips epochs needs their numbers.
    boolean skips =
        rows.stream()
            .map(row -> row.trial.epochs())
            .anyMatch(
                epochs ->
                    !epochs.isEmpty() && epochs.get(epochs.size() - 1).number() != epochs.size());
    if (skips) {
      curves(json, "epochNumbers", true, row -> epoch -> (double) epoch.number());
    }
    curves(json, "trainLoss", false, row -> Epoch::trainLoss);
    json.writeArrayFieldStart("metrics");
    for (Metric metric : metrics) {
      json.writeStartObject();
      // The scores of a trial that is alone are those of its configuration.
      columns.rounded(
          "validation",
          JsonColumns.SCORE_DIGITS,
          row -> row.alone ? null : validation(row.trial, metric));
      columns.rounded(
          "test",
          JsonColumns.SCORE_DIGITS,
          row -> row.alone ? null : Configuration.testScore(row.trial, metric));
      boolean ranks = metric.equals(metrics.get(0));
      curves(json, "validationCurve", ranks, row -> epoch -> epoch.validation().get(metric));
      curves(
          json,
          "testCurve",
          false,
          row -> epoch -> Configuration.testScore(row.trial.settings(), epoch, metric));
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeEndObject();
  }

  private static @Nullable String message(TrialResult trial, Set<String> seen, ShortPaths paths) {
    if (trial.errorMessage() == null) {
      return null;
    }
    Failure failure = Failure.of(trial.errorMessage());
    String message = paths.apply(failure.cause() + "\n" + failure.output());
    if (seen.size() < MOST_MESSAGES) {
      seen.add(message);
    }
    return seen.contains(message) ? message : "The cause is in trials/.";
  }

  private void curves(
      JsonGenerator json,
      String name,
      boolean outlined,
      Function<Row, Function<Epoch, @Nullable Double>> score)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (Row row : rows) {
      if (!row.detailed && !outlined) {
        break;
      }
      Function<Epoch, @Nullable Double> value = score.apply(row);
      json.writeStartArray();
      for (Epoch epoch : Epoch.spread(row.trial.epochs(), row.detailed ? LONGEST_CURVE : outline)) {
        JsonColumns.write(json, value.apply(epoch), CURVE_DIGITS);
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }
}
