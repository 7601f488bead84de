package org.ensgd.data.source;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;
import org.ensgd.data.source.ReadOptions.Naming;

/**
 * What the first lines of a CSV file or a sheet say about all its rows.
 *
 * @param linesAbove the lines before the header, or before the first row if there is no header
 * @param mayLackQuoting whether quotes may be mere text, as in many tab-separated files
 * @param label the label's place if every row must have it, else -1
 * @param doubtedLabel the label's place if the header may be a row of data, else -1
 * @param headerPlace how messages name the header
 */
record Layout(
    char separator,
    int linesAbove,
    List<String> columns,
    boolean hasHeaderRow,
    boolean mayLackQuoting,
    boolean keepsEmptyRows,
    int label,
    int doubtedLabel,
    String headerPlace) {
  /** Each line is one text. */
  static Layout ofLines(String column) {
    return new Layout('\n', 0, List.of(column), false, true, true, -1, -1, "");
  }

  /** Finds a table's header, or numbers its columns. */
  record Finder(List<String> lines, String file, char separator, boolean isSheet) {
    Finder {
      // Splitting a line of millions takes long, so its separators are counted first.
      if (!lines.isEmpty() && lines.get(0).length() > CellBatch.MOST_COLUMNS) {
        String line = lines.get(0);
        ",;\t| "
            .chars()
            .forEach(
                mark -> Columns.checkCount(1 + StringUtils.countMatches(line, (char) mark), file));
      }
    }

    List<String> firstRow() {
      return CsvHeader.firstRow(lines, 0, separator, file).names();
    }

    /** A model takes a file with a header, and one without if its training did. */
    Layout find(Naming naming) {
      List<BadInputException> refusals = new ArrayList<>();
      for (List<String> required :
          naming.isByHeader() || naming.forModel() ? naming.required() : List.<List<String>>of()) {
        try {
          return byHeader(required, naming);
        } catch (BadInputException refusal) {
          refusals.add(refusal);
        }
      }
      if (naming.isByHeader()) {
        throw refusals.get(0);
      }
      List<String> names = new ArrayList<>(naming.columns());
      int width =
          naming.forModel() ? withColumns(List.of(), naming).columns().size() : names.size();
      if (width == names.size() - 1) {
        Columns.matches(names, naming.label()).forEach(label -> names.remove((int) label));
      }
      if (!names.isEmpty() && width != names.size()) {
        throw new BadInputException(
            "%s: its rows have %s values. Give the %s columns of the training file in their order, with or without the label."
                .formatted(file, width, naming.columns().size()));
      }
      return withColumns(names, naming);
    }

    private Layout byHeader(List<String> required, Naming naming) {
      CsvHeader header = CsvHeader.find(lines, required, naming.forModel(), separator, file);
      List<String> names =
          new ArrayList<>(!isSheet && header.lacksRowNames(lines) ? List.of("") : List.of());
      names.addAll(header.names());
      boolean isDoubted =
          naming.header() == null
              && !naming.forModel()
              && required.size() == 1
              && header.resemblesData(lines);
      Layout layout =
          layout(
              header,
              names,
              true,
              naming,
              isDoubted ? Columns.matches(names, required.get(0)).get(0) : -1);
      if (isDoubted && Columns.position(required.get(0), names.size()) >= 0) {
        throw layout.noHeader();
      }
      return layout;
    }

    /**
     * A first row with other names than these is a row of data, unless the user says that it is a
     * header.
     */
    Layout withColumns(List<String> given, Naming naming) {
      CsvHeader first = CsvHeader.firstRow(lines, given.size(), separator, file);
      int width = first.names().size();
      for (List<String> row : isSheet ? first.rowsBelow(lines, 0) : List.<List<String>>of()) {
        width = Math.max(width, row.size());
      }
      List<String> names =
          given.isEmpty()
              ? IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList()
              : given;
      boolean hasHeaderRow =
          (!naming.isByHeader() && Boolean.TRUE.equals(naming.header()))
              || (!given.isEmpty()
                  && !naming.required().isEmpty()
                  && Columns.keys(given).equals(Columns.keys(first.names())));
      return layout(first, names, hasHeaderRow, naming, -1);
    }

    private Layout layout(
        CsvHeader header,
        List<String> names,
        boolean hasHeaderRow,
        Naming naming,
        int doubtedLabel) {
      boolean isQuoted = hasHeaderRow && lines.get(header.linesAbove()).contains("\"");
      int label =
          naming.forModel()
              ? -1
              : Columns.matches(names, naming.label()).stream()
                  .findFirst()
                  .orElse(Columns.position(naming.label(), names.size()));
      return new Layout(
          header.separator(),
          header.linesAbove(),
          names,
          hasHeaderRow,
          header.separator() == '\t' && !isQuoted,
          naming.forModel(),
          label,
          doubtedLabel,
          CellBatch.place(file, isSheet ? "row" : "line", header.linesAbove() + 1L));
    }
  }

  /** {@code first} is the first character of a row's first cell, or 0 if that is empty. */
  boolean mayBeHeader(char first) {
    return hasHeaderRow && first == (columns.get(0).isEmpty() ? 0 : columns.get(0).charAt(0));
  }

  /** Files that were joined end to end repeat their header. */
  boolean isHeader(List<String> row) {
    if (hasHeaderRow && row.equals(columns)) {
      return true;
    } else if (doubtedLabel >= 0 && row.get(doubtedLabel).equals(columns.get(doubtedLabel))) {
      // A column's name is seldom one of its values.
      throw noHeader();
    }
    return false;
  }

  private BadInputException noHeader() {
    return new BadInputException(
        "%s: this row holds data, so the file has no header: %s. If it is the header, add header: true."
            .formatted(headerPlace, CsvHeader.NO_HEADER));
  }

  BadInputException ragged(String place, int length, String start, String adviceIfLonger) {
    return new BadInputException(
        "%s: this row has %s, but the table has %s columns. It starts with %s. %s"
            .formatted(
                place,
                Words.count(length, "value"),
                columns.size(),
                CellText.quote(start),
                length < columns.size() ? "Complete or remove it." : adviceIfLonger));
  }
}
