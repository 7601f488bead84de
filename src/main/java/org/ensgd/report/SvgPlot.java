package org.ensgd.report;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Point;
import org.ensgd.report.Plot.Series;
import org.ensgd.report.text.Html;
import org.ensgd.report.text.Sheet;

/**
 * Draws a plot as SVG, without fonts or a display, as a cluster's driver has none. The frame has
 * one size; the document grows with its title and legend.
 */
public final class SvgPlot {
  private static final int WIDTH = 560;
  private static final int EDGE = 14;
  private static final int FRAME_HEIGHT = 280;
  private static final int LINE_HEIGHT = 17;

  /** Three lines of a category's name fit where a number and the axis's title would stand. */
  private static final int NAME_HEIGHT = 14;

  private static final int SAMPLE_WIDTH = 36;
  private static final int MOST_LINES = 3;

  /**
   * The note completes every label of the legend, so it is cut only where users' values are huge.
   */
  private static final int MOST_NOTE_LINES = 12;

  private static final int LONGEST_AXIS_TITLE = 44;
  private static final int TITLE_LENGTH = 54;
  private static final int LINE_LENGTH = 70;

  /** Wide enough for the usual sans-serif fonts at 12 pixels. */
  private static final double LETTER_WIDTH = 7;

  private static final String LINE = "stroke-width=\"1.8\" stroke-linejoin=\"round\"";
  private static final String FAINT = " opacity=\".75\"";
  private static final String CENTRED = " text-anchor=\"middle\"";

  private final Plot plot;
  private final SvgScale horizontal;
  private final SvgScale vertical;
  private final SvgPen pen = new SvgPen();
  private double left;
  private double top;
  private double legendX = EDGE;
  private double baseline = 8;

  private SvgPlot(Plot plot) {
    this.plot = plot;
    this.horizontal = SvgScale.ofX(plot);
    this.vertical = SvgScale.ofY(plot);
  }

  public static String draw(Plot plot, String subtitle) {
    return new SvgPlot(plot).document(subtitle);
  }

  private String document(String subtitle) {
    paragraph(
        wrapped(plot.title(), TITLE_LENGTH, MOST_LINES), " font-size=\"15\" font-weight=\"600\"");
    paragraph(wrapped(subtitle, LINE_LENGTH, MOST_LINES), FAINT);
    top = baseline + EDGE;
    axes();
    for (int index = 0; index < plot.series().size(); index++) {
      series(index);
    }
    legend();
    if (!plot.note().isEmpty()) {
      paragraph(wrapped(plot.note(), LINE_LENGTH, MOST_NOTE_LINES), FAINT);
    }
    SvgPen svg = new SvgPen().markup("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 ");
    svg.at(WIDTH, baseline + EDGE).markup("\" width=\"").number(WIDTH);
    svg.markup("\" role=\"img\" aria-label=\"").markup(Html.escape(plot.title()));
    svg.markup("\" color=\"#1b1f23\" font-family=\"sans-serif\" font-size=\"12\">\n<desc>");
    svg.markup(Html.escape(plot.caption())).markup("</desc>\n");
    svg.markup("<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>");
    return svg.markup(pen.toString()).markup("\n</svg>").toString();
  }

  private void paragraph(List<String> lines, String attributes) {
    for (String line : lines) {
      baseline += LINE_HEIGHT + 1;
      pen.text(EDGE, baseline, attributes, line);
    }
  }

