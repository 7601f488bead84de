package org.ensgd.store;

import static org.ensgd.store.ParquetTable.Type.BOOLEAN;
import static org.ensgd.store.ParquetTable.Type.DOUBLE;
import static org.ensgd.store.ParquetTable.Type.INT;
import static org.ensgd.store.ParquetTable.Type.TEXT;

import java.io.IOException;
import java.util.List;
import org.ensgd.analysis.Contrast;
import org.ensgd.analysis.Importance;
import org.ensgd.analysis.PairedTest;

/** The columns of the tables that hold findings. Add columns, but never rename one. */
public final class AnalysisTables {
  private AnalysisTables() {}

  /** Replaces the folder's {@code setting_importance/}. */
  public static void writeImportance(List<Importance> shares, ResultFolder folder)
      throws IOException {
    folder.writeTable(
        "setting_importance",
        new ParquetTable<>(shares)
            .column("setting", TEXT, row -> row.setting().key())
            .column("importance", DOUBLE, Importance::share)
            .column("configurations", INT, Importance::configurations)
            .column("metric", TEXT, row -> row.ranking().metric().name())
            .column("dataset", TEXT, row -> row.ranking().winner().settings().dataset())
            .column("data_hash", TEXT, row -> row.ranking().winner().dataHash()));
  }

  /** Replaces the folder's {@code comparisons/}. */
  public static void writeComparisons(List<Contrast> contrasts, ResultFolder folder)
      throws IOException {
    folder.writeTable(
        "comparisons",
        new ParquetTable<>(contrasts)
            .column("candidate", TEXT, row -> row.candidate().value())
            .column("baseline", TEXT, row -> row.baseline().value())
            .column("pairs", INT, row -> row.test().pairs())
            .column("difference", DOUBLE, row -> row.test().difference())
            .column("ci95", DOUBLE, row -> row.test().ci95())
            .column("p", DOUBLE, row -> row.test().p())
            .column("p_holm", DOUBLE, Contrast::pHolm)
            .column("verdict", TEXT, Contrast::verdict)
            .column("setting", TEXT, Contrast::by)
            .column("metric", TEXT, row -> row.metric().name())
            .column("dataset", TEXT, row -> row.baseline().configuration().settings().dataset())
            .column("data_hash", TEXT, row -> row.baseline().configuration().dataHash())
            .column(
                "candidate_trial_id",
                TEXT,
                row -> row.candidate().configuration().done().get(0).id())
            .column(
                "baseline_trial_id", TEXT, row -> row.baseline().configuration().done().get(0).id())
            .column("outcome", TEXT, Contrast::outcome)
            .column("counts_rows", BOOLEAN, row -> row.test().limit() != PairedTest.Limit.UNKNOWN));
  }
}
