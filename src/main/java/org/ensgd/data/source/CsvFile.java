package org.ensgd.data.source;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.source.CsvScanner.Quoting;

/** Streams a CSV file, in whatever separator and quoting it was saved with. */
final class CsvFile {
  /** In characters. It stops a quote that is never closed before it fills the heap. */
  private static final int LONGEST_ROW = 32 << 20;

  private static final int CHARS_PER_CELL = 8;

  private final Reader reader;
  private final String file;
  private final int mostCells;
  private final char[] head;
  private final int headLength;

  /** Reads enough to find a header. */
  CsvFile(Reader reader, String file, int mostCells) throws IOException {
    this.reader = reader;
    this.file = file;
    this.mostCells = mostCells;
    char[] text = new char[1 << 16];
    int filled = IOUtils.read(reader, text);
    while (filled == text.length
        && filled < LONGEST_ROW / 2
        && new String(text).lines().count() <= CsvHeader.LINES_SEARCHED) {
      text = Arrays.copyOf(text, 2 * filled);
      filled += IOUtils.read(reader, text, filled, filled);
    }
    head = text;
    headLength = filled;
  }

  List<String> firstLines() {
    return new String(head, 0, headLength).lines().limit(CsvHeader.LINES_SEARCHED).toList();
  }

  void forEach(Layout layout, Consumer<String> warnings, Consumer<CellBatch> receiver)
      throws IOException {
    new Records(layout, warnings, receiver).run();
  }

  /** The state of reading the rows. */
  private final class Records {
    private final Layout layout;
    private final Consumer<String> warnings;
    private final Consumer<CellBatch> receiver;
    private final CsvScanner scanner;
    private final int width;

    /** By column, the rows so far that have a value. */
    private final long[] values;

    private final List<Long> emptyRows = new ArrayList<>();
    private long[] positions = new long[1 << 6];
    private int rows;
    private long rowsSoFar;
    private boolean hasShortRows;
    private int at;
    private long line = 1;

    Records(Layout layout, Consumer<String> warnings, Consumer<CellBatch> receiver) {
      this.layout = layout;
      this.warnings = warnings;
      this.receiver = receiver;
      width = layout.columns().size();
      values = new long[width];
      scanner = new CsvScanner(layout.separator(), head);
      scanner.filled = headLength;
      scanner.isAtEnd = headLength < head.length;
    }

    void run() throws IOException {
      boolean isAtHeader = layout.hasHeaderRow();
      while (at < scanner.filled || !scanner.isAtEnd) {
        int next = line <= layout.linesAbove() ? scanner.scan(at, Quoting.NONE, 0) : scan();
        if (next == CsvScanner.INCOMPLETE) {
          refill();
          continue;
        }
        if (line > layout.linesAbove()) {
          if (!isAtHeader) {
            accept(next);
          }
          isAtHeader = false;
        }
        line += scanner.breaks + 1;
        at = next;
      }
      if (rows > 0 || rowsSoFar == 0) {
        send();
      }
    }

    private int first() {
      return 2 * rows * width;
    }

    private int cells() {
      return (scanner.used - first()) / 2;
    }

    /** Takes the standard quoting, unless another makes a better row of this record. */
    private int scan() {
      if (layout.separator() == '\n') {
        return scanner.scan(at, Quoting.NONE, first());
      }
      int standard = scanner.scan(at, Quoting.DOUBLED, first());
      boolean fits = standard >= 0 && cells() >= width;
      if ((fits && scanner.breaks == 0)
          || (standard == CsvScanner.INCOMPLETE && scanner.filled - at < LONGEST_ROW)) {
        return standard;
      }
      int breaks = scanner.breaks;
      int escaped = scanner.scan(at, Quoting.BACKSLASH, first());
      if (escaped == CsvScanner.INCOMPLETE
          ? standard == CsvScanner.MALFORMED && scanner.filled - at < LONGEST_ROW
          : escaped >= 0 && cells() >= width && (!fits || escaped < standard)) {
        return escaped;
      }
      if (layout.mayLackQuoting() && (!fits || areWholeLines(breaks + 1))) {
        int bare = scanner.scan(at, Quoting.NONE, first());
        if (bare == CsvScanner.INCOMPLETE || cells() >= width) {
          return bare;
        }
      }
      if (standard < 0) {
        throw new BadInputException(
            place()
                + ": a quoted value is not closed, or text follows its closing quote. The file may be truncated. Within quotes, write a quote as \"\".");
      }
      return scanner.scan(at, Quoting.DOUBLED, first());
    }

    private boolean areWholeLines(int count) {
      int next = at;
      for (int left = count; left > 0 && next >= 0; left--) {
        next = scanner.scan(next, Quoting.NONE, first());
        next = cells() < width ? -1 : next;
      }
      return next >= 0;
    }

