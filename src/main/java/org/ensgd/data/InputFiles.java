package org.ensgd.data;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.TextFiles;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.ForeignFormats;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.files.TableLogs;
import org.ensgd.data.spark.SparkTables;
import org.ensgd.data.table.CellSlice;
import org.ensgd.data.table.Cells;
import org.ensgd.data.table.Columns;
import org.ensgd.data.table.CsvTable;
import org.ensgd.data.table.ParquetRecords;
import org.ensgd.data.table.PartitionedTable;
import org.ensgd.data.table.Slice;
import org.ensgd.data.table.Table;
import org.ensgd.data.table.TextSlices;
import org.ensgd.data.table.Workbook;
import org.jspecify.annotations.Nullable;

/**
 * Streams a file, a folder or an archive as pieces for a trained model, in the order of its rows.
 */
public final class InputFiles {
  private static final List<String> FILE_AND_TEXT = List.of("file", TextSlices.TEXT);
  private static final List<String> FILE_AND_IMAGE = List.of("file", "image");

  private final InputReader reader;
  private final ModelColumns columns;
  private final Location root;
  private final String sheet;
  private final Consumer<String> warnings;
  private final Consumer<InputPiece> receiver;
  private final HeapLimit heap = HeapLimit.ofThisJvm();

  /** The files that are one example each. */
  private final CellSlice.Builder listed;

  private List<String> firstColumns = List.of();
  private @Nullable String firstSkipped;
  private int skipped;
  private boolean hasTables;
  private boolean isChecked;
  private long listedCount;

  /** {@code sheet} is a workbook's, or empty for the one that fits. */
  public InputFiles(
      InputReader reader,
      Location root,
      String sheet,
      Consumer<String> warnings,
      Consumer<InputPiece> receiver) {
    this.reader = reader;
    this.columns = reader.columns();
    this.root = root;
    this.sheet = sheet;
    this.warnings = warnings;
    this.receiver = receiver;
    listed =
        new CellSlice.Builder(
            root.toString(), "file", columns.takesImages() ? FILE_AND_IMAGE : FILE_AND_TEXT);
  }

  /** Gives at least one piece. Spark is asked for only if it read the model's training data too. */
  public void read(Supplier<SparkSession> spark) {
    DataSource source = reader.source();
    if (!source.sparkSource().isEmpty()
        && !source.train().isEmpty()
        && !TableFiles.isNamedAs(DataFormat.AUTO, root.name())) {
      new SparkTables(spark, source.sparkSource(), source.layoutOptions(), heap)
          .slices(root.toString(), reader.mostRows(), new OneFile(Map.of()));
      return;
    }
    TableLogs.refuseAbove(root);
    new FileTree(root).visit(this::visit);
    if (listedCount > 0) {
      sendListed(listed.take());
    } else if (!hasTables) {
      String kind = columns.takesImages() ? "images" : columns.takesOnlyText() ? "texts" : "table";
      throw new BadInputException(
          "%s: it holds no %s, which the model takes. Name another file or folder."
              .formatted(root, kind));
    }
    if (firstSkipped != null) {
      warnings.accept(
          "Files that the model cannot take were left out: %s, such as %s."
              .formatted(skipped, firstSkipped));
    }
  }

  private void visit(FileTree.Entry entry, InputStream stored) throws IOException {
    boolean alone = entry.shown().equals(root.toString());
    boolean isTable = TableFiles.isNamedAs(DataFormat.AUTO, entry.name());
    if (columns.takesImages() && ImageFoldersReader.isImage(entry)) {
      list(entry, Cells.ofBinary(heap.readAll(stored, entry.shown())));
    } else if (!alone && columns.takesOnlyText() && !isTable && !entry.name().startsWith("part-")) {
      list(
          entry,
          TextFiles.decode(heap.readAll(stored, entry.shown()), entry.shown()).replace('\0', ' '));
    } else if (alone || isPart(entry)) {
      table(entry, FileTree.decompressed(stored, entry.shown()), alone);
    } else if (entry.size() != 0) {
      firstSkipped = firstSkipped == null ? entry.shown() : firstSkipped;
      skipped++;
    }
  }

  /** Beside images, a CSV or JSON file holds their labels. */
  private boolean isPart(FileTree.Entry entry) {
    return entry.size() != 0
        && (columns.takesImages()
            ? TableFiles.isNamedAs(DataFormat.PARQUET, entry.name())
            : TableFiles.isNamedAsPart(DataFormat.AUTO, entry.name()));
  }

  private void list(FileTree.Entry entry, String content) {
    refuseMixture(hasTables, entry);
    listed.offer(reader.mostRows(), this::sendListed);
    listed.add(List.of(String.join("/", entry.path()), content), ++listedCount);
  }

  private void sendListed(Slice slice) {
    receiver.accept(new InputPiece(slice, Map.of(), true, InputPiece.Habits.NONE));
  }

