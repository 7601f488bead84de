package org.ensgd.data.table;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.ensgd.common.BadInputException;
import org.ensgd.common.TextFiles;
import org.ensgd.data.table.CsvDialect.Quoting;

/**
 * Cuts a text file of any size into slices of whole rows. It looks only for the rows' ends, and
 * leaves the parsing to whoever opens a slice.
 */
@SuppressWarnings("ArrayRecordComponent") // Slices are never compared.
public final class TextSlices {
  /** The column of a file with one text on each line. */
  public static final String TEXT = "text";

  private static final int LONGEST_ROW = 64 << 20;

  private final InputStream content;
  private final String file;
  private final int mostRows;
  private byte[] buffer;
  private int filled;
  private boolean atEnd;
  private long linesBefore;

  /** Whether the JSON objects stand in an array, as of the last cut. */
  private boolean inArray;

  private record Csv(byte[] bytes, String file, CsvTable.Layout layout, long linesBefore)
      implements Slice {
    @Override
    public CsvTable open() {
      return new CsvTable(bytes, file, layout, linesBefore);
    }
  }

  record Json(byte[] bytes, String file, String unit, long linesBefore, boolean mayBeWholeTable)
      implements Slice {
    @Override
    public Table open() {
      return new RecordTable(
          new JsonRecords(bytes, file, linesBefore, mayBeWholeTable), file, unit);
    }
  }

  private record Lines(byte[] bytes, String file, long linesBefore) implements Slice {
    @Override
    public Table open() {
      CellSlice.Builder rows = new CellSlice.Builder(file, "line", List.of(TEXT));
      List<String> lines = TextFiles.decode(bytes, file).lines().map(Cells::trim).toList();
      int end = lines.size();
      while (end > 0 && lines.get(end - 1).isEmpty()) {
        end--;
      }
      for (int line = 0; line < end; line++) {
        rows.add(lines.subList(line, line + 1), linesBefore + line + 1);
      }
      return rows.take();
    }
  }

  /** A slice has at most {@code mostRows} rows, apart from empty ones. */
  public TextSlices(BufferedInputStream content, String file, int mostRows) throws IOException {
    this.content = TextFiles.narrowed(content, file);
    this.file = file;
    this.mostRows = mostRows;
    buffer = new byte[Slice.BYTES];
    fill();
  }

  /** Returns the first lines, which are enough to find a header. */
  public byte[] head() {
    int end = 0;
    int lines = 0;
    for (int at = 0; at < filled && lines < CsvHeader.LINES_SEARCHED; at++) {
      if (endsLine(at)) {
        end = at + 1;
        lines++;
      }
    }
    return Arrays.copyOf(
        buffer, (atEnd && lines < CsvHeader.LINES_SEARCHED) || end == 0 ? filled : end);
  }

  /** {@code head} is the table that {@link #head} makes. */
  public void csv(CsvTable head, Consumer<Slice> receiver) throws IOException {
    CsvTable.Layout layout = head.layout();
    int above = layout.linesAbove() + (layout.hasHeaderRow() ? 1 : 0);
    byte[] first = Arrays.copyOf(buffer, endOfRows(layout.separator(), Quoting.BACKSLASH, above));
    Quoting quoting = new Csv(first, file, layout, 0).open().quoting();
    cut(
        () -> endOfRows(layout.separator(), quoting, linesBefore == 0 ? above : 0),
        bytes -> receiver.accept(new Csv(bytes, file, layout, linesBefore)));
  }

  public void lines(Consumer<Slice> receiver) throws IOException {
    cut(
        () -> endOfRows(' ', Quoting.NONE, 0),
        bytes -> receiver.accept(new Lines(bytes, file, linesBefore)));
  }

