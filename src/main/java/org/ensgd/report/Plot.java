package org.ensgd.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ensgd.study.Metric;
import org.jspecify.annotations.Nullable;

/**
 * What a plot shows, apart from how it is drawn.
 *
 * @param name the start of its file's name
 */
public record Plot(String name, String title, String caption, Axis x, Axis y, List<Series> series) {
  /** As many as can be told apart by colour. */
  static final int MOST_SERIES = 8;

  /** How a series is drawn. */
  public enum Mark {
    JOINED_POINTS,
    POINTS,
    LINE,
    DASHED_LINE,
    /** A dashed horizontal line at the one point's height. */
    LEVEL
  }

  /**
   * One axis.
   *
   * @param ticks where to label it; none to leave that to the library
   * @param least where intervals are cut, as at {@code most}
   */
  public record Axis(
      String title, boolean logarithmic, List<Double> ticks, double least, double most) {

    public Axis(String title, boolean logarithmic, List<Double> ticks) {
      this(title, logarithmic, ticks, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    public static Axis ofTest(Metric metric) {
      return new Axis("test " + metric.words(), false, List.of(), metric.least(), metric.most());
    }

    /**
     * Returns an axis that is logarithmic if the largest value is over {@code ratio} times the
     * least.
     */
    static Axis fitting(
        String title, int ratio, List<Series> series, ToDoubleFunction<Point> coordinate) {
      DoubleSummaryStatistics range =
          series.stream()
              .flatMap(one -> one.points().stream())
              .mapToDouble(coordinate)
              .summaryStatistics();
      boolean wide = range.getMin() > 0 && range.getMax() > ratio * range.getMin();
      return new Axis(wide ? title + " (log scale)" : title, wide, List.of());
    }
  }

  public record Series(String label, Mark mark, List<Point> points) {}

  /**
   * One figure.
   *
   * @param caveat why it is unlike the rest; such a point is hollow, and the legend gives the
   *     reason
   */
  public record Point(double x, double y, @Nullable Double halfWidth, @Nullable String caveat) {
    public Point(double x, double y, @Nullable Double halfWidth) {
      this(x, y, halfWidth, null);
    }
  }
}
