package org.ensgd.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ensgd.study.Metric;
import org.jspecify.annotations.Nullable;

/**
 * What a file in {@code plots/} shows, apart from how it is drawn.
 *
 * @param name the start of its file's name
 * @param note stands under the legend; may be empty
 */
public record Plot(
    String name, String title, String caption, Axis x, Axis y, List<Series> series, String note) {
  /** As many as can be told apart by colour. */
  static final int MOST_SERIES = 8;

  public Plot(String name, String title, String caption, Axis x, Axis y, List<Series> series) {
    this(name, title, caption, x, y, series, "");
  }

  /** Returns the same plot with each of its texts changed. */
  Plot withTexts(UnaryOperator<String> change) {
    return new Plot(
        name,
        change.apply(title),
        change.apply(caption),
        x,
        y,
        series.stream()
            .map(one -> new Series(change.apply(one.label), one.colour, one.mark, one.points))
            .toList(),
        change.apply(note));
  }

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
   * @param ticks where to label it; none for round numbers
   * @param names what stands at each tick in place of its number, in lines; or none
   * @param least as far as it may reach, like {@code most}; a point beyond is an arrow at the edge
   */
  public record Axis(
      String title,
      boolean logarithmic,
      List<Double> ticks,
      List<String> names,
      double least,
      double most) {

    public Axis(String title, boolean logarithmic, List<Double> ticks) {
      this(
          title, logarithmic, ticks, List.of(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Returns a horizontal axis of categories, which stand at 0, 1 and so on. */
    public static Axis ofNames(List<String> names) {
      List<Double> ticks = IntStream.range(0, names.size()).asDoubleStream().boxed().toList();
      return new Axis("", false, ticks, names, -0.5, names.size() - 0.5);
    }

    /**
     * Returns an axis that stops short of the scores that would flatten the rest.
     *
     * @param trivial the score of the trivial answer, if known
     */
    public static Axis ofScores(
        String title, Metric metric, List<Series> series, @Nullable Double trivial) {
      double[] scores =
          series.stream().flatMap(one -> one.points().stream()).mapToDouble(Point::y).toArray();
      Axis whole = new Axis(title, false, List.of(), List.of(), metric.least(), metric.most());
      Double limit = Outliers.limit(scores, metric, trivial);
      return limit == null ? whole : whole.endingAt(limit, metric.direction());
    }

    /**
     * Returns an axis that is logarithmic if the largest value is over {@code ratio} times the
     * least.
     */
    static Axis fitting(String title, int ratio, DoubleSummaryStatistics range) {
      boolean wide = range.getMin() > 0 && range.getMax() > ratio * range.getMin();
      return new Axis(wide ? title + " (log scale)" : title, wide, List.of());
    }

    Axis endingAt(double worst, Metric.Direction direction) {
      return direction == Metric.Direction.MINIMIZE
          ? new Axis(title, logarithmic, ticks, names, least, Math.min(most, worst))
          : new Axis(title, logarithmic, ticks, names, Math.max(least, worst), most);
    }

    boolean reaches(double value) {
      return value >= least && value <= most && (value > 0 || !logarithmic);
    }
  }

  /**
   * One entry of the legend.
   *
   * @param colour from the folder's {@link Palette}
   */
  public record Series(String label, int colour, Mark mark, List<Point> points) {
    static DoubleSummaryStatistics range(List<Series> series, ToDoubleFunction<Point> coordinate) {
      return series.stream()
          .flatMap(one -> one.points().stream())
          .mapToDouble(coordinate)
          .summaryStatistics();
    }
  }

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
