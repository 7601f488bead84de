package org.ensgd.store;

import static org.ensgd.store.ParquetTable.Type.BOOLEAN;
import static org.ensgd.store.ParquetTable.Type.DOUBLE;
import static org.ensgd.store.ParquetTable.Type.INT;
import static org.ensgd.store.ParquetTable.Type.LONG;
import static org.ensgd.store.ParquetTable.Type.TEXT;
import static org.ensgd.store.ParquetTable.Type.TIMESTAMP;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Ranking;
import org.ensgd.analysis.Standings;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.Scores;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.ensgd.study.TrialSchema;
import org.jspecify.annotations.Nullable;

/** The columns of {@code trials/}, {@code epochs/} and {@code summary/}. Add, but never rename. */
final class ResultTables {
  private static final String METRIC = "metric_";

  record EpochRow(String trialId, Epoch epoch) {}

  private ResultTables() {}

  static ParquetTable<TrialResult> trials(
      TrialSchema schema, List<TrialResult> results, List<StoredSweep> sweeps) {
    Map<String, String> sweepNames = StoredSweep.namesByTrial(sweeps, "\n");
    ParquetTable<TrialResult> table =
        new ParquetTable<>(results)
            .column("trial_id", TEXT, TrialResult::id)
            .column("status", TEXT, row -> row.status().key());
    if (!isOwn(results)) {
      addParameters(table, schema.parameters(), TrialResult::settings);
    }
    table.column("best_epoch", INT, row -> row.best().map(Epoch::number).orElse(null));
    addScores(schema, table, TrialResult::validation, TrialResult::test);
    for (Metric metric : schema.metrics()) {
      table.column("trivial_test_" + metric.name(), DOUBLE, row -> row.trivialTest().get(metric));
    }
    table
        .column("epochs_run", INT, row -> row.epochs().size())
        .column("train_seconds", DOUBLE, TrialResult::trainSeconds)
        .column("seconds", DOUBLE, TrialResult::seconds)
        .column("weights_sha256", TEXT, TrialResult::weightsSha256)
        .column("final_weights_sha256", TEXT, TrialResult::finalWeightsSha256)
        .column("error_message", TEXT, TrialResult::errorMessage)
        .column("data_hash", TEXT, row -> row.trial().dataHash())
        .column("pooled_data_hash", TEXT, row -> row.trial().pooledDataHash())
        .column("data_warnings", TEXT, row -> emptyToNull(String.join("\n", row.dataWarnings())))
        .column("numerics_version", INT, row -> row.trial().numericsVersion())
        .column("version", TEXT, row -> row.provenance().version())
        .column("commit", TEXT, row -> row.provenance().commit())
        .column("jdk", TEXT, row -> row.provenance().jdk())
        .column("os", TEXT, row -> row.provenance().os())
        .column("cpu", TEXT, row -> row.provenance().cpu())
        .column("kernel", TEXT, row -> emptyToNull(row.provenance().kernel()))
        .column("threads", INT, row -> row.provenance().threads())
        .column("finished_at", TIMESTAMP, row -> row.provenance().finishedAt())
        .column("sweeps", TEXT, row -> sweepNames.get(row.id()));
    if (isOwn(results)) {
      addParameters(table, schema.parameters(), TrialResult::settings);
    }
    ownMetrics(results)
        .forEach(
            name ->
                table.column(
                    table.free(METRIC, name, ""), DOUBLE, row -> row.validation().get(name)));
    if (isOwn(results)) {
      addParameterJson(table, TrialResult::settings);
    }
    return table;
  }

  static ParquetTable<EpochRow> epochs(TrialSchema schema, List<TrialResult> results) {
    ParquetTable<EpochRow> table =
        new ParquetTable<EpochRow>(() -> epochRows(results))
            .column("trial_id", TEXT, EpochRow::trialId)
            .column("epoch", INT, row -> row.epoch().number());
    if (!isOwn(results)) {
      table.column("train_loss", DOUBLE, row -> row.epoch().trainLoss());
    }
    addScores(schema, table, row -> row.epoch().validation(), row -> row.epoch().test());
    table.column("train_seconds", DOUBLE, row -> row.epoch().trainSeconds());
    ownMetrics(results)
        .forEach(
            name ->
                table.column(
                    table.free(METRIC, name, ""),
                    DOUBLE,
                    row -> row.epoch().validation().get(name)));
    return table;
  }

