package org.ensgd.data.table;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** How a file separates and quotes its cells. */
record CsvDialect(char separator, Quoting quoting) {
  private static final Pattern ESCAPE = Pattern.compile("\\\\[\"\\\\]");

  enum Quoting {
    /** A quote within quotes is doubled, as RFC 4180 says. A backslash means nothing. */
    DOUBLED,
    /** A quote within quotes follows a backslash, as Spark and MySQL write it. */
    BACKSLASH,
    /** Quotes are text like any other, as in many tab-separated files. */
    NONE
  }

  CSVParser parse(Reader text) throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(separator)
            .setQuote(quoting == Quoting.NONE ? null : (Character) '"')
            .setIgnoreSurroundingSpaces(true)
            .get();
    if (quoting != Quoting.BACKSLASH) {
      return format.parse(text);
    }
    // The library's own escaping would turn C:\new into a line break.
    StringWriter whole = new StringWriter();
    text.transferTo(whole);
    return format.parse(
        new StringReader(
            ESCAPE
                .matcher(whole.getBuffer())
                .replaceAll(escape -> escape.group().endsWith("\"") ? "\"\"" : "\\\\")));
  }

  /** Returns the first row's cells, or none if it is not well-formed. */
  List<String> firstRow(String text) {
    return firstRows(text, 1).stream().findFirst().orElse(List.of());
  }

  /** Returns at most so many rows, and stops at one that is not well-formed. */
  List<List<String>> firstRows(String text, int most) {
    List<List<String>> rows = new ArrayList<>();
    try (CSVParser parser = parse(new StringReader(text))) {
      Iterator<CSVRecord> records = parser.iterator();
      while (rows.size() < most && records.hasNext()) {
        List<String> cells = records.next().stream().map(Cells::trim).toList();
        rows.add(separator == ' ' ? filled(cells) : cells);
      }
      return rows;
    } catch (IOException | UncheckedIOException malformed) {
      return rows;
    }
  }

  /** Columns that are lined up with spaces have empty cells between them. */
  static List<String> filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }
}
