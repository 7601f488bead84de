package org.ensgd.store;

import static org.ensgd.store.ParquetTable.Type.BOOLEAN;
import static org.ensgd.store.ParquetTable.Type.DOUBLE;
import static org.ensgd.store.ParquetTable.Type.INT;
import static org.ensgd.store.ParquetTable.Type.LONG;
import static org.ensgd.store.ParquetTable.Type.TEXT;
import static org.ensgd.store.ParquetTable.Type.TIMESTAMP;

import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Schema;
import org.ensgd.study.Scores;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/** The columns of {@code trials/}, {@code epochs/} and {@code summary/}. Add, but never rename. */
final class ResultTables {
  record EpochRow(String trialId, Epoch epoch) {}

  private ResultTables() {}

  static ParquetTable<TrialResult> trials(
      Schema schema, List<TrialResult> results, List<StoredSweep> sweeps) {
    Map<String, String> sweepNames = new HashMap<>();
    sweeps.forEach(
        sweep ->
            sweep
                .trialIds()
                .forEach(
                    id ->
                        sweepNames.merge(id, sweep.name(), (first, next) -> first + "\n" + next)));
    ParquetTable<TrialResult> table =
        new ParquetTable<>(results)
            .column("trial_id", TEXT, TrialResult::id)
            .column("status", TEXT, row -> row.status().key());
    for (Parameter setting : schema.parameters()) {
      table.column(setting.key(), typeOf(setting), row -> row.settings().get(setting));
    }
    table.column("best_epoch", INT, row -> row.best().map(Epoch::number).orElse(null));
    addScores(schema, table, TrialResult::validation, TrialResult::test);
    for (Metric metric : schema.metrics()) {
      table.column("trivial_test_" + metric.name(), DOUBLE, row -> row.trivialTest().get(metric));
    }
    return table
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
  }

  static ParquetTable<EpochRow> epochs(Schema schema, List<TrialResult> results) {
    ParquetTable<EpochRow> table =
        new ParquetTable<EpochRow>(() -> epochRows(results))
            .column("trial_id", TEXT, EpochRow::trialId)
            .column("epoch", INT, row -> row.epoch().number())
            .column("train_loss", DOUBLE, row -> row.epoch().trainLoss());
    addScores(schema, table, row -> row.epoch().validation(), row -> row.epoch().test());
    return table.column("train_seconds", DOUBLE, row -> row.epoch().trainSeconds());
  }

  static ParquetTable<GridPoint> summary(Schema schema, List<TrialResult> results) {
    ParquetTable<GridPoint> table = new ParquetTable<>(GridPoint.of(results));
    for (Parameter setting : schema.distinguishing()) {
      table.column(setting.key(), typeOf(setting), row -> row.settings().get(setting));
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
    return table
        .column("best_epoch_mean", DOUBLE, row -> row.bestEpoch().mean())
        .column("data_hash", TEXT, row -> row.dataHash())
        .column("numerics_version", INT, row -> row.first().numericsVersion())
        .column("pruned", INT, row -> row.count(Status.PRUNED));
  }

  private static <R> void addScores(
      Schema schema,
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
