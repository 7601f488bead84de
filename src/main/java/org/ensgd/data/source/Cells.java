package org.ensgd.data.source;

import java.io.Serializable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One column of a batch. A cell is null for a gap, or a {@link String}, {@link Boolean}, {@link
 * Number}, {@link LocalDate}, {@link LocalDateTime}, {@link ZonedDateTime}, {@link LocalTime},
 * {@link Span} or {@code byte[]}.
 */
public interface Cells extends Serializable {
  /** A duration, in the unit in which its source counts. */
  record Span(double count, ChronoUnit unit) implements Serializable {
    public double seconds() {
      double nanos = (double) unit.getDuration().toNanos();
      return nanos < 1e9 ? count / (1e9 / nanos) : count * (nanos / 1e9);
    }

    @Override
    public String toString() {
      double whole = Math.floor(seconds());
      return Duration.ofSeconds((long) whole, Math.round((seconds() - whole) * 1e9)).toString();
    }
  }

  @Nullable Object get(int row);

  /**
   * The quick way to most numbers: returns a cell that is stored as a number, or is text such as
   * -12.5 with this decimal mark. Gives NaN where {@link #get} has to be asked.
   */
  default double number(int row, char decimalMark) {
    return Double.NaN;
  }

  /** Returns the first cells without the buffers that they share with other columns. */
  default Cells copy(int rows) {
    Values copy = new Values(rows, declared());
    IntStream.range(0, rows).forEach(row -> copy.add(get(row)));
    return copy;
  }

  /** Returns a value of the type that the file declares for the column, if it declares one. */
  default @Nullable Object declared() {
    return null;
  }
}
