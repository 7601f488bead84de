package org.ensgd.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.ensgd.common.Decimals;
import org.ensgd.report.Plot.Mark;
import org.ensgd.report.Plot.Point;
import org.ensgd.report.Plot.Series;

/**
 * The stretch of an axis that a drawing shows, and its ticks.
 *
 * @param low like {@code high}, the decimal logarithm on a logarithmic axis
 */
record SvgScale(Plot.Axis axis, double low, double high) {
  private static final double MARGIN = 0.05;
  private static final int MOST_TICKS = 7;
  private static final int[] ROUND_DIGITS = {1, 2, 5};

  static SvgScale ofX(Plot plot) {
    if (!plot.x().names().isEmpty()) {
      return new SvgScale(plot.x(), plot.x().least(), plot.x().most());
    }
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Series series : plot.series()) {
      for (Point point : series.points()) {
        if (series.mark() != Mark.LEVEL && plot.x().reaches(point.x())) {
          range.accept(point.x());
        }
      }
    }
    return around(plot.x(), range);
  }

  /** The wide interval of two seeds may take as much room as the means, and no more. */
  static SvgScale ofY(Plot plot) {
    Plot.Axis axis = plot.y();
    List<Point> points = new ArrayList<>();
    plot.series().forEach(series -> points.addAll(series.points()));
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (Point point : points) {
      if (point.y() > 0 || !axis.logarithmic()) {
        range.accept(clamp(point.y(), axis.least(), axis.most()));
      }
    }
    double span = range.getMax() - range.getMin();
    double room = span > 0 ? span / 2 : Double.POSITIVE_INFINITY;
    double least = Math.max(axis.least(), range.getMin() - room);
    double most = Math.min(axis.most(), range.getMax() + room);
    for (Point point : points) {
      Double halfWidth = point.halfWidth();
      if (halfWidth != null && axis.reaches(point.y())) {
        range.accept(clamp(point.y() - halfWidth, least, most));
        range.accept(clamp(point.y() + halfWidth, least, most));
      }
    }
    return around(axis, range);
  }

  static double clamp(double value, double least, double most) {
    return Math.max(least, Math.min(most, value));
  }

  private static SvgScale around(Plot.Axis axis, DoubleSummaryStatistics range) {
    if (range.getCount() == 0) {
      return new SvgScale(axis, 0, 1);
    }
    double low = axis.logarithmic() ? Math.log10(range.getMin()) : range.getMin();
    double high = axis.logarithmic() ? Math.log10(range.getMax()) : range.getMax();
    boolean flat = high - low <= 1e-12 * Math.abs(high);
    double margin = MARGIN * (!flat ? high - low : high == 0 ? 1 : Math.abs(high));
    return new SvgScale(axis, low - margin, high + margin);
  }

  /** Returns 0 at the low end and 1 at the high end; far beyond them, a bounded number. */
  double share(double value) {
    double place = axis.logarithmic() ? Math.log10(Math.max(0, value)) : value;
    return clamp((place - low) / (high - low), -100, 100);
  }

  List<Double> ticks() {
    if (!axis.ticks().isEmpty()) {
      return shown(axis.ticks());
    }
    if (!axis.logarithmic()) {
      return evenTicks(low, high);
    }
    List<Double> fine = new ArrayList<>();
    List<Double> powers = new ArrayList<>();
    int stride = 1 + (int) (high - low) / MOST_TICKS;
    for (int power = (int) Math.floor(low); power <= high; power++) {
      for (int digit : ROUND_DIGITS) {
        fine.add(decimal(digit, power));
      }
      if (power % stride == 0) {
        powers.add(decimal(1, power));
      }
    }
    List<Double> ticks = shown(fine);
    if (ticks.size() < ROUND_DIGITS.length) {
      return evenTicks(Math.pow(10, low), Math.pow(10, high));
    }
    return ticks.size() <= MOST_TICKS + 1 ? ticks : shown(powers);
  }

  static String spell(double tick) {
    return Decimals.shortest(tick);
  }

  private List<Double> shown(List<Double> ticks) {
    List<Double> shown = new ArrayList<>(ticks);
    shown.removeIf(tick -> share(tick) < 0 || share(tick) > 1);
    return shown;
  }

  /** Returns the multiples of 1, 2 or 5 times a power of ten. */
  private List<Double> evenTicks(double from, double to) {
    List<Double> ticks = new ArrayList<>();
    if (!Double.isFinite(to - from)) {
      return ticks;
    }
    for (int power = (int) Math.floor(Math.log10((to - from) / MOST_TICKS)); ; power++) {
      for (int digit : ROUND_DIGITS) {
        double step = decimal(digit, power);
        if ((to - from) / step <= MOST_TICKS) {
          for (long count = (long) Math.ceil(from / step); count * step <= to; count++) {
            ticks.add(decimal(count * digit, power));
          }
          return ticks;
        }
      }
    }
  }

  private static double decimal(long digits, int power) {
    return BigDecimal.valueOf(digits, -power).doubleValue();
  }
}
