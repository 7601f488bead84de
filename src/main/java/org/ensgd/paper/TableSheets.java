package org.ensgd.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.common.Decimals;
import org.ensgd.common.Words;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Sheet;
import org.ensgd.report.text.Sheet.Entry;
import org.ensgd.report.text.Sheet.Style;

/** A table of the paper, for people. */
final class TableSheets {
  private TableSheets() {}

  static Sheet layout(FilledTable table) {
    List<String> header = new ArrayList<>(List.of(table.table().corner()));
    table.columns().forEach(column -> header.add(PaperTable.title(column)));
    List<List<Entry>> rows = new ArrayList<>();
    for (String row : table.rows()) {
      List<Entry> entries = new ArrayList<>(Sheet.row(PaperTable.title(row)));
      for (String column : table.columns()) {
        entries.add(
            table.at(row, column).map(cell -> entry(table, cell)).orElse(Entry.of(Figures.ABSENT)));
      }
      rows.add(entries);
    }
    boolean sigmaIsFixed =
        table.cells().stream().allMatch(cell -> cell.plan().deciding().isEmpty());
    String legend =
        " Test error at the best validation epoch: the mean over seeds ± its 95% interval, which covers the seeds on this test set."
            + (sigmaIsFixed ? "" : " σ is chosen on validation.")
            + (table.table() == PaperTable.TABLE3
                ? " Bold: a column's lowest; underlined: the runner-up."
                : " Bold: a row's lowest.");
    return new Sheet(title(table) + legend + dataWarnings(table), header, rows);
  }

  static Sheet details(FilledTable table) {
    return new Sheet(
        title(table)
            + " Best mean is the lowest per-epoch mean over seeds; it is"
            + " selected on test data. Difference is the test error minus the paper's.",
        List.of(
            "Cell",
            "σ",
            "Seeds",
            "Test error",
            "Deviation",
            "Validation",
            "Best mean",
            "Last epoch",
            "Paper",
            "Difference",
            "Note"),
        table.cellsByRow().stream().map(TableSheets::details).toList());
  }

  private static List<Entry> details(Cell cell) {
    Double sigma = cell.sigma();
    return Sheet.row(
        cell.key().name(),
        sigma == null ? Figures.ABSENT : Decimals.shortest(sigma),
        Integer.toString(cell.done().size()),
        Figures.withInterval(cell.testError()),
        Figures.error(cell.testError().sd()),
        Figures.error(cell.validationError().mean()),
        Figures.error(cell.bestMeanTestError()),
        Figures.error(cell.lastTestError().mean()),
        Figures.error(cell.plan().paperError()),
        Figures.signed(cell.differenceFromPaper()),
        String.join("; ", cell.notes()));
  }

  private static String title(FilledTable table) {
    TablePlan plan = table.plan();
    String data =
        table.table() == PaperTable.TABLE3
            ? ""
            : " on " + PaperTable.title(table.cells().get(0).key().dataset());
    String name = plan.name().equals(table.table().key()) ? "" : " (" + plan.name() + ")";
    return "The paper's Table %s%s: %s%s. %s."
        .formatted(table.table().number(), name, table.table().subject(), data, plan.budgetText());
  }

  private static String dataWarnings(FilledTable table) {
    return table.cells().stream()
        .flatMap(cell -> cell.done().stream())
        .flatMap(trial -> trial.dataWarnings().stream())
        .distinct()
        .map(warning -> " Note: " + warning + (warning.endsWith(".") ? "" : "."))
        .collect(Collectors.joining());
  }

  private static Entry entry(FilledTable table, Cell cell) {
    SeedStatistics error = cell.testError();
    List<String> lines = new ArrayList<>(List.of(Figures.error(error.mean())));
    if (error.seeds() > 0) {
      String seeds = Words.count(error.seeds(), "seed");
      lines.add(error.ci95() == null ? seeds : Figures.interval(error).strip() + ", " + seeds);
    }
    Double sigma = cell.sigma();
    if (sigma != null && table.table() != PaperTable.TABLE1) {
      lines.add("σ = " + Decimals.shortest(sigma));
    }
    if (cell.plan().paperError() != null) {
      lines.add("paper " + Figures.error(cell.plan().paperError()));
    }
    lines.addAll(cell.notes());
    return new Entry(lines, style(table, cell));
  }

  private static Style style(FilledTable table, Cell cell) {
    if (!cell.isComplete()) {
      return Style.WARNING;
    }
    boolean byColumn = table.table() == PaperTable.TABLE3;
    Function<CellKey, String> line = byColumn ? CellKey::column : CellKey::row;
    long better =
        table.cells().stream()
            .filter(other -> line.apply(other.key()).equals(line.apply(cell.key())))
            .filter(other -> other.isComplete() && mean(other) < mean(cell) - RangeTest.ROUNDING)
            .count();
    if (better == 0) {
      return Style.BOLD;
    }
    return better == 1 && byColumn ? Style.UNDERLINED : Style.PLAIN;
  }

  private static double mean(Cell cell) {
    return Objects.requireNonNull(cell.testError().mean());
  }
}
