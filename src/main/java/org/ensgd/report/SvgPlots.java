package org.ensgd.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import org.ensgd.common.Decimals;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Point;
import org.ensgd.report.Plot.Series;
import org.ensgd.report.text.Html;
import org.ensgd.report.text.Sheet;
import org.jetbrains.letsPlot.commons.encoding.UnsupportedRGBEncoder;
import org.jetbrains.letsPlot.commons.geometry.DoubleVector;
import org.jetbrains.letsPlot.core.util.PlotSvgExportCommon;
import org.jspecify.annotations.Nullable;

/** Draws plots with Lets-Plot, which needs no fonts or display, as a cluster's driver has none. */
public final class SvgPlots {
  private static final int WIDTH = 480;
  private static final int HEIGHT_WITHOUT_TEXT = 310;
  private static final int LINE_HEIGHT = 21;
  private static final int TITLE_LENGTH = 44;
  private static final int SUBTITLE_LENGTH = 62;
  private static final int LABEL_LENGTH = 30;
  private static final int MOST_TICKS = 9;
  private static final int MOST_LINES = 4;
  private static final double MARGIN = 0.04;

  /** The library's number for a circle with a fill of its own. */
  private static final double RING = 21;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart; yellow is darkened. */
  private static final List<String> COLOURS =
      List.of(
          "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999933");

  private static final Pattern ID = Pattern.compile(" id=\"(\\w+)\">");

  private SvgPlots() {}

  /** Returns an SVG document whose ids start with {@code id}, so that a page can hold many. */
  public static String draw(Plot plot, String id, String subtitle) {
    List<String> labels = labels(plot.series());
    String title = wrapped(plot.title(), TITLE_LENGTH);
    String under = wrapped(subtitle, SUBTITLE_LENGTH);
    long textLines = (title + "\n" + under + "\n" + String.join("\n", labels)).lines().count();
    long height = HEIGHT_WITHOUT_TEXT + LINE_HEIGHT * textLines;
    Map<String, Object> spec = new HashMap<>();
    spec.put("kind", "plot");
    spec.put("mapping", map("color", "series"));
    spec.put("layers", layers(plot, labels));
    spec.put("scales", scales(plot, labels));
    spec.put("ggtitle", map("text", title, "subtitle", under));
    spec.put(
        "theme",
        map(
            "legend_position",
            "bottom",
            "legend_direction",
            "vertical",
            "legend_title",
            "blank",
            "plot_subtitle",
            map("size", 11.0, "blank", false),
            "axis_text",
            map("size", 12.0, "blank", false)));
    String svg =
        PlotSvgExportCommon.INSTANCE.buildSvgImageFromRawSpecs(
            spec, new DoubleVector(WIDTH, (double) height), new UnsupportedRGBEncoder(), false);
    String opening =
        "<svg viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\" "
            .formatted(WIDTH, height, Html.escape(plot.title()));
    return opening + compact(withStableIds(svg, id)).substring("<svg ".length());
  }

  // Lets-Plot merges series of one name, which shortening a long label could give.
  private static List<String> labels(List<Series> series) {
    List<String> labels = new ArrayList<>();
    for (Series one : series) {
      String label = wrapped(one.label() + key(one), LABEL_LENGTH);
      labels.add(labels.contains(label) ? label + " (" + (labels.size() + 1) + ")" : label);
    }
    return labels;
  }

  /** The legend shows only colours. */
  private static String key(Series series) {
    if (series.mark() == Mark.LEVEL) {
      return " (dashed)";
    }
    return series.points().stream()
        .map(Point::caveat)
        .filter(Objects::nonNull)
        .findFirst()
        .map(caveat -> " (hollow: " + caveat + ")")
        .orElse("");
  }

  private static List<Object> layers(Plot plot, List<String> labels) {
    List<Series> series = plot.series();
    List<Object> layers = new ArrayList<>();
    for (int at = 0; at < series.size(); at++) {
      Series one = series.get(at);
      String label = labels.get(at);
      BiFunction<String, Map<String, Object>, Map<String, Object>> layer =
          (geom, mapping) ->
              map("geom", geom, "data", data(one.points(), label, plot.y()), "mapping", mapping);
      if (one.mark() == Mark.LEVEL) {
        layers.add(
            with(
                layer.apply("hline", map("yintercept", "y", "color", "series")),
                "linetype",
                "dashed"));
        continue;
      }
      if (one.mark() == Mark.DASHED_LINE) {
        layers.add(with(layer.apply("line", map("x", "x", "y", "y")), "linetype", "dashed"));
        continue;
      }
      if (one.mark() != Mark.POINTS) {
        layers.add(with(layer.apply("line", map("x", "x", "y", "y")), "size", 0.8));
      }
      if (one.points().stream().anyMatch(point -> point.halfWidth() != null)) {
        Map<String, Object> range = map("x", "x", "ymin", "low", "ymax", "high");
        layers.add(with(with(layer.apply("linerange", range), "alpha", 0.5), "show_legend", false));
      }
      if (one.mark() != Mark.LINE || one.points().size() == 1) {
        layers.add(with(layer.apply("point", map("x", "x", "y", "y")), "size", 2.5));
      }
      List<Point> hollow = one.points().stream().filter(point -> point.caveat() != null).toList();
      if (!hollow.isEmpty()) {
        layers.add(hollows(data(hollow, label, plot.y())));
      }
    }
    return layers;
  }

