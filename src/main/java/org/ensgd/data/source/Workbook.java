package org.ensgd.data.source;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.ensgd.common.BadInputException;
import org.ensgd.data.source.ReadOptions.Naming;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table from an Excel workbook. A sheet's title, header and empty rows count as those of a
 * CSV file do.
 */
record Workbook(String file, ReadOptions options, Consumer<String> warnings) {
  void read(byte[] bytes, Naming naming, Consumer<CellBatch> receiver) {
    Xlsx.Sheet sheet;
    String name;
    try (Xlsx book = new Xlsx(bytes, file)) {
      name = options.sheet().isEmpty() ? only(book, naming) : named(book.names(false));
      sheet = book.sheet(name, Integer.MAX_VALUE);
    } catch (BadInputException explained) {
      throw explained;
    } catch (IOException | XMLStreamException | RuntimeException e) {
      throw new BadInputException(
          file
              + ": this is not an Excel workbook, or it is damaged. Save it again as .xlsx or CSV.",
          e);
    }
    String shown = file + ", sheet " + CellText.quote(name);
    Layout layout = layout(sheet, shown, naming);
    int first = layout.linesAbove() + (layout.hasHeaderRow() ? 1 : 0);
    sheet.fillMergedCells(first);
    forEach(sheet.rows(), first, layout, shown, receiver);
  }

  private String named(List<String> names) {
    List<Integer> matches = Columns.matches(names, options.sheet());
    int at = matches.isEmpty() ? Columns.position(options.sheet(), names.size()) : matches.get(0);
    if (at < 0) {
      throw new BadInputException(
          "%s: there is no sheet %s among %s. Name one of these under 'sheet'."
              .formatted(file, CellText.quote(options.sheet()), CellText.quoteAll(names)));
    }
    return names.contains(options.sheet()) ? options.sheet() : names.get(at);
  }

  /** Takes the one visible sheet that has the required columns. */
  private String only(Xlsx book, Naming naming) throws IOException, XMLStreamException {
    List<String> visible = book.names(true);
    if (visible.size() == 1) {
      return visible.get(0);
    }
    List<String> fitting = new ArrayList<>();
    for (String name : visible) {
      try {
        layout(book.sheet(name, CsvHeader.LINES_SEARCHED), file, naming);
        fitting.add(name);
      } catch (BadInputException lacksTheColumns) {
        // Another sheet may have them.
      }
    }
    String where = naming.forModel() ? "with --sheet" : "under 'sheet'";
    if (fitting.size() != 1) {
      throw new BadInputException(
          "%s: %s of the sheets %s has the column %s. Name the sheet %s."
              .formatted(
                  file,
                  fitting.isEmpty() ? "none" : "more than one",
                  CellText.quoteAll(visible),
                  CellText.quoteAll(naming.required().stream().findFirst().orElse(List.of())),
                  where));
    }
    warnings.accept(
        "%s: of %s sheets, only %s is read. Name it %s to confirm that."
            .formatted(file, visible.size(), CellText.quote(fitting.get(0)), where));
    return fitting.get(0);
  }

  private static Layout layout(Xlsx.Sheet sheet, String shown, Naming naming) {
    List<String> lines =
        sheet.rows().stream()
            .limit(CsvHeader.LINES_SEARCHED)
            .map(
                row ->
                    texts(row).stream()
                        .map(cell -> cell.isEmpty() ? "" : '"' + cell.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(",")))
            .toList();
    return new Layout.Finder(lines, shown, ',', true).find(naming);
  }

  private static List<String> texts(List<@Nullable Object> row) {
    return row.stream()
        .map(cell -> cell == null ? "" : CellText.trim(cell.toString()).replaceAll("\\v", " "))
        .toList();
  }

  private void forEach(
      List<List<@Nullable Object>> rows,
      int first,
      Layout layout,
      String shown,
      Consumer<CellBatch> receiver) {
    int width = layout.columns().size();
    int step = Math.max(4, options.cells() / Math.max(1, width));
    int[] kept =
        IntStream.range(first, rows.size())
            .filter(
                at -> {
                  List<@Nullable Object> row = rows.get(at);
                  if (row.size() > width) {
                    throw layout.ragged(
                        CellBatch.place(shown, "row", at + 1L),
                        row.size(),
                        texts(row).get(0),
                        "Name the further columns in the header, or empty them.");
                  }
                  boolean mayBeHeader =
                      row.size() == width
                          && (layout.doubtedLabel() >= 0
                              || layout.columns().get(width - 1).equals(row.get(width - 1)));
                  return !row.isEmpty() && !(mayBeHeader && layout.isHeader(texts(row)));
                })
            .toArray();
    // A model answers the empty rows between others too.
    if (layout.keepsEmptyRows() && kept.length > 0) {
      kept =
          IntStream.concat(
                  Arrays.stream(kept),
                  IntStream.range(kept[0], kept[kept.length - 1])
                      .filter(at -> rows.get(at).isEmpty()))
              .sorted()
              .toArray();
    }
    for (int from = 0; from == 0 || from < kept.length; from += step) {
      int[] some = Arrays.copyOfRange(kept, from, Math.min(kept.length, from + step));
      List<Cells> columns = new ArrayList<>();
      for (int column = 0; column < width; column++) {
        Values values = new Values(some.length, null);
        for (int at : some) {
          values.add(column < rows.get(at).size() ? rows.get(at).get(column) : null);
        }
        columns.add(values);
      }
      receiver.accept(
          new CellBatch(
              shown,
              "row",
              Arrays.stream(some).mapToLong(at -> at + 1L).toArray(),
              layout.columns(),
              columns,
              Map.of(),
              CellBatch.Traits.PLAIN));
    }
  }
}