  private void axes() {
    List<Double> rows = vertical.ticks();
    int longest = 0;
    for (double tick : rows) {
      longest = Math.max(longest, SvgScale.spell(tick).length());
    }
    left = EDGE + LINE_HEIGHT + 10 + LETTER_WIDTH * longest;
    double bottom = top + FRAME_HEIGHT;
    SvgPen grid = new SvgPen().line("opacity=\".14\"", "");
    for (double tick : rows) {
      grid.markup("M").at(left, y(tick)).markup("h").number(frameWidth());
      pen.text(left - 6, y(tick) + 4, " text-anchor=\"end\"", SvgScale.spell(tick));
    }
    double taken = 0;
    for (double tick : horizontal.ticks()) {
      grid.markup("M").at(x(tick), top).markup("v").number(FRAME_HEIGHT);
      String label = SvgScale.spell(tick);
      double half = LETTER_WIDTH * label.length() / 2;
      if (!plot.x().names().isEmpty()) {
        double line = bottom;
        for (String text : plot.x().names().get((int) tick).lines().toList()) {
          line += NAME_HEIGHT;
          pen.text(x(tick), line, CENTRED + " font-size=\"11\"", text);
        }
      } else if (x(tick) - half > taken && x(tick) + half < WIDTH) {
        pen.text(x(tick), bottom + LINE_HEIGHT, CENTRED, label);
        taken = x(tick) + half + 2;
      }
    }
    pen.markup(grid.end().toString()).line("opacity=\".6\"", "");
    pen.markup("M").at(left, top).markup("V").number(bottom).markup("h").number(frameWidth()).end();
    baseline = bottom + 2 * LINE_HEIGHT + 2;
    pen.text(left + frameWidth() / 2, baseline, CENTRED, axisTitle(plot.x()));
    String turned = CENTRED + " transform=\"rotate(-90)\"";
    pen.text(-top - FRAME_HEIGHT / 2.0, EDGE + 9, turned, axisTitle(plot.y()));
  }

  private static String axisTitle(Plot.Axis axis) {
    return StringUtils.abbreviateMiddle(axis.title(), "…", LONGEST_AXIS_TITLE);
  }

  private void series(int index) {
    Series series = plot.series().get(index);
    pen.colour(series.colour());
    // An inner document cuts off what leaves the frame, and needs no id as a clip path would.
    pen.markup("<svg x=\"").number(left).markup("\" y=\"").number(top);
    pen.markup("\" width=\"").number(frameWidth()).markup("\" height=\"").number(FRAME_HEIGHT);
    pen.markup("\" viewBox=\"").at(left, top).markup(" ").at(frameWidth(), FRAME_HEIGHT);
    pen.markup("\">");
    lines(series, dash(index));
    pen.markup("</svg>");
    if (hasMarkers(series)) {
      markers(series, marker(index), false);
      markers(series, marker(index), true);
    }
    pen.markup("</g>");
  }

  private void lines(Series series, String dash) {
    List<Point> points = series.points();
    if (series.mark() == Mark.LEVEL) {
      pen.line(LINE, dash).markup("M").at(left, y(points.get(0).y()));
      pen.markup("h").number(frameWidth()).end();
      return;
    }
    if (series.mark() != Mark.POINTS && points.size() > 1) {
      pen.line(LINE, dash);
      for (int at = 0; at < points.size(); at++) {
        pen.markup(at == 0 ? "M" : " ").at(x(points.get(at).x()), y(points.get(at).y()));
      }
      pen.end();
    }
    for (Point point : points) {
      Double halfWidth = point.halfWidth();
      if (halfWidth != null && plot.y().reaches(point.y())) {
        // A bar stands on a grid line, so it has a full stroke and caps.
        double low = y(Math.max(plot.y().least(), point.y() - halfWidth));
        double high = y(Math.min(plot.y().most(), point.y() + halfWidth));
        pen.line("stroke-width=\"1.4\"", "")
            .markup("M")
            .at(x(point.x()), low)
            .markup("V")
            .number(high);
        pen.markup("m-3.5 0h7M").at(x(point.x()), low).markup("m-3.5 0h7").end();
      }
    }
  }

  private void markers(Series series, String shape, boolean hollow) {
    List<Point> points = new ArrayList<>(series.points());
    points.removeIf(point -> (point.caveat() != null) != hollow);
    if (points.isEmpty()) {
      return;
    }
    pen.markers(hollow);
    for (Point point : points) {
      if (plot.y().reaches(point.y())) {
        pen.marker(x(point.x()), y(point.y()), shape);
      } else if (point.y() > plot.y().most()) {
        pen.marker(x(point.x()), top, SvgPen.ARROW_UP);
      } else {
        pen.marker(x(point.x()), top + FRAME_HEIGHT - 5, SvgPen.ARROW_DOWN);
      }
    }
    pen.end();
  }

  private static boolean hasMarkers(Series series) {
    return switch (series.mark()) {
      case POINTS, JOINED_POINTS -> true;
      case LINE -> series.points().size() == 1;
      case DASHED_LINE, LEVEL -> false;
    };
  }