  private void refuseMixture(boolean hasOtherKind, FileTree.Entry entry) {
    if (hasOtherKind) {
      throw new BadInputException(
          "%s: it holds both tables and files of one example each, such as %s. Name a folder with one kind."
              .formatted(root, Cells.quote(entry.name())));
    }
  }

  private void table(FileTree.Entry entry, BufferedInputStream content, boolean alone)
      throws IOException {
    refuseMixture(listedCount > 0, entry);
    hasTables = true;
    String file = entry.shown();
    content.mark(ForeignFormats.HEAD);
    byte[] head = content.readNBytes(ForeignFormats.HEAD);
    content.reset();
    if (head.length == 0) {
      throw new BadInputException(file + ": the file is empty. Export it again.");
    }
    OneFile pieces =
        new OneFile(PartitionedTable.partitions(entry.path().subList(0, entry.path().size() - 1)));
    if (columns.takesImages() && IdxReader.isIdx(head)) {
      idx(new DataInputStream(content), file, pieces);
      return;
    }
    DataFormat format = TableFiles.formatOf(head, file, DataFormat.AUTO);
    switch (format) {
      case PARQUET -> parquet(entry, content, pieces);
      case EXCEL -> {
        Workbook book = new Workbook(heap.readAll(content, file), file, heap);
        CellSlice.cut(
            columns.open(naming -> book.sheet(sheet, naming, warnings), pieces.partitions.keySet()),
            reader.mostRows(),
            pieces);
      }
      case JSONL ->
          new TextSlices(content, file, reader.mostRows())
              .json(
                  columns.names().stream().noneMatch(name -> name.matches("(?s).*[\\[.].*")),
                  pieces);
      default -> text(new TextSlices(content, file, reader.mostRows()), entry, alone, pieces);
    }
  }

  private void idx(DataInputStream content, String file, OneFile pieces) throws IOException {
    List<Integer> sizes = IdxReader.sizes(content, file);
    Shape shape = IdxReader.shape(sizes, file);
    CellSlice.Builder images = new CellSlice.Builder(file, "record", List.of("image"));
    long[] position = {0};
    IdxReader.forEachItem(
        content,
        sizes,
        file,
        pixels -> {
          images.offer(reader.mostRows(), pieces);
          images.add(List.of(Cells.ofBinary(InputImages.asIdx(shape, pixels))), ++position[0]);
        });
    pieces.accept(images.take());
  }

  private void parquet(FileTree.Entry entry, InputStream content, OneFile pieces)
      throws IOException {
    Optional<Location> stored = TableFiles.storedParquet(root, entry);
    if (stored.isPresent()) {
      ParquetRecords.slices(stored.get(), reader::mayRead, reader.mostRows(), pieces);
    } else {
      byte[] bytes = heap.readAll(content, entry.shown());
      CellSlice.cut(
          ParquetRecords.table(bytes, entry.shown(), reader::mayRead), reader.mostRows(), pieces);
    }
  }

  private void text(TextSlices text, FileTree.Entry entry, boolean alone, OneFile pieces)
      throws IOException {
    String file = entry.shown();
    byte[] head = text.head();
    if (alone
        && columns.takesOnlyText()
        && !TableFiles.isNamedAs(DataFormat.CSV, entry.name())
        && !columns.isHeader(CsvTable.firstRow(head, file))) {
      isChecked = true;
      text.lines(pieces);
      return;
    }
    CsvTable table;
    try {
      table = columns.open(naming -> CsvTable.of(head, file, naming), pieces.partitions.keySet());
    } catch (BadInputException noHeader) {
      if (firstColumns.isEmpty()
          || !TableFiles.continues(firstColumns, CsvTable.firstRow(head, file))) {
        throw noHeader;
      }
      table = CsvTable.withColumns(head, file, firstColumns);
    }
    firstColumns = firstColumns.isEmpty() ? table.columns() : firstColumns;
    text.csv(table, pieces);
  }

  /** Passes on a file's slices. The first decides how all write their numbers and dates. */
  private final class OneFile implements Consumer<Slice> {
    private final Map<String, String> partitions;
    private @Nullable InputPiece first;
    private InputPiece.@Nullable Habits habits;

    OneFile(Map<String, String> partitions) {
      this.partitions = partitions;
    }

    @Override
    public void accept(Slice slice) {
      if (first == null) {
        first = new InputPiece(slice, partitions, false, InputPiece.Habits.NONE);
        if (!isChecked) {
          check(first.open());
        }
        receiver.accept(first);
        return;
      }
      if (habits == null) {
        habits = columns.inputs().isEmpty() ? InputPiece.Habits.NONE : reader.read(first).habits();
      }
      receiver.accept(new InputPiece(slice, partitions, false, habits));
    }

    /** JSON may leave out a key whose value is a gap, but not in all of the input's first rows. */
    private void check(Table table) {
      if (!table.columns().isEmpty()) {
        isChecked = true;
        if (table.imageColumn().isEmpty()) {
          columns.requireAmong(table.columns(), table.file());
        }
        reader.keep().forEach(name -> Columns.indexOf(table, name));
      }
    }
  }
}
