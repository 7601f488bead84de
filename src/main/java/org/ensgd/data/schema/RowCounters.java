package org.ensgd.data.schema;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Recognises numbers that count the rows. In a file that is sorted by its label they give the label
 * away, and they say nothing about new rows.
 */
final class RowCounters {
  enum Verdict {
    COUNTER,
    PERHAPS,
    NO
  }

  /** In fewer rows, measurements rise by one too often by chance. */
  private static final int FEWEST_ROWS = 10;

  /** Whole measurements that should have about so many ties, and have none, are no measurements. */
  private static final int EXPECTED_TIES = 10;

  /** A counter of which a sample is left may span so many times the rows. */
  private static final int WIDEST_SPAN = 4;

  /** Years also count up by one, and may well be an input, so they only get a warning. */
  private static final int FIRST_YEAR = 1700;

  private static final int LAST_YEAR = 2200;

  private RowCounters() {}

  /** Without {@code hasOrder}, only the set of the values counts. */
  static Verdict judge(Rows rows, Column column, int[] train, boolean hasOrder) {
    DoubleBuffer cells = rows.values(column);
    int count = train.length;
    if (count < FEWEST_ROWS
        || !Arrays.stream(train).allMatch(row -> cells.get(row) == Math.rint(cells.get(row)))) {
      return Verdict.NO;
    }
    double[] values = Arrays.stream(train).mapToDouble(cells::get).toArray();
    if (!hasOrder) {
      Arrays.sort(values);
    }
    double least = Arrays.stream(values).min().orElseThrow();
    double most = Arrays.stream(values).max().orElseThrow();
    double span = most - least + 1;
    boolean mayBeYears = least >= FIRST_YEAR && most <= LAST_YEAR;
    Verdict counter = mayBeYears ? Verdict.PERHAPS : Verdict.COUNTER;
    Column label = rows.schema().label();
    DoubleBuffer labels = rows.values(label);
    if (countsUp(
        values,
        at ->
            hasOrder
                && (labels.get(train[at]) != labels.get(train[at - 1])
                    || !rows.file(train[at]).equals(rows.file(train[at - 1]))))) {
      return counter;
    }
    if (span < count || !areDistinct(values)) {
      return Verdict.NO;
    }
    boolean tiesAreDue = (double) count * count / (2 * span) >= EXPECTED_TIES;
    if (span == count || (tiesAreDue && span <= WIDEST_SPAN * (double) count && !isScale(values))) {
      return counter;
    }
    return tiesAreDue || (hasOrder && rises(values)) ? Verdict.PERHAPS : Verdict.NO;
  }

  /** Mostly by one. It may start again with each file or class, as in tables that were joined. */
  private static boolean countsUp(double[] values, IntPredicate startsFileOrClass) {
    int byOne = 0;
    int restarts = 0;
    for (int at = 1; at < values.length; at++) {
      boolean restart = values[at] <= values[at - 1];
      if (restart && (values[at] > 1 || !startsFileOrClass.test(at))) {
        return false;
      }
      restarts += restart ? 1 : 0;
      byOne += values[at] == values[at - 1] + 1 ? 1 : 0;
    }
    return byOne * 2 >= values.length
        && (restarts == 0
            || (1 + IntStream.range(1, values.length).filter(startsFileOrClass).count())
                    * FEWEST_ROWS
                <= values.length);
  }

  private static boolean areDistinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return rises(sorted);
  }

  private static boolean rises(double[] values) {
    for (int at = 1; at < values.length; at++) {
      if (values[at] <= values[at - 1]) {
        return false;
      }
    }
    return true;
  }

  /** Even steps, such as those of a dose, are chosen. */
  private static boolean isScale(double[] values) {
    for (int at = 2; at < values.length; at++) {
      if (values[at] - values[at - 1] != values[1] - values[0]) {
        return false;
      }
    }
    return true;
  }
}
