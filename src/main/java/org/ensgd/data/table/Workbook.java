package org.ensgd.data.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.ensgd.common.BadInputException;
import org.ensgd.data.files.HeapLimit;

/**
 * An Excel workbook. A sheet is written out as CSV, one line per row, so that its title, header and
 * empty rows are treated as those of a CSV file.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Workbook(byte[] bytes, String file, HeapLimit heap) {
  static final long MOST_UNPACKED_BYTES = 1_000_000_000;

  private static final int MOST_ROWS = 1 << 20;
  private static final int HEAP_PER_SHARED_BYTE = 3;
  private static final Set<Integer> BUILT_IN_DATES = Set.of(14, 15, 16, 17, 22);
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
  private static final Pattern DATE_FORMAT = Pattern.compile("(?i)[dy]");
  private static final Pattern SPACING = Pattern.compile("\\v|_x000[9AD]_");

  /** Without a name, takes the one visible sheet that has the required columns. */
  public Table sheet(String name, CsvTable.Naming naming, Consumer<String> warnings) {
    try {
      checkUnpackedSize();
      try (ReadableWorkbook book =
          new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, false))) {
        List<Sheet> sheets = book.getSheets().toList();
        Sheet chosen = name.isEmpty() ? only(sheets, naming, warnings) : named(sheets, name);
        return table(chosen, naming, MOST_ROWS);
      }
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          file
              + ": this is not an Excel workbook, or it is damaged. Save it again as .xlsx or CSV.",
          e);
    }
  }

  /** Goes by the sizes that the file states, and then sees that they are true. */
  private void checkUnpackedSize() throws IOException {
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
      checkSize(entries.stream().mapToDouble(ZipArchiveEntry::getSize).sum());
      for (ZipArchiveEntry entry : entries) {
        if (entry.getName().endsWith("sharedStrings.xml")) {
          heap.require((double) entry.getSize() * HEAP_PER_SHARED_BYTE, file);
        }
        try (InputStream content =
            BoundedInputStream.builder()
                .setInputStream(zip.getInputStream(entry))
                .setMaxCount(entry.getSize() + 1)
                .get()) {
          if (content.transferTo(OutputStream.nullOutputStream()) != entry.getSize()) {
            throw new IOException("wrong size of " + entry.getName());
          }
        }
      }
    }
  }

  private void checkSize(double unpacked) {
    if (unpacked > MOST_UNPACKED_BYTES) {
      throw new BadInputException(
          file + ": the workbook unpacks to more than 1,000 million bytes. Save the sheet as CSV.");
    }
  }

  private Sheet named(List<Sheet> sheets, String name) {
    List<Integer> matches = Columns.matches(names(sheets), name);
    if (!matches.isEmpty()) {
      return sheets.get(
          names(sheets).contains(name) ? names(sheets).indexOf(name) : matches.get(0));
    }
    int position = Columns.position(name, sheets.size());
    if (position < 0) {
      throw new BadInputException(
          "%s: there is no sheet %s among %s. Name one of these under 'sheet'."
              .formatted(file, Cells.quote(name), Cells.quoteAll(names(sheets))));
    }
    return sheets.get(position);
  }

  private Sheet only(List<Sheet> sheets, CsvTable.Naming naming, Consumer<String> warnings)
      throws IOException {
    List<Sheet> visible =
        sheets.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    if (visible.size() == 1) {
      return visible.get(0);
    }
    List<Sheet> fitting = new ArrayList<>();
    for (Sheet sheet : visible) {
      if (fits(sheet, naming)) {
        fitting.add(sheet);
      }
    }
    String where = naming.forModel() ? "with --sheet" : "under 'sheet'";
    if (fitting.size() != 1) {
      throw new BadInputException(
          "%s: %s of the sheets %s has the column %s. Name the sheet %s."
              .formatted(
                  file,
                  fitting.isEmpty() ? "none" : "more than one",
                  Cells.quoteAll(names(visible)),
                  Cells.quoteAll(naming.required()),
                  where));
    }
    warnings.accept(
        "%s: of %s sheets, only %s is read. Name it %s to confirm that."
            .formatted(file, visible.size(), Cells.quote(fitting.get(0).getName()), where));
    return fitting.get(0);
  }

  private boolean fits(Sheet sheet, CsvTable.Naming naming) throws IOException {
    try {
      table(sheet, naming, CsvHeader.LINES_SEARCHED);
      return true;
    } catch (BadInputException lacksTheColumns) {
      return false;
    }
  }

  private static List<String> names(List<Sheet> sheets) {
    return sheets.stream().map(Sheet::getName).toList();
  }

  private Table table(Sheet sheet, CsvTable.Naming naming, int mostRows) throws IOException {
    String shown = file + ", sheet " + Cells.quote(sheet.getName());
    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    int written = 0;
    try (Stream<Row> rows = sheet.openStream().limit(mostRows)) {
      for (Row row : (Iterable<Row>) rows::iterator) {
        if (row.getRowNum() > MOST_ROWS) {
          throw new IOException("a row beyond Excel's last");
        }
        int skipped = Math.max(0, row.getRowNum() - written - 1);
        csv.writeBytes(("\n".repeat(skipped) + line(row, shown) + "\n").getBytes(UTF_8));
        written += skipped + 1;
        checkSize(csv.size());
        heap.requireSoFar(csv.size() * HeapLimit.PER_TEXT_BYTE, file);
      }
    }
    return CsvTable.ofSheet(csv.toByteArray(), shown, naming);
  }

  private static String line(Row row, String sheet) {
    StringBuilder line = new StringBuilder();
    int filled = 0;
    for (int at = 0; at < row.getCellCount(); at++) {
      Cell cell = row.getCell(at);
      String text = cell == null ? "" : text(cell, sheet);
      line.append(at == 0 ? "" : ",");
      if (!text.isEmpty()) {
        line.append('"').append(SPACING.matcher(text).replaceAll(" ").replace("\"", "\"\""));
        filled = line.append('"').length();
      }
    }
    return line.substring(0, filled);
  }

  private static String text(Cell cell, String sheet) {
    if (cell.getType() == CellType.ERROR) {
      return "#N/A";
    }
    Object value = cell.getValue();
    if (value == null && cell.getFormula() != null) {
      throw new BadInputException(
          "%s, cell %s: the formula has no stored result. Open the workbook in a spreadsheet program and save it."
              .formatted(sheet, cell.getAddress()));
    }
    if (value instanceof BigDecimal number) {
      return isDate(cell) ? date(cell.asDate()) : plain(number);
    }
    return value == null ? "" : value.toString();
  }

  /** Excel stores 0.1 as 0.10000000000000001. */
  private static String plain(BigDecimal number) {
    double value = number.doubleValue();
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  private static boolean isDate(Cell cell) {
    String format = cell.getDataFormatString();
    return (cell.getDataFormatId() != null && BUILT_IN_DATES.contains(cell.getDataFormatId()))
        || (format != null && DATE_FORMAT.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }

  private static String date(LocalDateTime time) {
    boolean isMidnight = time.equals(time.truncatedTo(ChronoUnit.DAYS));
    return isMidnight ? time.toLocalDate().toString() : time.toString();
  }
}