    private void accept(int next) {
      int first = first();
      int length = cells();
      while (length > 0 && scanner.isEmpty(first + 2 * length - 2)) {
        length--;
      }
      if (length == 0) {
        if (layout.keepsEmptyRows() && cells() >= width) {
          emptyRows.add(line);
        }
        return;
      }
      if (cells() != width) {
        fit(length, next);
      }
      // Most rows differ from the header in their first character.
      int start = scanner.bounds[first];
      if ((layout.doubtedLabel() >= 0
              || (start >= 0
                  && layout.mayBeHeader(scanner.isEmpty(first) ? 0 : scanner.text[start])))
          && layout.isHeader(scanner.strings(first))) {
        return;
      }
      for (int column = 0; column < width; column++) {
        values[column] += scanner.isEmpty(first + 2 * column) ? 0 : 1;
      }
      // Empty rows count only before a further row; those at the end are a spreadsheet's padding.
      if (!emptyRows.isEmpty()) {
        int[] record = Arrays.copyOfRange(scanner.bounds, first, scanner.used);
        scanner.used = first;
        IntStream.range(0, emptyRows.size() * width).forEach(cell -> scanner.add(0, 0));
        IntStream.range(0, width)
            .forEach(cell -> scanner.add(record[2 * cell], record[2 * cell + 1]));
        emptyRows.forEach(this::endRow);
        emptyRows.clear();
      }
      endRow(line);
    }

    private void endRow(long position) {
      positions = rows < positions.length ? positions : Arrays.copyOf(positions, 2 * rows);
      positions[rows++] = position;
      rowsSoFar++;
    }

    /** Brings a record to the table's width; {@code length} leaves out its empty last cells. */
    private void fit(int length, int next) {
      int first = first();
      int count = Math.max(length, Math.min(width, cells()));
      if (layout.separator() == ' ') {
        // Columns that are lined up with spaces have empty cells between them.
        int[] filled =
            IntStream.range(0, length)
                .map(cell -> first + 2 * cell)
                .filter(bound -> !scanner.isEmpty(bound))
                .toArray();
        if (filled.length >= width) {
          count = filled.length;
          scanner.used = first;
          Arrays.stream(filled)
              .forEach(bound -> scanner.add(scanner.bounds[bound], scanner.bounds[bound + 1]));
        }
      }
      boolean isCutOff = scanner.text[next - 1] != '\n' && scanner.text[next - 1] != '\r';
      // A spreadsheet leaves off the separators of last columns that are mostly empty.
      if (count > width
          || count <= layout.label()
          || (count < width && (isCutOff && !hasShortRows))
          || IntStream.range(count, width).anyMatch(column -> 2 * values[column] > rowsSoFar)) {
        throw layout.ragged(
            place(),
            count,
            scanner.strings(first).get(0),
            "Put quotes around a value that holds the separator.");
      }
      if (count < width && !hasShortRows) {
        hasShortRows = true;
        warnings.accept(
            "%s: this row ends before the column %s. In such rows, the last columns are read as empty."
                .formatted(place(), CellText.quote(layout.columns().get(count))));
      }
      scanner.used = first + 2 * count;
      IntStream.range(count, width).forEach(column -> scanner.add(0, 0));
    }

    private String place() {
      return CellBatch.place(file, "line", line);
    }

    /** Passes on the rows so far, with their buffers, and goes on in new ones. */
    private void refill() throws IOException {
      if (rows > 0) {
        send();
      }
      int left = scanner.filled - at;
      if (left >= 2 * LONGEST_ROW) {
        throw new BadInputException(
            place()
                + ": this row does not end within 64 million characters. Check the file's line ends.");
      }
      // Each batch costs something for each column, so a wide table needs a larger one.
      char[] text = new char[Math.max(2 * left, CHARS_PER_CELL * Math.max(mostCells, 4 * width))];
      System.arraycopy(scanner.text, at, text, 0, left);
      scanner.filled = left + IOUtils.read(reader, text, left, text.length - left);
      scanner.isAtEnd = scanner.filled < text.length;
      scanner.text = text;
      scanner.bounds = new int[scanner.bounds.length];
      at = 0;
    }

    private void send() {
      List<Cells> columns =
          IntStream.range(0, width).mapToObj(column -> scanner.column(column, width)).toList();
      CellBatch.Traits traits =
          new CellBatch.Traits(layout.separator() == ';' ? ',' : '.', false, Set.of(), Set.of());
      receiver.accept(
          new CellBatch(
              file,
              "line",
              Arrays.copyOf(positions, rows),
              layout.columns(),
              columns,
              Map.of(),
              traits));
      rows = 0;
    }
  }
}