  /** Returns a layer that covers the middle of points. */
  private static Map<String, Object> hollows(Map<String, Object> data) {
    Map<String, Object> layer =
        map("geom", "point", "data", data, "mapping", map("x", "x", "y", "y"));
    layer.putAll(map("shape", RING, "fill", "white", "size", 3.0, "show_legend", false));
    return layer;
  }

  private static Map<String, Object> data(List<Point> points, String label, Plot.Axis y) {
    return map(
        "series", points.stream().map(point -> label).toList(),
        "x", points.stream().map(Point::x).toList(),
        "y", points.stream().map(Point::y).toList(),
        "low", points.stream().map(point -> bound(point, -1, y)).toList(),
        "high", points.stream().map(point -> bound(point, 1, y)).toList());
  }

  private static @Nullable Double bound(Point point, int side, Plot.Axis y) {
    Double halfWidth = point.halfWidth();
    return halfWidth == null
        ? null
        : Math.max(y.least(), Math.min(y.most(), point.y() + side * halfWidth));
  }

  private static List<Object> scales(Plot plot, List<String> labels) {
    Map<String, Object> x = scale("x", plot.x());
    if (plot.x().logarithmic()) {
      // The library's own margins on a log scale are uneven, and cut outer points in half.
      DoubleSummaryStatistics range =
          plot.series().stream()
              .filter(one -> one.mark() != Mark.LEVEL)
              .flatMap(one -> one.points().stream())
              .mapToDouble(Point::x)
              .summaryStatistics();
      double margin = Math.pow(Math.max(2, range.getMax() / range.getMin()), MARGIN);
      x.put("limits", List.of(range.getMin() / margin, range.getMax() * margin));
      x.put("expand", List.of(0.0, 0.0));
      if (plot.x().ticks().isEmpty()) {
        putTicks(x, roundTicks(range.getMin() / margin, range.getMax() * margin));
      }
    }
    return new ArrayList<>(
        List.of(
            x,
            scale("y", plot.y()),
            map(
                "aesthetic",
                "color",
                "values",
                colours(plot.series()),
                "limits",
                labels,
                "name",
                " ")));
  }

  private static Map<String, Object> scale(String aesthetic, Plot.Axis axis) {
    Map<String, Object> scale = map("aesthetic", aesthetic, "name", axis.title());
    if (axis.logarithmic()) {
      scale.put("trans", "log10");
    }
    putTicks(scale, axis.ticks());
    return scale;
  }

  private static void putTicks(Map<String, Object> scale, List<Double> ticks) {
    if (!ticks.isEmpty()) {
      scale.put("breaks", ticks);
      scale.put("labels", ticks.stream().map(Decimals::shortest).toList());
    }
  }

  /** Returns 1, 2 and 5 times the powers of ten; none if they are too few or too many to read. */
  private static List<Double> roundTicks(double least, double most) {
    List<Double> ticks = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(least)); power <= Math.log10(most); power++) {
      for (int digit : List.of(1, 2, 5)) {
        ticks.add(Double.valueOf(digit + "e" + power));
      }
    }
    ticks.removeIf(tick -> tick < least || tick > most);
    return ticks.size() < 2 || ticks.size() > MOST_TICKS ? List.of() : ticks;
  }

  /** A dashed line takes the colour of the series that it accompanies. */
  private static List<String> colours(List<Series> series) {
    List<String> colours = new ArrayList<>();
    int used = 0;
    for (Series one : series) {
      used += one.mark() == Mark.DASHED_LINE ? 0 : 1;
      colours.add(COLOURS.get(Math.floorMod(used - 1, COLOURS.size())));
    }
    return colours;
  }

  private static String wrapped(String text, int length) {
    String line = StringUtils.abbreviate(Sheet.oneLine(text), MOST_LINES * length);
    return WordUtils.wrap(Sheet.oneLine(line), length, "\n", true);
  }

  // The library's ids are random, which would change a committed plot at every rebuild.
  private static String withStableIds(String svg, String prefix) {
    String stable = svg;
    int number = 0;
    for (MatchResult id : ID.matcher(svg).results().toList()) {
      stable = stable.replace(id.group(1), prefix + "-" + ++number);
    }
    return stable;
  }

  private static String compact(String svg) {
    Pattern longCoordinate = Pattern.compile("(\\d\\.\\d{2})\\d++(?=[^<>]*+>)");
    return longCoordinate.matcher(svg.replaceAll("\n +", "\n")).replaceAll("$1");
  }

  /** The library edits the maps that it is given. */
  private static Map<String, Object> map(Object... keysAndValues) {
    Map<String, Object> map = new HashMap<>();
    for (int at = 0; at < keysAndValues.length; at += 2) {
      map.put((String) keysAndValues[at], keysAndValues[at + 1]);
    }
    return map;
  }

  private static Map<String, Object> with(Map<String, Object> map, String key, Object value) {
    map.put(key, value);
    return map;
  }
}
