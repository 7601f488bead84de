package org.ensgd.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.store.GridPoint;
import org.ensgd.study.TrialResult;

/** The test score against the compute that it took. */
final class ComputePlot {
  private static final int MOST_POINTS = 500;
  private static final int WIDEST_LINEAR_SECONDS = 10;

  private ComputePlot() {}

  static Plot of(DataGroup data) {
    List<GridPoint> shown = data.bestFirst(data.points()).stream().limit(MOST_POINTS).toList();
    Variation kinds = Variation.kinds(shown);
    String usual = commonestMachine(shown);
    Set<GridPoint> timedElsewhere =
        shown.stream()
            .filter(point -> point.done().stream().anyMatch(trial -> !machine(trial).equals(usual)))
            .collect(Collectors.toSet());
    Map<String, List<Plot.Point>> byKind = new LinkedHashMap<>();
    for (GridPoint point : data.points().stream().filter(new HashSet<>(shown)::contains).toList()) {
      byKind
          .computeIfAbsent(kinds.label(point), unused -> new ArrayList<>())
          .add(
              new Plot.Point(
                  coreSeconds(point.done()),
                  Objects.requireNonNull(point.test(data.shown()).mean()),
                  null,
                  timedElsewhere.contains(point) ? "other CPU or kernel" : null));
    }
    List<Series> series = new ArrayList<>();
    byKind.forEach((kind, points) -> series.add(new Series(kind, Mark.POINTS, points)));
    return new Plot(
        data.fileName() + "-compute",
        data.scoreTitle() + " against compute on " + data.name(),
        "One point for each grid point: the means over its "
            + DataGroup.repeats(shown)
            + "."
            + (shown.size() < data.points().size()
                ? " These are the " + shown.size() + " best on validation."
                : "")
            + (timedElsewhere.isEmpty()
                ? ""
                : " Filled points ran on "
                    + usual
                    + ". Hollow ones have seeds from another CPU or kernel, which changes their time.")
            + DataGroup.incomplete(shown),
        Plot.Axis.fitting(
            "core-seconds of training per trial", WIDEST_LINEAR_SECONDS, series, Plot.Point::x),
        data.scoreAxis(),
        series);
  }

  private static String commonestMachine(List<GridPoint> points) {
    Map<String, Long> trials =
        points.stream()
            .flatMap(point -> point.done().stream())
            .collect(
                Collectors.groupingBy(ComputePlot::machine, TreeMap::new, Collectors.counting()));
    return Collections.max(trials.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  // Virtual machines give many generations of CPU one name, and the kernel tells some of them
  // apart.
  private static String machine(TrialResult trial) {
    return trial.provenance().cpu() + " with kernel " + trial.provenance().kernel();
  }

  private static double coreSeconds(List<TrialResult> trials) {
    return trials.stream()
        .mapToDouble(trial -> trial.trainSeconds() * Math.max(1, trial.provenance().threads()))
        .average()
        .orElseThrow();
  }
}
