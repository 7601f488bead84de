package org.ensgd.data.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ensgd.common.BadInputException;
import org.ensgd.common.TextFiles;
import org.ensgd.data.table.CsvDialect.Quoting;
import org.jspecify.annotations.Nullable;

/** A CSV file in whatever encoding, separator and quoting it was saved with. */
public final class CsvTable implements Table {
  /**
   * How the columns get their names.
   *
   * @param required the label, and other columns by which the header is found
   * @param header whether the file has one; null if the user did not say
   * @param columns names in place of the header's; without them and a header, positions from 1
   * @param forModel whether a trained model requires the columns, and answers every row
   */
  public record Naming(
      List<String> required, @Nullable Boolean header, List<String> columns, boolean forModel) {
    public Naming(List<String> required, @Nullable Boolean header, List<String> columns) {
      this(required, header, columns, false);
    }

    public boolean isByHeader() {
      return columns.isEmpty() && !Boolean.FALSE.equals(header);
    }
  }

  /** What the start of a file says about all its rows. */
  record Layout(
      char separator,
      int linesAbove,
      List<String> columns,
      boolean hasHeaderRow,
      boolean headerIsQuoted)
      implements Serializable {}

  private final byte[] bytes;
  private final String file;
  private final boolean isSheet;
  private final CsvHeader header;
  private final List<String> columns;
  private final boolean hasHeaderRow;
  private final boolean headerIsQuoted;
  private final boolean keepsEmptyRows;

  /** The lines of the file that come before these bytes. */
  private final long linesBefore;

  /** The label's place if the header may be a row of data, else -1. */
  private final int doubtedLabel;

  private CsvTable(byte[] bytes, String file, Naming naming, boolean isSheet) {
    this.bytes = bytes;
    this.file = file;
    this.isSheet = isSheet;
    keepsEmptyRows = naming.forModel();
    linesBefore = 0;
    List<String> lines = firstLines(bytes, file);
    List<String> names = new ArrayList<>(naming.columns());
    if (naming.isByHeader()) {
      header = CsvHeader.find(lines, naming, file);
      names.addAll(!isSheet && header.lacksRowNames(lines) ? List.of("") : List.of());
      names.addAll(header.names());
    } else {
      header = CsvHeader.firstRow(lines, names.size(), file);
      int width = names.isEmpty() ? header.names().size() : 0;
      for (List<String> row :
          isSheet && width > 0 ? header.rowsBelow(lines, 0) : List.<List<String>>of()) {
        width = Math.max(width, row.size());
      }
      IntStream.rangeClosed(1, width).mapToObj(Integer::toString).forEach(names::add);
    }
    columns = names;
    hasHeaderRow =
        naming.isByHeader()
            || Boolean.TRUE.equals(naming.header())
            || (!naming.columns().isEmpty()
                && Columns.keys(names).equals(Columns.keys(header.names())));
    headerIsQuoted = hasHeaderRow && lines.get(header.linesAbove()).contains("\"");
    boolean isDoubted =
        naming.isByHeader()
            && naming.header() == null
            && naming.required().size() == 1
            && header.resemblesData(lines);
    doubtedLabel = isDoubted ? Columns.matches(names, naming.required().get(0)).get(0) : -1;
    if (isDoubted && Columns.position(naming.required().get(0), names.size()) >= 0) {
      throw noHeader();
    }
  }

  /** Opens a stretch of whole rows. */
  CsvTable(byte[] bytes, String file, Layout layout, long linesBefore) {
    this.bytes = bytes;
    this.file = file;
    this.linesBefore = linesBefore;
    isSheet = false;
    header =
        new CsvHeader(
            layout.columns(), layout.separator(), linesBefore == 0 ? layout.linesAbove() : 0);
    columns = layout.columns();
    hasHeaderRow = layout.hasHeaderRow();
    headerIsQuoted = layout.headerIsQuoted();
    keepsEmptyRows = true;
    doubtedLabel = -1;
  }

  Layout layout() {
    return new Layout(
        header.separator(), header.linesAbove(), columns, hasHeaderRow, headerIsQuoted);
  }

  public static CsvTable of(byte[] bytes, String file, Naming naming) {
    return new CsvTable(bytes, file, naming, false);
  }

  /** Opens a file whose header is the row that names the required columns. */
  public static CsvTable withHeader(byte[] bytes, String file, List<String> required) {
    return of(bytes, file, new Naming(required, true, List.of()));
  }

  /** Opens a file whose columns are known. A header with other names is its first row. */
  public static CsvTable withColumns(byte[] bytes, String file, List<String> columns) {
    return of(bytes, file, new Naming(List.of(), false, columns));
  }

  /** Opens a workbook's sheet, whose rows end at their last value. */
  static CsvTable ofSheet(byte[] bytes, String file, Naming naming) {
    return new CsvTable(bytes, file, naming, true);
  }

  /** Returns the cells of a file's first row. */
  public static List<String> firstRow(byte[] bytes, String file) {
    return CsvHeader.firstRow(firstLines(bytes, file), 0, file).names();
  }

  /** Counts separators first, since splitting a line of millions takes long. */
  private static List<String> firstLines(byte[] bytes, String file) {
    List<String> lines =
        new BufferedReader(TextFiles.reader(bytes, file))
            .lines()
            .limit(CsvHeader.LINES_SEARCHED)
            .toList();
    if (!lines.isEmpty() && lines.get(0).length() > MOST_COLUMNS) {
      for (char separator : ",;\t| ".toCharArray()) {
        Columns.checkCount(
            1 + (int) lines.get(0).chars().filter(at -> at == separator).count(), file);
      }
    }
    return lines;
  }

