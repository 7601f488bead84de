package org.ensgd.data.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import org.ensgd.common.TextFiles;
import org.jspecify.annotations.Nullable;

/**
 * The short way through CSV as programs write it: UTF-8, one full row on each line, and quotes only
 * around whole cells. It makes no string of a number and one of each word, which halves the time of
 * predicting. As a list, it is the current row.
 */
final class PlainCsv extends AbstractList<String> implements Table.StoredNumbers {
  private static final int REMEMBERED = 1 << 12;

  private final byte[] bytes;
  private final int width;

  /** Where each cell starts, row by row, and then one past where the last ends. */
  private int[] starts = new int[1 << 10];

  private int cells;
  private int firstOfRow;

  /** By a hash of their bytes, recent cells with their numbers in {@link #starts}. */
  private final @Nullable String[] words = new String[REMEMBERED];

  private final int[] wordCells = new int[REMEMBERED];

  private PlainCsv(byte[] bytes, int width) {
    this.bytes = bytes;
    this.width = width;
  }

  /** Returns null unless all of it is plain. */
  static @Nullable PlainCsv of(byte[] bytes, char separator, int width) {
    PlainCsv csv = new PlainCsv(bytes, width);
    return separator != ' ' && TextFiles.isUtf8(bytes) && csv.split(separator) ? csv : null;
  }

  private boolean split(char separator) {
    int at = 0;
    while (at < bytes.length) {
      for (int column = 0; column < width; column++) {
        addStart(at);
        at = endOfCell(at, separator);
        if (at < 0) {
          return false;
        }
        at += at + 1 < bytes.length && bytes[at] == '\r' && bytes[at + 1] == '\n' ? 1 : 0;
        int next = at < bytes.length ? bytes[at] : '\n';
        if (next != (column + 1 < width ? separator : '\n')) {
          return false;
        }
        at++;
      }
    }
    addStart(at);
    return true;
  }

  private void addStart(int at) {
    starts = cells < starts.length ? starts : Arrays.copyOf(starts, 2 * cells);
    starts[cells++] = at;
  }

  /** Returns -1 for a quote that is not closed on its line, or may be escaped. */
  private int endOfCell(int start, char separator) {
    boolean isQuoted = start < bytes.length && bytes[start] == '"';
    int end = isQuoted ? '"' : separator;
    int at = isQuoted ? start + 1 : start;
    while (at < bytes.length
        && bytes[at] != end
        && bytes[at] != '"'
        && bytes[at] != '\n'
        && bytes[at] != '\r') {
      at++;
    }
    if (!isQuoted) {
      return at;
    }
    return at < bytes.length && bytes[at] == '"' && bytes[at - 1] != '\\' ? at + 1 : -1;
  }

  int rows() {
    return (cells - 1) / width;
  }

  void select(int row) {
    firstOfRow = row * width;
  }

  @Override
  public int size() {
    return width;
  }

  private int end(int cell) {
    int end = starts[cell + 1] - 1;
    return end > starts[cell] && bytes[end - 1] == '\r' ? end - 1 : end;
  }

  @Override
  public String get(int column) {
    int cell = firstOfRow + Objects.checkIndex(column, width);
    int start = starts[cell];
    int end = end(cell);
    int hash = 0;
    for (int at = start; at < end; at++) {
      hash = 31 * hash + bytes[at];
    }
    int place = hash & (REMEMBERED - 1);
    String word = words[place];
    if (word == null
        || !Arrays.equals(
            bytes, start, end, bytes, starts[wordCells[place]], end(wordCells[place]))) {
      int quotes = start < end && bytes[start] == '"' ? 1 : 0;
      word = Cells.trim(new String(bytes, start + quotes, end - start - 2 * quotes, UTF_8));
      words[place] = word;
      wordCells[place] = cell;
    }
    return word;
  }

  @Override
  public double number(int column, char decimalMark) {
    int cell = firstOfRow + column;
    return NumberReader.shortDecimal(bytes, starts[cell], end(cell), decimalMark);
  }
}
