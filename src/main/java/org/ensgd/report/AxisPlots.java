package org.ensgd.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.store.GridPoint;
import org.ensgd.store.SeedStatistics;
import org.ensgd.study.Parameter;

/**
 * The test score against each numeric setting that varies, with one line for each value of the
 * rest.
 */
final class AxisPlots {
  private static final int MOST_PLOTS_PER_AXIS = 4;
  private static final int MOST_LEVELS = 2;
  private static final int MOST_POINTS = 500;
  private static final int MOST_TICKS = 9;

  private final DataGroup data;
  private final Parameter axis;

  private AxisPlots(DataGroup data, Parameter axis) {
    this.data = data;
    this.axis = axis;
  }

  static List<Plot> of(DataGroup data) {
    return Variation.among(data.points()).settings().stream()
        .filter(setting -> setting.isNumeric() && !setting.has(Parameter.Trait.NOMINAL))
        .flatMap(axis -> new AxisPlots(data, axis).plots().stream())
        .toList();
  }

  private List<Plot> plots() {
    Variation others = Variation.among(data.points()).without(axis);
    Map<String, List<GridPoint>> byOthers =
        data.points().stream()
            .filter(this::isOnAxis)
            .collect(Collectors.groupingBy(others::label, LinkedHashMap::new, Collectors.toList()));
    List<List<GridPoint>> all = List.copyOf(byOthers.values());
    // A lone point belongs to another axis of the sweep, unless there is nothing else.
    List<List<GridPoint>> longer = all.stream().filter(line -> line.size() > 1).toList();
    List<List<GridPoint>> lines = longer.isEmpty() ? all : longer;
    // The points of a search differ in everything at once, and so make a cloud.
    if (all.size() > Plot.MOST_SERIES && longer.isEmpty()) {
      return List.of(cloud());
    }
    List<GridPoint> offAxis = data.points().stream().filter(point -> !isOnAxis(point)).toList();
    List<GridPoint> levels = data.bestFirst(offAxis).stream().limit(MOST_LEVELS).toList();
    int perPlot = Plot.MOST_SERIES - levels.size();
    int shown = Math.min(lines.size(), perPlot * MOST_PLOTS_PER_AXIS);
    String omitted =
        (shown < lines.size() ? " The plots show " + shown + " of " + lines.size() + " lines." : "")
            + (levels.size() < offAxis.size()
                ? " The dashed lines are the best on validation of " + offAxis.size() + "."
                : "");
    List<Plot> plots = new ArrayList<>();
    for (int from = 0; from < shown; from += perPlot) {
      plots.add(plot(lines.subList(from, Math.min(shown, from + perPlot)), levels, omitted));
    }
    return plots;
  }

  private Plot cloud() {
    List<GridPoint> drawn =
        data.bestFirst(data.points()).stream().filter(this::isOnAxis).limit(MOST_POINTS).toList();
    Variation kinds = Variation.kinds(drawn);
    Map<String, List<Plot.Point>> byKind = new TreeMap<>();
    drawn.forEach(
        point ->
            byKind
                .computeIfAbsent(kinds.label(point), kind -> new ArrayList<>())
                .add(point(x(point), point)));
    List<Series> series =
        byKind.entrySet().stream()
            .map(kind -> new Series(kind.getKey(), Mark.POINTS, kind.getValue()))
            .toList();
    return plot(
        drawn,
        series,
        List.of(),
        " The points also differ in other settings; at most " + MOST_POINTS + " are shown.");
  }

  private Plot plot(List<List<GridPoint>> lines, List<GridPoint> levels, String omitted) {
    List<GridPoint> drawn = lines.stream().flatMap(List::stream).toList();
    Variation everything = Variation.among(data.points());
    Variation names = everything.without(axis);
    List<Series> series = new ArrayList<>();
    for (List<GridPoint> line : lines) {
      List<Plot.Point> points =
          line.stream()
              .map(point -> point(x(point), point))
              .sorted(Comparator.comparingDouble(Plot.Point::x))
              .toList();
      series.add(new Series(names.label(line.get(0)), Mark.JOINED_POINTS, points));
    }
    for (GridPoint level : levels) {
      series.add(new Series(everything.label(level), Mark.LEVEL, List.of(point(1, level))));
    }
    List<Double> values = drawn.stream().map(this::x).distinct().sorted().toList();
    return plot(drawn, series, values.size() <= MOST_TICKS ? values : List.of(), omitted);
  }

  private Plot plot(
      List<GridPoint> drawn, List<Series> series, List<Double> ticks, String omitted) {
    String name = axis.symbol();
    return new Plot(
        data.fileName() + "-" + axis.key(),
        data.scoreTitle() + " against " + name + " on " + data.name(),
        "Means over "
            + DataGroup.repeats(drawn)
            + ", with 95% intervals (cut at the limits of the score) where there are two or more."
            + omitted
            + DataGroup.incomplete(drawn),
        new Plot.Axis(
            axis.has(Parameter.Trait.LOG_SCALE) ? name + " (log scale)" : name,
            axis.has(Parameter.Trait.LOG_SCALE),
            ticks),
        data.scoreAxis(),
        series);
  }

  /** A point without the setting, or at 0 on a log scale, is drawn as a level instead. */
  private boolean isOnAxis(GridPoint point) {
    return point.settings().get(axis) != null
        && (x(point) > 0 || !axis.has(Parameter.Trait.LOG_SCALE));
  }

  private double x(GridPoint point) {
    return ((Number) Objects.requireNonNull(point.settings().get(axis))).doubleValue();
  }

  private Plot.Point point(double x, GridPoint point) {
    SeedStatistics score = point.test(data.shown());
    return new Plot.Point(x, Objects.requireNonNull(score.mean()), score.ci95());
  }
}