  static ParquetTable<Configuration> summary(
      TrialSchema schema, List<TrialResult> results, List<StoredSweep> sweeps) {
    Standings standings = new Standings(results, StoredSweep.manifests(sweeps));
    Map<String, Integer> ranks = new HashMap<>();
    Set<String> front = new HashSet<>();
    for (Ranking ranking : standings.current()) {
      ranking.front().forEach(config -> config.results().forEach(trial -> front.add(trial.id())));
      for (int place = 0; place < ranking.configurations().size(); place++) {
        ranks.put(ranking.configurations().get(place).first().id(), place + 1);
      }
    }
    ParquetTable<Configuration> table = new ParquetTable<>(Configuration.of(results));
    if (!isOwn(results)) {
      addParameters(table, schema.distinguishing(), Configuration::settings);
    }
    table
        .column("seeds", INT, row -> row.count(Status.DONE))
        .column("diverged", INT, row -> row.count(Status.DIVERGED))
        .column("failed", INT, row -> row.count(Status.FAILED));
    for (Metric metric : schema.metrics()) {
      table
          .statistics("test_" + metric.name(), row -> row.test(metric))
          .statistics("validation_" + metric.name(), row -> row.validation(metric))
          .column(
              "trivial_test_" + metric.name() + "_mean", DOUBLE, row -> row.trivialTest(metric));
    }
    table
        .column("best_epoch_mean", DOUBLE, row -> row.bestEpoch().mean())
        .column("data_hash", TEXT, row -> row.dataHash())
        .column("numerics_version", INT, row -> row.first().numericsVersion())
        .column("pruned", INT, row -> row.count(Status.PRUNED))
        .column("current", BOOLEAN, row -> row.results().stream().anyMatch(standings::isCurrent))
        .column(
            "rank",
            INT,
            row ->
                row.results().stream()
                    .map(trial -> ranks.get(trial.id()))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null));
    if (results.stream().anyMatch(result -> result.settings().goals().size() > 1)) {
      table.column(
          "pareto",
          BOOLEAN,
          row -> row.results().stream().anyMatch(trial -> front.contains(trial.id())));
    }
    if (isOwn(results)) {
      addParameters(table, schema.distinguishing(), Configuration::settings);
    }
    for (String name : ownMetrics(results)) {
      String column = name;
      for (String suffix : List.of("_mean", "_sd", "_ci95")) {
        column = table.free(METRIC, column, suffix);
      }
      table.statistics(column, row -> row.validation(name));
    }
    if (isOwn(results)) {
      addParameterJson(table, Configuration::settings);
    }
    return table;
  }

  /** A column has one type, so only this tells 1 from 1.0, and keeps nulls and lists. */
  private static <R> void addParameterJson(ParquetTable<R> table, Function<R, Parameters> of) {
    table.column(
        table.free("parameter_", "parameters", ""),
        TEXT,
        row -> of.apply(row).toJson().path("parameters").toString());
  }

  /** The columns that users name come last, so that ours keep their names. */
  private static boolean isOwn(List<TrialResult> results) {
    return results.stream().anyMatch(result -> !result.settings().hasTestRows());
  }

  private static List<String> ownMetrics(List<TrialResult> results) {
    return results.stream()
        .filter(result -> !result.settings().hasTestRows())
        .flatMap(result -> result.epochs().stream())
        .flatMap(epoch -> epoch.validation().names().stream())
        .distinct()
        .sorted()
        .toList();
  }

  private static <R> void addParameters(
      ParquetTable<R> table, List<Parameter> parameters, Function<R, Parameters> of) {
    for (Parameter parameter : parameters) {
      table.column(
          table.free("parameter_", parameter.key(), ""),
          typeOf(parameter),
          row -> of.apply(row).get(parameter));
    }
  }

  private static <R> void addScores(
      TrialSchema schema,
      ParquetTable<R> table,
      Function<R, Scores> validation,
      Function<R, Scores> test) {
    for (Metric metric : schema.metrics()) {
      table
          .column("validation_" + metric.name(), DOUBLE, row -> validation.apply(row).get(metric))
          .column("test_" + metric.name(), DOUBLE, row -> test.apply(row).get(metric));
    }
  }

  private static Iterator<EpochRow> epochRows(List<TrialResult> results) {
    return results.stream()
        .flatMap(result -> result.epochs().stream().map(epoch -> new EpochRow(result.id(), epoch)))
        .iterator();
  }

  private static ParquetTable.Type typeOf(Parameter setting) {
    return switch (setting.type()) {
      case STRING -> TEXT;
      case INT -> INT;
      case LONG -> LONG;
      case DOUBLE -> DOUBLE;
      case BOOLEAN -> BOOLEAN;
    };
  }

  private static @Nullable String emptyToNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
