package org.ensgd.data.source;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells of CSV records in a buffer of text. It notes only their bounds, so that a number
 * never becomes a string.
 */
final class CsvScanner {
  /** A quote is not closed, or text follows its end. */
  static final int MALFORMED = -1;

  /** The record may go on beyond the text so far. */
  static final int INCOMPLETE = -2;

  /** A double holds every whole number of so many digits. */
  private static final int EXACT_DIGITS = 15;

  private static final int LONGEST_QUICK = 40;

  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

  enum Quoting {
    /** A quote within quotes is doubled, as RFC 4180 says. A backslash means nothing. */
    DOUBLED,
    /** A quote within quotes follows a backslash, as Spark and MySQL write it. */
    BACKSLASH,
    /** Quotes are text like any other, as in many tab-separated files. */
    NONE
  }

  private final char separator;
  char[] text;
  int filled;
  boolean isAtEnd;

  /**
   * Each cell's start and end. The end is inverted if the cell has escapes, and the start too if
   * they are backslashes.
   */
  int[] bounds = new int[1 << 6];

  int used;

  /** The line breaks within the last record. */
  int breaks;

  CsvScanner(char separator, char[] text) {
    this.separator = separator;
    this.text = text;
  }

  /** Returns at most so many rows, and stops at one that is not well-formed. */
  static List<List<String>> firstRows(String text, char separator, int most) {
    CsvScanner scanner = new CsvScanner(separator, text.toCharArray());
    scanner.filled = text.length();
    scanner.isAtEnd = true;
    List<List<String>> rows = new ArrayList<>();
    for (int at = 0; at >= 0 && at < text.length() && rows.size() < most; ) {
      at = scanner.scan(at, Quoting.DOUBLED, 0);
      if (at >= 0) {
        List<String> cells = scanner.strings(0);
        rows.add(separator == ' ' ? CsvHeader.filled(cells) : cells);
      }
    }
    return rows;
  }

  /**
   * Notes one record's cells from {@code bounds[first]} on, and returns where the next record
   * starts.
   */
  int scan(int from, Quoting quoting, int first) {
    char[] chars = text;
    int end = filled;
    used = first;
    breaks = 0;
    for (int at = from; ; at++) {
      at = skipPadding(at);
      int start = at;
      if (at < end && chars[at] == '"' && quoting != Quoting.NONE) {
        at = quoted(at + 1, quoting);
        if (at < 0) {
          return at;
        }
        at = skipPadding(at);
      } else {
        while (at < end && !endsCell(chars[at])) {
          at++;
        }
        int last = at;
        while (last > start && CellText.isPadding(chars[last - 1])) {
          last--;
        }
        add(start, last);
      }
      if (at == end || (chars[at] == '\r' && at + 1 == end)) {
        return isAtEnd ? end : INCOMPLETE;
      } else if (chars[at] == '\n' || chars[at] == '\r') {
        return chars[at] == '\r' && chars[at + 1] == '\n' ? at + 2 : at + 1;
      } else if (chars[at] != separator) {
        return MALFORMED;
      }
    }
  }

  private boolean endsCell(char next) {
    return next == separator || (next <= '\r' && (next == '\n' || next == '\r'));
  }

  private int skipPadding(int from) {
    int at = from;
    while (at < filled && CellText.isPadding(text[at]) && !endsCell(text[at])) {
      at++;
    }
    return at;
  }

  private int quoted(int start, Quoting quoting) {
    boolean hasEscapes = false;
    for (int at = start; at < filled; at++) {
      char next = at + 1 < filled ? text[at + 1] : 0;
      if (text[at] == '"'
          ? next == '"'
          : text[at] == '\\' && quoting == Quoting.BACKSLASH && (next == '"' || next == '\\')) {
        hasEscapes = true;
        at++;
      } else if (text[at] == '"') {
        add(hasEscapes && quoting == Quoting.BACKSLASH ? ~start : start, hasEscapes ? ~at : at);
        return at + 1;
      } else if (text[at] == '\n' || (text[at] == '\r' && next != '\n')) {
        breaks++;
      }
    }
    return isAtEnd ? MALFORMED : INCOMPLETE;
  }

  void add(int start, int end) {
    bounds = used < bounds.length ? bounds : Arrays.copyOf(bounds, 2 * used);
    bounds[used++] = start;
    bounds[used++] = end;
  }

  boolean isEmpty(int bound) {
    return bounds[bound] == bounds[bound + 1];
  }

  /** Returns the cells from {@code bounds[first]} on. */
  List<String> strings(int first) {
    return IntStream.range(first / 2, used / 2)
        .mapToObj(cell -> string(text, bounds[2 * cell], bounds[2 * cell + 1]))
        .toList();
  }

  private static String string(char[] text, int start, int end) {
    int from = start < 0 ? ~start : start;
    String cell = new String(text, from, (end < 0 ? ~end : end) - from);
    if (end < 0) {
      cell =
          start < 0 ? cell.replaceAll("\\\\([\"\\\\])|\"(\")", "$1$2") : cell.replace("\"\"", "\"");
    }
    return CellText.trim(cell);
  }

  /**
   * Returns a column of the records so far, all of which have this width. The buffers must not be
   * reused.
   */
  Cells column(int column, int width) {
    return new Column(text, bounds, 2 * column, 2 * width);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Column(char[] text, int[] bounds, int first, int stride) implements Cells {
    @Override
    public @Nullable String get(int row) {
      String cell = string(text, bounds[first + row * stride], bounds[first + row * stride + 1]);
      return cell.isEmpty() ? null : cell;
    }

    /**
     * The digits and the power of ten are exact, so their quotient is rounded as {@link
     * Double#parseDouble} rounds.
     */
    @Override
    public double number(int row, char decimalMark) {
      int from = bounds[first + row * stride];
      int to = bounds[first + row * stride + 1];
      if (from < 0 || to <= from) {
        return Double.NaN;
      }
      int start = text[from] == '-' ? from + 1 : from;
      int mark = -1;
      long digits = 0;
      for (int at = start; at < to; at++) {
        char next = text[at];
        if (next >= '0' && next <= '9') {
          digits = 10 * digits + (next - '0');
        } else if (next == decimalMark && next != 0 && mark < 0) {
          mark = at;
        } else {
          return Double.NaN;
        }
      }
      int count = to - start - (mark < 0 ? 0 : 1);
      if (count == 0 || count > EXACT_DIGITS) {
        // As many digits as pandas writes.
        return count > 0
                && count < LONGEST_QUICK
                && mark > start
                && mark < to - 1
                && decimalMark == '.'
            ? NumberInput.parseDouble(text, from, to - from, true) + 0.0
            : Double.NaN;
      }
      return (double) (start == from ? digits : -digits)
          / POWERS_OF_TEN[mark < 0 ? 0 : to - mark - 1];
    }
  }
}
