package org.ensgd.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Sheet;
import org.ensgd.report.text.Sheet.Entry;
import org.ensgd.store.GridPoint;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/** The tables that any sweep has: its summary, its failures and where it came from. */
final class SweepSheets {
  private static final int MOST_ROWS = 1000;
  private static final int MOST_VALUES = 20;
  private static final int LONGEST_MESSAGE = 1000;

  private SweepSheets() {}

  static Sheet summary(List<GridPoint> points) {
    List<Parameter> varying = Variation.among(points).settings();
    DataNotes notes = new DataNotes(points);
    boolean versions = DataGroup.hasVersions(points);
    List<String> header = new ArrayList<>(varying.stream().map(Parameter::key).toList());
    List<Metric> metrics = GridPoint.shownMetrics(points);
    header.add("Seeds");
    for (Metric metric : metrics) {
      header.addAll(
          points.get(0).settings().hasTestRows()
              ? List.of("Validation " + metric.words(), "Test " + metric.words())
              : List.of(metric.name()));
    }
    header.addAll(List.of("Best epoch", "Note"));
    List<List<Entry>> rows = new ArrayList<>();
    for (GridPoint point : points.subList(0, Math.min(MOST_ROWS, points.size()))) {
      List<Entry> row = new ArrayList<>();
      for (Parameter setting : varying) {
        Object value = point.settings().get(setting);
        row.add(Entry.of(value == null ? Figures.ABSENT : Parameter.spell(value)));
      }
      row.addAll(
          figures(
              point, metrics, versions ? notes.of(point) + " " + DataGroup.version(point) : ""));
      rows.add(row);
    }
    String shared =
        GridPoint.parameters(points).stream()
            .filter(setting -> !varying.contains(setting))
            .flatMap(
                setting ->
                    Variation.values(points, setting).stream()
                        .map(value -> setting.key() + "=" + Parameter.spell(value)))
            .collect(Collectors.joining(", "));
    return new Sheet(
        "Scores at each trial's best validation epoch: the mean over "
            + DataGroup.repeats(points)
            + " ± its 95% interval."
            + firstOf(points.size(), "summary/")
            + " Shared settings: "
            + shared
            + ".",
        header,
        rows);
  }

  private static List<Entry> figures(GridPoint point, List<Metric> metrics, String version) {
    int done = point.count(Status.DONE);
    String problems =
        new Tally(
                done,
                point.count(Status.DIVERGED),
                point.count(Status.FAILED),
                point.count(Status.PRUNED),
                0)
            .problems();
    Double epoch = point.bestEpoch().mean();
    List<Entry> entries = new ArrayList<>(List.of(Entry.of(Integer.toString(done))));
    for (Metric metric : metrics) {
      entries.add(Entry.of(Figures.withInterval(point.validation(metric), metric)));
      if (point.settings().hasTestRows()) {
        entries.add(Entry.of(Figures.withInterval(point.test(metric), metric)));
      }
    }
    entries.add(
        Entry.of(epoch == null ? Figures.ABSENT : String.format(Locale.ROOT, "%.1f", epoch)));
    entries.add(
        Entry.of(
            (problems + " " + version.strip()).strip(),
            problems.isEmpty() ? Sheet.Style.PLAIN : Sheet.Style.WARNING));
    return entries;
  }

  static Optional<Sheet> failures(List<TrialResult> results) {
    List<TrialResult> failures =
        results.stream()
            .filter(
                result -> result.status() == Status.DIVERGED || result.status() == Status.FAILED)
            .toList();
    if (failures.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new Sheet(
            "No mean includes these trials. The next run retries the failed ones."
                + firstOf(failures.size(), "trials/"),
            List.of("Trial", "Id", "Status", "Cause"),
            failures.stream()
                .limit(MOST_ROWS)
                .map(
                    result ->
                        Sheet.row(
                            result.trial().label(),
                            result.id(),
                            result.status().key(),
                            StringUtils.abbreviate(
                                String.valueOf(result.errorMessage()), LONGEST_MESSAGE)))
                .toList()));
  }

  static Sheet provenance(List<TrialResult> results) {
    List<String> times =
        results.stream()
            .map(result -> result.provenance().finishedAt())
            .sorted()
            .map(time -> time.toString().replaceFirst("\\.\\d+", ""))
            .toList();
    double coreSeconds =
        results.stream()
            .mapToDouble(result -> result.seconds() * result.provenance().threads())
            .sum();
    return new Sheet(
        "Where the results came from; trials/ has this for each trial.",
        List.of("Item", "Values"),
        List.of(
            row(
                "Data",
                results,
                result -> result.settings().dataset() + " " + result.trial().dataHash()),
            row("Data warnings", results, result -> String.join(" ", result.dataWarnings())),
            row(
                "Engine",
                results,
                result ->
                    result.settings().engine() + ", numerics " + result.trial().numericsVersion()),
            row("Kernel", results, result -> result.provenance().kernel()),
            row(
                "ensgd",
                results,
                result ->
                    result.provenance().version() + ", commit " + result.provenance().commit()),
            row("JDK", results, result -> result.provenance().jdk()),
            row("System", results, result -> result.provenance().os()),
            row("CPU", results, result -> result.provenance().cpu()),
            Sheet.row("Finished", times.get(0) + " to " + times.get(times.size() - 1)),
            Sheet.row("Core-hours", String.format(Locale.ROOT, "%.3f", coreSeconds / 3600))));
  }

  private static List<Entry> row(
      String item, List<TrialResult> results, Function<TrialResult, String> value) {
    List<String> values =
        results.stream().map(value).filter(text -> !text.isEmpty()).distinct().toList();
    String text =
        String.join("; ", values.subList(0, Math.min(MOST_VALUES, values.size())))
            + (values.size() > MOST_VALUES
                ? "; and " + (values.size() - MOST_VALUES) + " more"
                : "");
    return Sheet.row(item, values.isEmpty() ? "none" : text);
  }

  private static String firstOf(int rows, String table) {
    return rows > MOST_ROWS
        ? " These are the first %s of %s rows; %s has all.".formatted(MOST_ROWS, rows, table)
        : "";
  }
}
