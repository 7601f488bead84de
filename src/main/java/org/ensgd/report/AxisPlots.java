package org.ensgd.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.analysis.Variation;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Series;
import org.ensgd.study.Parameter;
import org.jspecify.annotations.Nullable;

/** The validation score against a numeric setting, with one line for each value of the rest. */
final class AxisPlots {
  private static final int MOST_PLOTS_PER_AXIS = 4;

  private static final int MOST_POINTS = 500;
  private static final int MOST_TICKS = 9;

  private final DataGroup data;
  private final Palette palette;
  private final Variation everything;
  private final Parameter axis;

  private AxisPlots(DataGroup data, Palette palette, Variation everything, Parameter axis) {
    this.data = data;
    this.palette = palette;
    this.everything = everything;
    this.axis = axis;
  }

  /**
   * Returns nothing unless the parameter is a quantity that varies among the scored configurations.
   */
  static List<Plot> of(DataGroup data, Palette palette, Parameter parameter) {
    Variation everything = Variation.among(data.configurations());
    return everything.settings().stream()
        .filter(
            axis ->
                axis.key().equals(parameter.key())
                    && axis.isNumeric()
                    && !axis.has(Parameter.Trait.NOMINAL))
        .flatMap(axis -> new AxisPlots(data, palette, everything, axis).plots().stream())
        .toList();
  }

  private List<Plot> plots() {
    Map<List<@Nullable Object>, List<Configuration>> byOthers =
        data.configurations().stream()
            .filter(this::isOnAxis)
            .collect(
                Collectors.groupingBy(this::otherValues, LinkedHashMap::new, Collectors.toList()));
    List<List<Configuration>> all = List.copyOf(byOthers.values());
    // A lone point belongs to another axis of the sweep, unless there is nothing else.
    List<List<Configuration>> longer = all.stream().filter(line -> line.size() > 1).toList();
    List<List<Configuration>> lines = longer.isEmpty() ? all : longer;
    // The points of a search differ in everything at once, and so make a cloud.
    if (all.size() > Plot.MOST_SERIES && 2 * longer.size() < all.size() && !isGrid(longer)) {
      return List.of(cloud());
    }
    List<Configuration> offAxis =
        data.ranked().stream().filter(config -> !isOnAxis(config)).toList();
    int perPlot = Plot.MOST_SERIES - Math.min(offAxis.size(), PlotChoice.MOST_LEVELS);
    int shown = Math.min(lines.size(), perPlot * MOST_PLOTS_PER_AXIS);
    String omitted =
        (shown < lines.size() ? " The plots show " + shown + " of " + lines.size() + " lines." : "")
            + (offAxis.size() > PlotChoice.MOST_LEVELS
                ? " Of "
                    + offAxis.size()
                    + " possible dashed lines, those nearest to a line's settings go first, then the best on validation."
                : "");
    List<Plot> plots = new ArrayList<>();
    for (int from = 0; from < shown; from += perPlot) {
      List<List<Configuration>> some = lines.subList(from, Math.min(shown, from + perPlot));
      plots.add(plot(some, levels(offAxis, some), omitted));
    }
    return plots;
  }

  /** A line is read against its own baseline, so a better one with other settings comes second. */
  private List<Configuration> levels(List<Configuration> offAxis, List<List<Configuration>> lines) {
    List<Parameter> compared =
        Configuration.parameters(offAxis).stream()
            .filter(setting -> !setting.equals(axis) && !setting.has(Parameter.Trait.LEADS))
            .toList();
    ToIntFunction<Configuration> toNearestLine =
        level ->
            lines.stream().mapToInt(line -> distance(level, line.get(0), compared)).min().orElse(0);
    return offAxis.stream()
        .map(level -> Map.entry(level, toNearestLine.applyAsInt(level)))
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .limit(PlotChoice.MOST_LEVELS)
        .toList();
  }

  /** Counts the settings that the level has and the line does not share. */
  private static int distance(Configuration level, Configuration line, List<Parameter> settings) {
    int distance = 0;
    for (Parameter setting : settings) {
      Object value = level.settings().get(setting);
      if (value != null && !value.equals(line.settings().get(setting))) {
        distance++;
      }
    }
    return distance;
  }

  private List<@Nullable Object> otherValues(Configuration config) {
    List<@Nullable Object> values = new ArrayList<>();
    for (Parameter setting : everything.settings()) {
      values.add(setting.equals(axis) ? null : config.settings().get(setting));
    }
    return values;
  }

  /** Two points of a large search can meet by chance, but hardly a whole line of them. */
  private boolean isGrid(List<List<Configuration>> lines) {
    int values = Variation.count(data.configurations(), axis, MOST_POINTS);
    return lines.stream().anyMatch(line -> 2 * line.size() > values);
  }

  private Plot cloud() {
    List<Configuration> drawn =
        data.ranked().stream().filter(this::isOnAxis).limit(MOST_POINTS).toList();
    List<Series> series = new ArrayList<>();
    palette
        .split(drawn)
        .forEach(
            (name, some) ->
                series.add(
                    new Series(
                        name,
                        palette.colour(some),
                        Mark.POINTS,
                        some.stream().map(config -> point(x(config), config)).toList())));
    return plot(
        drawn,
        series,
        List.of(),
        " The points also differ in other settings; at most " + MOST_POINTS + " are shown.",
        "");
  }

  private Plot plot(List<List<Configuration>> lines, List<Configuration> levels, String omitted) {
    List<Configuration> drawn = lines.stream().flatMap(List::stream).toList();
    Variation names = everything.without(axis);
    Legend legend =
        new Legend(
            names,
            Stream.concat(lines.stream().map(line -> line.get(0)), levels.stream()).toList());
    List<Series> series = new ArrayList<>();
    for (List<Configuration> line : lines) {
      List<Plot.Point> points =
          line.stream()
              .map(config -> point(x(config), config))
              .sorted(Comparator.comparingDouble(Plot.Point::x))
              .toList();
      series.add(
          new Series(
              legend.label(names, line.get(0)), palette.colour(line), Mark.JOINED_POINTS, points));
    }
    for (Configuration level : levels) {
      series.add(
          new Series(
              legend.label(everything, level),
              palette.colour(level.settings()),
              Mark.LEVEL,
              List.of(point(1, level))));
    }
    List<Double> values = drawn.stream().map(this::x).distinct().sorted().toList();
    return plot(
        drawn, series, values.size() <= MOST_TICKS ? values : List.of(), omitted, legend.note());
  }

  private Plot plot(
      List<Configuration> drawn,
      List<Series> series,
      List<Double> ticks,
      String omitted,
      String note) {
    String name = axis.symbol();
    return new Plot(
        data.fileName() + "-" + DataGroup.fileName(axis.key()),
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
        data.scoreAxis(series),
        series,
        note);
  }

  /** A point without the setting, or at 0 on a log scale, is drawn as a level instead. */
  private boolean isOnAxis(Configuration config) {
    return config.settings().get(axis) != null
        && (x(config) > 0 || !axis.has(Parameter.Trait.LOG_SCALE));
  }

  private double x(Configuration config) {
    return ((Number) Objects.requireNonNull(config.settings().get(axis))).doubleValue();
  }

  private Plot.Point point(double x, Configuration config) {
    SeedStatistics score = data.score(config);
    return new Plot.Point(x, Objects.requireNonNull(score.mean()), score.ci95());
  }
}
