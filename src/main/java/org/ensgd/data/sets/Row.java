package org.ensgd.data.sets;

import java.io.IOException;
import java.io.InputStream;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.image.Image;
import org.ensgd.data.image.ImageFiles;
import org.ensgd.data.image.ImageSet;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.ColumnFinder;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.RowReader;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.schema.Schema;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.ReadOptions;
import org.ensgd.data.source.TableFiles;
import org.jspecify.annotations.Nullable;

/**
 * One labelled text or image.
 *
 * @param unit what the position counts, such as "line"; empty where the file is the example
 */
record Row(
    String label, String text, @Nullable Image image, String file, String unit, long position) {
  /** A row as read, its place in the lists of the splits, and its prepared arrays' headers. */
  private static final int BYTES = 200;

  private static final Column LABEL =
      Column.of("label", Column.Role.LABEL, Column.CellType.CATEGORY);

  static double bytesOfImage(double pixelBytes) {
    return BYTES + pixelBytes;
  }

  /** The text, its sparse row and its share of the term counts. */
  static double bytesOfText(long characters) {
    return BYTES + HeapLimit.PER_CHARACTER * characters;
  }

  /** Reads labelled texts from a CSV file whose columns are known. */
  static List<Row> ofCsv(
      FileTree tree,
      FileTree.Entry entry,
      InputStream content,
      ReadOptions.Naming naming,
      List<String> texts)
      throws IOException {
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.of(naming.label(), Column.Role.LABEL, Column.CellType.CATEGORY)));
    texts.forEach(name -> columns.add(Column.of(name, Column.Role.INPUT, Column.CellType.TEXT)));
    RowReader reader =
        new RowReader(
            new ColumnFinder(Schema.NONE.with(columns), false),
            type -> false,
            new ImageSet(0, ImageFiles.USUAL_WHITE)::decode,
            new Notes());
    HeapLimit.Tally tally = HeapLimit.OF_THIS_JVM.tally();
    List<Row> rows = new ArrayList<>();
    new TableFiles(tree, ReadOptions.ofCsv(naming), warning -> {})
        .read(
            entry,
            FileTree.decompressed(content, entry.shown()),
            null,
            batch -> {
              Rows read = reader.read(batch, IntStream.range(0, batch.rows()).toArray());
              for (int row = 0; row < read.count(); row++) {
                if (tally.add(bytesOfText(read.texts().get(row).length()))) {
                  rows.add(
                      new Row(
                          read.cell(columns.get(0), row),
                          read.texts().get(row),
                          null,
                          batch.file(),
                          batch.unit(),
                          batch.positions()[row]));
                }
              }
            });
    tally.check(entry.shown());
    if (rows.isEmpty()) {
      throw new BadInputException(entry.shown() + ": there are no rows of data. Export it again.");
    }
    return rows;
  }

  /** Makes a data set of each part's rows; see {@link RawData} for the rest. */
  static RawData data(
      Map<Part, List<Row>> parts,
      @Nullable PixelScaling pixels,
      List<String> classNames,
      double testFraction,
      List<String> warnings) {
    List<Row> all = new ArrayList<>();
    List<int[]> places = new ArrayList<>();
    for (Part part : List.of(Part.TRAIN, Part.VALIDATION, Part.TEST)) {
      int start = all.size();
      all.addAll(parts.getOrDefault(part, List.of()));
      places.add(IntStream.range(start, all.size()).toArray());
    }
    Map<String, Integer> codes = new LinkedHashMap<>();
    double[] labels =
        all.stream()
            .mapToDouble(row -> codes.computeIfAbsent(row.label, label -> codes.size()))
            .toArray();
    List<String> origins = all.stream().map(Row::origin).toList();
    Rows rows =
        new Rows(
            Schema.NONE.with(List.of(LABEL)),
            all.size(),
            Map.of(LABEL.key(), DoubleBuffer.wrap(labels)),
            Map.of(LABEL.key(), List.copyOf(codes.keySet())),
            pixels == null ? all.stream().map(Row::text).toList() : List.of(),
            all.stream().map(Row::image).filter(Objects::nonNull).toList(),
            origins::get);
    return new RawData(
        rows,
        false,
        pixels,
        places.get(0),
        places.get(1),
        places.get(2),
        classNames,
        testFraction,
        warnings,
        () -> {});
  }

  Row with(String otherLabel, String otherText) {
    return new Row(otherLabel, otherText, image, file, unit, position);
  }

  String origin() {
    return CellBatch.place(file, unit, position);
  }
}
