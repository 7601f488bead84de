package org.ensgd.paper;

import static org.ensgd.store.ParquetTable.Type.BOOLEAN;
import static org.ensgd.store.ParquetTable.Type.DOUBLE;
import static org.ensgd.store.ParquetTable.Type.INT;
import static org.ensgd.store.ParquetTable.Type.LONG;
import static org.ensgd.store.ParquetTable.Type.TEXT;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ensgd.paper.CellPlan.Member;
import org.ensgd.store.ParquetTable;
import org.jspecify.annotations.Nullable;

/** The columns of the Parquet under {@code tables/}. Add, but never rename. */
final class PaperParquet {
  record MemberRow(TablePlan plan, CellKey key, String role, Member member) {}

  record ComparisonRow(Finding finding, Comparison comparison) {}

  private PaperParquet() {}

  static ParquetTable<Cell> cells(FilledTable table) {
    TablePlan plan = table.plan();
    return keyed(table.cellsByRow(), Cell::key)
        .column("budget", TEXT, cell -> plan.budget().key())
        .column("overrides", TEXT, cell -> text(String.join("\n", plan.overrides())))
        .column("name", TEXT, cell -> plan.name())
        .column("method", TEXT, cell -> cell.plan().method())
        .column("parameterization", TEXT, cell -> cell.plan().parameterization())
        .column("samples", INT, cell -> cell.plan().samples())
        .column("sigma", DOUBLE, Cell::sigma)
        .column("complete", BOOLEAN, Cell::isComplete)
        .column("seeds", INT, cell -> cell.done().size())
        .column("diverged", INT, cell -> cell.tally().diverged())
        .column("failed", INT, cell -> cell.tally().failed())
        .column("missing", INT, cell -> cell.tally().missing())
        .statistics("test_error", Cell::testError)
        .statistics("validation_error", Cell::validationError)
        .statistics("last_test_error", Cell::lastTestError)
        .column("best_mean_test_error", DOUBLE, Cell::bestMeanTestError)
        .column("paper_error", DOUBLE, cell -> cell.plan().paperError())
        .column("difference", DOUBLE, Cell::differenceFromPaper)
        .column("note", TEXT, cell -> text(String.join("; ", cell.notes())));
  }

  static ParquetTable<MemberRow> members(List<FilledTable> tables) {
    List<MemberRow> rows = new ArrayList<>();
    for (FilledTable table : tables) {
      for (Cell cell : table.cellsByRow()) {
        CellPlan plan = cell.plan();
        plan.deciding()
            .forEach(one -> rows.add(new MemberRow(table.plan(), cell.key(), "decides", one)));
        plan.scoring()
            .forEach(one -> rows.add(new MemberRow(table.plan(), cell.key(), "scores", one)));
      }
    }
    return keyed(rows, MemberRow::key)
        .column("budget", TEXT, row -> row.plan().budget().key())
        .column("role", TEXT, MemberRow::role)
        .column("sigma", DOUBLE, row -> row.member().sigma())
        .column("seed", LONG, row -> row.member().seed())
        .column("trial_id", TEXT, row -> row.member().trialId());
  }

  static ParquetTable<Finding> claims(List<Finding> findings) {
    return new ParquetTable<>(findings)
        .column("claim", INT, row -> row.claim().number())
        .column("statement", TEXT, row -> row.claim().statement())
        .column("table_number", INT, row -> row.claim().table().number())
        .column("budget", TEXT, PaperParquet::budget)
        .column("verdict", TEXT, row -> row.verdict().key())
        .column("comparisons", INT, row -> row.comparisons().size())
        .column("supported", INT, row -> row.count(Verdict.SUPPORTED))
        .column("contradicted", INT, row -> row.count(Verdict.CONTRADICTED))
        .column("undecided", INT, row -> row.count(Verdict.UNDECIDED));
  }

  static ParquetTable<ComparisonRow> comparisons(List<Finding> findings) {
    List<ComparisonRow> rows = new ArrayList<>();
    findings.forEach(
        finding -> finding.comparisons().forEach(one -> rows.add(new ComparisonRow(finding, one))));
    return keyed(rows, row -> row.comparison().pair().cell().key())
        .column("claim", INT, row -> row.finding().claim().number())
        .column("budget", TEXT, row -> budget(row.finding()))
        .column("reference_row_key", TEXT, row -> reference(row).row())
        .column("reference_column_key", TEXT, row -> reference(row).column())
        .column("seeds", INT, row -> row.comparison().difference().seeds())
        .statistics("difference", row -> row.comparison().difference())
        .column("claimed_above", DOUBLE, row -> finite(row.finding().claim().lower()))
        .column("claimed_below", DOUBLE, row -> finite(row.finding().claim().upper()))
        .column(
            "p_for", DOUBLE, row -> row.comparison().test().map(RangeTest::pInside).orElse(null))
        .column(
            "p_against",
            DOUBLE,
            row -> row.comparison().test().map(RangeTest::pOutside).orElse(null))
        .column("p_for_holm", DOUBLE, row -> row.comparison().corrected().pInside())
        .column("p_against_holm", DOUBLE, row -> row.comparison().corrected().pOutside())
        .column("verdict", TEXT, row -> row.comparison().verdict().key())
        .column(
            "seeds_to_decide",
            INT,
            row ->
                row.finding().seedsToDecide(row.comparison()).stream()
                    .boxed()
                    .findAny()
                    .orElse(null))
        .column("note", TEXT, row -> text(row.comparison().note()));
  }

  static ParquetTable<Drift> drift(List<Drift> drifts, Budget budget) {
    return keyed(drifts, Drift::key)
        .column("budget", TEXT, row -> budget.key())
        .column("baseline_test_error_mean", DOUBLE, Drift::baseline)
        .column("test_error_mean", DOUBLE, Drift::current)
        .column("p_holm", DOUBLE, Drift::pHolm)
        .column("moved", BOOLEAN, Drift::moved)
        .column("note", TEXT, row -> text(row.note()));
  }

  private static <R> ParquetTable<R> keyed(List<R> rows, Function<R, CellKey> key) {
    return new ParquetTable<>(rows)
        .column("table_number", INT, row -> key.apply(row).table().number())
        .column("row_key", TEXT, row -> key.apply(row).row())
        .column("column_key", TEXT, row -> key.apply(row).column())
        .column("dataset", TEXT, row -> key.apply(row).dataset());
  }

  private static CellKey reference(ComparisonRow row) {
    return row.comparison().pair().reference().key();
  }

  private static @Nullable String budget(Finding finding) {
    TablePlan plan = finding.plan();
    return plan == null ? null : plan.budget().key();
  }

  private static @Nullable Double finite(double bound) {
    return Double.isFinite(bound) ? bound : null;
  }

  private static @Nullable String text(String text) {
    return text.isEmpty() ? null : text;
  }
}
