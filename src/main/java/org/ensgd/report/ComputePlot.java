package org.ensgd.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;

/** The validation score against the compute that it took. */
final class ComputePlot {
  private static final int MOST_POINTS = 500;

  private ComputePlot() {}

  static Plot of(DataGroup data, Palette palette, Costs costs) {
    List<Configuration> shown = data.ranked().stream().limit(MOST_POINTS).toList();
    Map<String, Integer> machines = Costs.machines(shown);
    String usual = Collections.max(machines.entrySet(), Map.Entry.comparingByValue()).getKey();
    List<Series> series = new ArrayList<>();
    for (Map.Entry<String, List<Configuration>> some : palette.split(shown).entrySet()) {
      List<Plot.Point> points = new ArrayList<>();
      for (Configuration config : some.getValue()) {
        boolean elsewhere = !Costs.machines(List.of(config)).keySet().equals(Set.of(usual));
        points.add(
            new Plot.Point(
                costs.coreSeconds(config),
                Objects.requireNonNull(data.score(config).mean()),
                null,
                elsewhere
                    ? "other CPU or kernel"
                    : costs.mayHoldWarmUp(config) ? "may include the JVM's warm-up" : null));
      }
      series.add(new Series(some.getKey(), palette.colour(some.getValue()), Mark.POINTS, points));
    }
    return new Plot(
        data.fileName() + "-compute",
        data.scoreTitle() + " against compute on " + data.name(),
        "One point for each configuration: the means over its "
            + DataGroup.repeats(shown)
            + "."
            + (shown.size() < data.configurations().size()
                ? " These are the " + shown.size() + " best on validation."
                : "")
            + (machines.size() == 1
                ? ""
                : " Filled points ran on "
                    + usual
                    + ". Hollow ones have seeds from another CPU or kernel, which changes their time.")
            + DataGroup.incomplete(shown),
        Plot.Axis.fitting(
            "core-seconds to train a trial",
            PlotChoice.WIDEST_LINEAR_SECONDS,
            Series.range(series, Plot.Point::x)),
        data.scoreAxis(series),
        series);
  }
}
