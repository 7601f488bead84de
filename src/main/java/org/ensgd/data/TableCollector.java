package org.ensgd.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.Column.Role;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.table.Cells;
import org.ensgd.data.table.Columns;
import org.ensgd.data.table.NumberReader;
import org.ensgd.data.table.Table;
import org.jspecify.annotations.Nullable;

/** Makes rows of a data set's tables. The first decides the columns; later ones must have them. */
final class TableCollector {
  private final DataSource source;
  private final @Nullable Preprocessing model;
  private final ImageSet images;
  private final HeapLimit.Tally tally;
  private final Set<String> missing;
  private final LabelReader labels;
  private final List<ColumnReader> columns = new ArrayList<>();
  private final Set<String> laterColumns = new LinkedHashSet<>();
  private String firstWithLaterColumns = "";
  private int slots;

  /** {@code model} is the one that the rows are for, if it is trained already. */
  TableCollector(
      DataSource source, @Nullable Preprocessing model, ImageSet images, HeapLimit.Tally tally) {
    this.source = source;
    this.model = model;
    this.images = images;
    this.tally = tally;
    this.missing = source.missing();
    this.labels = new LabelReader(source, model == null ? List.of() : model.classNames());
  }

  LabelReader labels() {
    return labels;
  }

  List<Column> columns() {
    return columns.stream().map(column -> column.finish(source.dateOrder())).toList();
  }

  boolean hasImages() {
    return columns.stream().anyMatch(column -> column.role() == Role.IMAGE);
  }

  /** Names the columns that only later files have. */
  List<String> warnings() {
    return laterColumns.isEmpty()
        ? List.of()
        : List.of(
            "%s: left out %s, which the first training file lacks."
                .formatted(firstWithLaterColumns, Cells.quoteAll(List.copyOf(laterColumns))));
  }

  void add(Table table, Part part, List<Row> rows) {
    ColumnChoice choice = new ColumnChoice(source, table, part, model != null);
    if (columns.isEmpty()) {
      for (int at = 0; at < table.columns().size(); at++) {
        Role role = choice.role(at);
        boolean hasSlot = role == Role.UNDECIDED || role == Role.CATEGORY;
        columns.add(
            new ColumnReader(
                choice.key(at), table.columns().get(at), role, hasSlot ? slots++ : -1, tally));
      }
    }
    // A small file of records that share few keys makes a vast table.
    tally.expect(Heap.toEncode((double) table.knownRows(), slots, slots), table.file());
    int[] positions = positions(table, choice);
    NumberReader numbers = new NumberReader(table);
    LabelReader.Batch batch = labels.of(table, choice.labelAt(), numbers, slots, part);
    int first = rows.size();
    table.forEachRow(
        (cells, position) -> {
          if (batch.isMissing(cells, position)) {
            return;
          }
          double[] values = new double[slots + (source.isRegression() ? 1 : 0)];
          String[] words = read(table, cells, positions, numbers, values, position);
          String label = batch.read(cells, values, position);
          String text = choice.textAt().stream().map(cells::get).collect(Collectors.joining(" "));
          Image image =
              choice.imageAt() < 0
                  ? null
                  : images.decode(
                      encodedImage(cells.get(choice.imageAt()), table.place(position)),
                      table.place(position),
                      part);
          Row.Fields fields = new Row.Fields(values, words, text);
          if (tally.add(
              image == null ? Heap.toPrepare(fields) : Heap.toPrepareImage(image.shape().size()))) {
            Row.Input input = image == null ? fields : images.keep(image);
            rows.add(new Row(label, input, table.file(), table.unit(), position));
            batch.keep(values);
          }
        });
    numbers.finish();
    batch.finish(rows.subList(first, rows.size()));
  }

  /** Returns where the table has each column; -1 for one that is not read or has only gaps. */
  private int[] positions(Table table, ColumnChoice choice) {
    Map<String, Integer> offered = new HashMap<>();
    IntStream.range(0, table.columns().size()).forEach(at -> offered.put(choice.key(at), at));
    int[] positions = new int[columns.size()];
    Set<Integer> taken = new HashSet<>();
    for (int at = 0; at < positions.length; at++) {
      ColumnReader column = columns.get(at);
      boolean isSame = at < table.columns().size() && table.columns().get(at).equals(column.name());
      if (isSame || offered.containsKey(column.key())) {
        positions[at] = isSame ? at : offered.getOrDefault(column.key(), -1);
      } else if (column.slot() >= 0 && !table.omitsGaps()) {
        positions[at] = Columns.indexOf(table, column.name());
      } else {
        positions[at] = -1;
      }
      taken.add(positions[at]);
    }
    for (int at = 0; at < table.columns().size(); at++) {
      if (!taken.contains(at) && choice.role(at) == Role.UNDECIDED) {
        firstWithLaterColumns = laterColumns.isEmpty() ? table.file() : firstWithLaterColumns;
        laterColumns.add(table.columns().get(at));
      }
    }
    return positions;
  }

  /** Fills {@code values}, and returns the words if there are any. */
  private @Nullable String @Nullable [] read(
      Table table,
      List<String> cells,
      int[] positions,
      NumberReader numbers,
      double[] values,
      long position) {
    Arrays.fill(values, Double.NaN);
    @Nullable String[] words = null;
    for (int at = 0; at < positions.length; at++) {
      ColumnReader column = columns.get(at);
      String cell = positions[at] < 0 ? "" : cells.get(positions[at]);
      if (cell.isEmpty() || (column.slot() >= 0 && missing.contains(cell))) {
        column.countGap();
      } else if (column.slot() >= 0) {
        String word = column.read(cell, numbers, values, position);
        if (word != null) {
          words = words == null ? new String[slots] : words;
          words[column.slot()] = word;
        }
      } else if (column.role() == Role.UNNAMED && source.text().isEmpty()) {
        throw new BadInputException(
            "%s: column %s has a value but no name. Name it in the header."
                .formatted(table.place(position), positions[at] + 1));
      } else if (column.role() == Role.TEXT && Cells.isBytes(cell)) {
        throw new BadInputException(
            "%s: the column %s holds bytes, not text. If they are images, name it under 'image'."
                .formatted(table.place(position), Cells.quote(column.name())));
      }
    }
    return words;
  }

  /** JSON, and so Spark, gives bytes in Base64. */
  static byte[] encodedImage(String cell, String place) {
    byte[] bytes;
    try {
      bytes = Cells.isBytes(cell) ? Cells.bytes(cell) : Base64.getDecoder().decode(cell);
    } catch (IllegalArgumentException notBase64) {
      bytes = new byte[0];
    }
    if (bytes.length == 0) {
      throw new BadInputException(
          place
              + ": the image column holds no encoded image here. Store the images' bytes in it, or"
              + " put the files in one folder per class.");
    }
    return bytes;
  }
}