  private BadInputException noHeader() {
    return new BadInputException(
        "%s: this row holds data, so the file has no header: %s. If it is the header, add header: true."
            .formatted(place(header.linesAbove() + 1L), CsvHeader.NO_HEADER));
  }

  @Override
  public String file() {
    return file;
  }

  @Override
  public String unit() {
    return isSheet ? "row" : "line";
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public DecimalMark decimalMark() {
    if (isSheet) {
      return DecimalMark.POINT;
    }
    return header.separator() == ';' ? DecimalMark.PROBABLY_COMMA : DecimalMark.PROBABLY_POINT;
  }

  @Override
  public void forEachRow(RowVisitor visitor) {
    boolean mayBePlain = keepsEmptyRows && !isSheet && header.linesAbove() == 0;
    PlainCsv plain = mayBePlain ? PlainCsv.of(bytes, header.separator(), columns.size()) : null;
    if (plain != null) {
      Rows rows = new Rows(visitor);
      for (int row = 0; row < plain.rows(); row++) {
        plain.select(row);
        rows.accept(plain, linesBefore + row + 1);
      }
      return;
    }
    read(
        isSheet ? Quoting.DOUBLED : quoting(),
        (cells, line) -> {
          // A column's name is seldom one of its values.
          if (doubtedLabel >= 0 && cells.get(doubtedLabel).equals(columns.get(doubtedLabel))) {
            throw noHeader();
          }
          visitor.visit(cells, line);
        });
  }

  /** Takes the standard quoting, unless another makes more well-formed rows of the whole file. */
  Quoting quoting() {
    List<Quoting> others = new ArrayList<>();
    if (holds('\\', '"')) {
      others.add(Quoting.BACKSLASH);
    }
    if (header.separator() == '\t' && !headerIsQuoted) {
      others.add(Quoting.NONE);
    }
    Quoting best = Quoting.DOUBLED;
    long most = others.isEmpty() ? 0 : wellFormedRows(best);
    for (Quoting other : others) {
      long rows = wellFormedRows(other);
      if (rows > most) {
        best = other;
        most = rows;
      }
    }
    return best;
  }

  /** Looks for two ASCII characters in a row, in any encoding. */
  private boolean holds(char first, char second) {
    int previous = 0;
    for (byte value : bytes) {
      if (previous == first && value == second) {
        return true;
      }
      previous = value == 0 ? previous : value;
    }
    return false;
  }

  private long wellFormedRows(Quoting quoting) {
    try {
      return read(quoting, (cells, line) -> {});
    } catch (BadInputException malformed) {
      return 0;
    }
  }

  /** Passes on the records that are rows of data. */
  private final class Rows {
    private final RowVisitor visitor;
    private final List<Long> emptyRows = new ArrayList<>();
    private boolean atHeader = hasHeaderRow && linesBefore == 0;
    private long count;

    Rows(RowVisitor visitor) {
      this.visitor = visitor;
    }

    void accept(List<String> cells, long line) {
      if (atHeader) {
        atHeader = false;
      } else if (!isEmpty(cells)) {
        // Those after the last row are a spreadsheet's padding.
        for (long empty : emptyRows) {
          visitor.visit(Collections.nCopies(columns.size(), ""), empty);
        }
        emptyRows.clear();
        List<String> row = fitted(cells, line);
        // Files that were joined end to end repeat their header.
        if (!hasHeaderRow || !row.get(0).equals(columns.get(0)) || !row.equals(columns)) {
          visitor.visit(row, line);
          count++;
        }
      } else if (keepsEmptyRows && cells.size() >= columns.size()) {
        emptyRows.add(line);
      }
    }
  }

  private long read(Quoting quoting, RowVisitor visitor) {
    long above = linesBefore + header.linesAbove();
    long line = above + 1;
    Rows rows = new Rows(visitor);
    try (CSVParser parser =
        new CsvDialect(header.separator(), quoting).parse(open(header.linesAbove()))) {
      for (CSVRecord record : parser) {
        List<String> cells = Arrays.asList(record.values());
        cells.replaceAll(Cells::trim);
        rows.accept(cells, line);
        line = above + parser.getCurrentLineNumber() + 1;
      }
      return rows.count;
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(
          place(line)
              + ": a quoted value is not closed, or text follows its closing quote. The file may be"
              + " truncated. Within quotes, write a quote as \"\".",
          e);
    }
  }

  private static boolean isEmpty(List<String> cells) {
    for (int at = 0; at < cells.size(); at++) {
      if (!cells.get(at).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  private List<String> fitted(List<String> read, long line) {
    int width = columns().size();
    List<String> cells = read;
    if (header.separator() == ' ' && CsvDialect.filled(read).size() >= width) {
      cells = CsvDialect.filled(read);
    } else if (isSheet && read.size() < width) {
      cells = new ArrayList<>(read);
      cells.addAll(Collections.nCopies(width - read.size(), ""));
    }
    int length = cells.size();
    while (length > width && cells.get(length - 1).isEmpty()) {
      length--;
    }
    if (length != width) {
      throw new BadInputException(
          place(line)
              + ": this row has "
              + length
              + (length == 1 ? " value" : " values")
              + ", but the table has "
              + width
              + " columns. It starts with "
              + Cells.quote(cells.get(0))
              + ". "
              + (length < width
                  ? "Complete or remove it."
                  : isSheet
                      ? "Name the further columns in the header, or empty them."
                      : "Put quotes around a value that holds the separator."));
    }
    return cells.size() == width ? cells : cells.subList(0, width);
  }

  private BufferedReader open(int skippedLines) {
    BufferedReader reader = new BufferedReader(TextFiles.reader(bytes, file));
    try {
      for (int line = 0; line < skippedLines; line++) {
        reader.readLine();
      }
      return reader;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
