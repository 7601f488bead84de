package org.ensgd.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a plot shows, apart from how it is drawn.
 *
 * @param name the start of its file's name
 */
record Plot(String name, String title, String caption, Axis x, Axis y, List<Series> series) {
  /** As many as can be told apart by colour. */
  static final int MOST_SERIES = 8;

  /** How a series is drawn. */
  enum Mark {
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
   */
  record Axis(String title, boolean logarithmic, List<Double> ticks) {
    static final Axis TEST_ERROR = new Axis("test error", false, List.of());
  }

  record Series(String label, Mark mark, List<Point> points) {}

  /**
   * One figure.
   *
   * @param incomplete whether it lacks some of its planned trials, and so is drawn hollow
   */
  record Point(double x, double y, @Nullable Double halfWidth, boolean incomplete) {
    Point(double x, double y, @Nullable Double halfWidth) {
      this(x, y, halfWidth, false);
    }
  }
}