  /** With {@code mayBeWholeTable}, a first object of nothing but lists is refused as no row. */
  public void json(boolean mayBeWholeTable, Consumer<Slice> receiver) throws IOException {
    cut(
        this::endOfObjects,
        bytes ->
            receiver.accept(
                new Json(
                    bytes,
                    file,
                    "line",
                    linesBefore,
                    mayBeWholeTable && linesBefore == 0 && !inArray)));
    if (inArray) {
      throw new BadInputException(
          file + ": the JSON array is not closed. The file may be truncated.");
    }
  }

  /** {@code end} gives the length of the next slice, or 0 if the buffer holds no whole row. */
  private void cut(IntSupplier end, Consumer<byte[]> receiver) throws IOException {
    while (filled > 0) {
      int length = end.getAsInt();
      if (length == 0 && !atEnd) {
        grow();
      } else {
        length = length == 0 ? filled : length;
        receiver.accept(Arrays.copyOf(buffer, length));
        for (int at = 0; at < length; at++) {
          linesBefore += endsLine(at) ? 1 : 0;
        }
        filled -= length;
        System.arraycopy(buffer, length, buffer, 0, filled);
      }
      fill();
    }
  }

  private void grow() {
    if (buffer.length >= LONGEST_ROW) {
      throw new BadInputException(
          "%s, line %s: no row with a value ends within %s MB of here. Close the open quote or bracket, or shorten the row."
              .formatted(file, linesBefore + 1, LONGEST_ROW >> 20));
    }
    buffer = Arrays.copyOf(buffer, 2 * buffer.length);
  }

  private void fill() throws IOException {
    filled += atEnd ? 0 : content.readNBytes(buffer, filled, buffer.length - filled);
    atEnd |= filled < buffer.length;
  }

  /** A carriage return at the buffer's end may yet be followed by its line feed. */
  private boolean endsLine(int at) {
    return buffer[at] == '\n' || (buffer[at] == '\r' && at + 1 < filled && buffer[at + 1] != '\n');
  }

  /** Never ends a slice with an empty row, since only those at the file's end are left out. */
  private int endOfRows(char separator, Quoting quoting, int linesAbove) {
    int end = 0;
    int rows = -linesAbove;
    boolean startsCell = true;
    boolean hasValue = false;
    int at = 0;
    for (; at < filled && (rows < mostRows || end == 0); at++) {
      byte next = buffer[at];
      if (next == separator) {
        startsCell = true;
      } else if (next == '"' && startsCell && quoting != Quoting.NONE) {
        int opening = at;
        at = closingQuote(at + 1, quoting);
        hasValue |= at > opening + 1;
        startsCell = false;
      } else if (next > ' ' || next < 0) {
        startsCell = false;
        hasValue = true;
      } else if (endsLine(at)) {
        rows++;
        end = hasValue && rows > 0 ? at + 1 : end;
        startsCell = true;
        hasValue = false;
      }
    }
    return atEnd && at >= filled ? filled : end;
  }

  private int closingQuote(int from, Quoting quoting) {
    int at = from;
    while (at < filled) {
      boolean isQuote = buffer[at] == '"';
      if (isQuote && (at + 1 == filled || buffer[at + 1] != '"')) {
        return at;
      }
      at += isQuote || (buffer[at] == '\\' && quoting == Quoting.BACKSLASH) ? 2 : 1;
    }
    return at;
  }

  /** Blanks an enclosing array's brackets and commas, which leaves a sequence of objects. */
  private int endOfObjects() {
    int end = 0;
    int depth = 0;
    int at = 0;
    for (int rows = 0; at < filled && rows < mostRows; at++) {
      byte next = buffer[at];
      if (next == '"') {
        at++;
        while (at < filled && buffer[at] != '"' && buffer[at] != '\n') {
          at += buffer[at] == '\\' ? 2 : 1;
        }
      } else if (next == '{') {
        depth++;
      } else if (next == '}' && --depth == 0) {
        end = at + 1;
        rows++;
      } else if (depth == 0 && (inArray ? next == ',' || next == ']' : next == '[')) {
        inArray = next != ']';
        buffer[at] = ' ';
      }
    }
    return atEnd && at >= filled ? filled : end;
  }
}
