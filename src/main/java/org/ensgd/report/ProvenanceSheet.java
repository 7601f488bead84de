package org.ensgd.report;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.ensgd.report.text.Sheet;
import org.ensgd.report.text.Sheet.Entry;
import org.ensgd.study.TrialResult;

/** The table of where the results came from. */
final class ProvenanceSheet {

  private static final int MOST_VALUES = 20;

  private ProvenanceSheet() {}

  static Sheet of(List<TrialResult> results) {
    List<Instant> times =
        results.stream()
            .map(result -> result.provenance().finishedAt().truncatedTo(ChronoUnit.SECONDS))
            .sorted()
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
}