  /** Lines of one colour differ in their dashes. Only the first can be solid. */
  private String dash(int index) {
    Series own = plot.series().get(index);
    int dashed = 0;
    boolean solidIsTaken = false;
    for (Series earlier : plot.series().subList(0, index)) {
      if (earlier.colour() == own.colour()) {
        dashed += solidIsTaken || isAlwaysDashed(earlier) ? 1 : 0;
        solidIsTaken |= !isAlwaysDashed(earlier);
      }
    }
    boolean solid = !solidIsTaken && !isAlwaysDashed(own);
    return SvgPen.DASHES.get(solid ? 0 : 1 + dashed % (SvgPen.DASHES.size() - 1));
  }

  private static boolean isAlwaysDashed(Series series) {
    return series.mark() == Mark.DASHED_LINE || series.mark() == Mark.LEVEL;
  }

  /** A colour has a shape of its own, so that neither has to be told apart alone. */
  private String marker(int index) {
    int colour = plot.series().get(index).colour();
    int shape = Math.max(0, colour);
    for (Series earlier : plot.series().subList(0, index)) {
      shape += earlier.colour() == colour && hasMarkers(earlier) ? 1 : 0;
    }
    return SvgPen.MARKERS.get(shape % SvgPen.MARKERS.size());
  }

  private void legend() {
    baseline += LINE_HEIGHT + 8;
    Set<String> caveats = new LinkedHashSet<>();
    String arrow = "";
    for (int index = 0; index < plot.series().size(); index++) {
      Series series = plot.series().get(index);
      boolean unseen = !hasMarkers(series);
      for (Point point : series.points()) {
        unseen &= !plot.y().reaches(point.y());
        if (hasMarkers(series) && point.caveat() != null) {
          caveats.add(point.caveat());
        }
        if (hasMarkers(series) && !plot.y().reaches(point.y())) {
          arrow = point.y() > plot.y().most() ? SvgPen.ARROW_UP : SvgPen.ARROW_DOWN;
        }
      }
      Sample sample = entry(unseen ? series.label() + " (off the scale)" : series.label());
      pen.colour(series.colour());
      if (series.mark() != Mark.POINTS) {
        pen.line(LINE, dash(index)).markup("M").at(sample.x() - SAMPLE_WIDTH / 2.0, sample.y());
        pen.markup("h").number(SAMPLE_WIDTH).end();
      }
      if (hasMarkers(series)) {
        pen.markers(false).marker(sample.x(), sample.y(), marker(index)).end();
      }
      pen.markup("</g>");
    }
    for (String caveat : caveats) {
      Sample sample = entry(caveat);
      pen.markers(true).marker(sample.x(), sample.y(), SvgPen.MARKERS.get(0)).end();
    }
    if (!arrow.isEmpty()) {
      Sample sample = entry("off the scale");
      pen.markers(false).marker(sample.x(), sample.y(), arrow).end();
    }
  }

  /** The middle of the room before a label of the legend. */
  private record Sample(double x, double y) {}

  /** Writes a label in the next free one of two columns, or across both. */
  private Sample entry(String label) {
    List<String> lines = wrapped(label, LINE_LENGTH, MOST_LINES);
    double middle = WIDTH / 2.0;
    boolean fitsColumn = SAMPLE_WIDTH + 2 * EDGE + LETTER_WIDTH * label.length() <= middle;
    if (legendX > middle || (legendX > EDGE && !fitsColumn)) {
      legendX = EDGE;
      baseline += LINE_HEIGHT;
    }
    Sample sample = new Sample(legendX + SAMPLE_WIDTH / 2.0, baseline - 4);
    for (int at = 0; at < lines.size(); at++) {
      baseline += at == 0 ? 0 : LINE_HEIGHT;
      pen.text(legendX + SAMPLE_WIDTH + 6, baseline, "", lines.get(at));
    }
    legendX = fitsColumn && legendX < middle ? middle : WIDTH;
    return sample;
  }

  private static List<String> wrapped(String text, int length, int mostLines) {
    String line = StringUtils.abbreviate(Sheet.oneLine(text), mostLines * length);
    return line.length() <= length
        ? List.of(line)
        : WordUtils.wrap(line, length, "\n", true).lines().toList();
  }

  private double frameWidth() {
    return WIDTH - EDGE - left;
  }

  private double x(double value) {
    return left + frameWidth() * horizontal.share(value);
  }

  private double y(double value) {
    return top + FRAME_HEIGHT * (1 - vertical.share(value));
  }
}
