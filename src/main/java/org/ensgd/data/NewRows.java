package org.ensgd.data;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.Location;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.Migration;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.image.Image;
import org.ensgd.data.image.InputImages;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.ColumnFinder;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.RowReader;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.sets.AgNewsReader;
import org.ensgd.data.sets.ImdbReader;
import org.ensgd.data.source.BatchBuilder;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Cells;
import org.ensgd.data.source.Columns;
import org.ensgd.data.source.ReadOptions;
import org.ensgd.data.source.SparkRows;
import org.ensgd.data.source.TableFiles;

/** Reads unlabelled rows for a trained model, by the schema of its training. Thread-safe. */
public final class NewRows {
  /** The unit of a batch whose rows are files, each with its name and its content. */
  static final String FILE = "file";

  /** A column that is carried along. */
  public record Kept(String name, Cells cells) implements Serializable {}

  /** One batch as read, which becomes the network's input some rows at a time. */
  public record Read(Rows rows, Function<int[], Examples> encoder, List<Kept> kept, Notes notes) {}

  private final Preprocessing model;
  private final DataSource source;
  private final List<String> keep;
  private final ModelColumns columns;
  private final List<ColumnFinder> candidates;

  /**
   * Makes a reader.
   *
   * @param source that of the model's training, with what the user says of the new files
   * @param keep the columns to carry along
   */
  public NewRows(Preprocessing model, DataSource source, List<String> keep) {
    this.model = model;
    this.source = source;
    this.keep = keep;
    columns = new ModelColumns(model, source);
    candidates =
        columns.candidates().stream().map(schema -> new ColumnFinder(schema, true)).toList();
  }

  /**
   * Streams a file, a folder or an archive in the order of its rows, in batches of about so many
   * cells.
   */
  public void forEach(
      Location root,
      int cells,
      Supplier<SparkSession> spark,
      Consumer<String> warnings,
      Consumer<CellBatch> receiver) {
    // The answers to a batch must not be much larger than the batch.
    int width = candidates.get(0).schema().columns().size();
    ReadOptions options =
        source.readOptions(
            naming(),
            wanted(),
            Math.max(1, cells / Math.max(1, model.classNames().size() / (8 * width))));
    boolean[] isChecked = {false};
    Consumer<CellBatch> checking =
        batch -> {
          if (!isChecked[0] && !batch.names().isEmpty()) {
            isChecked[0] = true;
            check(batch, warnings);
          }
          receiver.accept(batch);
        };
    if (!source.sparkSource().isEmpty()
        && !source.train().isEmpty()
        && !TableFiles.isNamedAs(DataFormat.AUTO, root.name())) {
      // Spark is asked for only if it read the model's training data too.
      new SparkRows.Source(spark, source.sparkSource(), source.layoutOptions())
          .read(root.toString(), options, checking);
      return;
    }
    FileTree tree = new FileTree(root);
    FileTree.unchanged(
        List.of(tree),
        () -> {
          if (model.transform() instanceof TableEncoding) {
            new TableFiles(tree, options, warnings).forEach(checking);
          } else {
            new ExampleFiles(
                    tree,
                    options,
                    model.transform() instanceof PixelScaling,
                    source,
                    warnings,
                    checking)
                .read();
          }
          return tree;
        });
  }

  /** Tells the outermost columns that are read. */
  public Predicate<String> wanted() {
    return ModelColumns.wanted(
        candidates.get(0).schema(),
        Stream.concat(keep.stream(), Stream.of(TableFiles.LINE)).toList());
  }

  /** A file may lack its header if the training file did. */
  private ReadOptions.Naming naming() {
    ReadOptions.Naming trained = source.naming();
    boolean isNews = source.format() == DataFormat.AG_NEWS;
    List<String> names =
        isNews
            ? AgNewsReader.COLUMNS
            : trained.isByHeader()
                ? List.of()
                : Migration.lacksNames(model) ? trained.columns() : model.schema().names();
    // A row of small numbers would pass for the header 1, 2, 3.
    boolean hasOnlyPositions = !trained.isByHeader() && trained.columns().isEmpty();
    List<List<String>> required =
        candidates.stream()
            .filter(finder -> !hasOnlyPositions)
            .map(finder -> finder.schema().names())
            .toList();
    return new ReadOptions.Naming(
        required, trained.header(), names, isNews ? names.get(0) : source.label(), true);
  }

  /** JSON may leave out a key whose value is a gap, but not one that training always had. */
  private void check(CellBatch first, Consumer<String> warnings) {
    ColumnFinder finder = finder(first);
    List<Column> absent = finder.absent(first);
    Set<String> withGaps =
        model.transform() instanceof TableEncoding table
            ? table.features().stream()
                .filter(Feature::flagsGaps)
                .map(Feature::column)
                .collect(Collectors.toSet())
            : Set.of();
    List<String> names = absent.stream().map(Column::name).toList();
    if (!absent.stream()
        .allMatch(column -> first.traits().omitsGaps() && withGaps.contains(column.key()))) {
      throw Columns.needed(first.file(), names, first.names());
    } else if (!absent.isEmpty()) {
      warnings.accept(
          "%s: its first rows have no %s, so they count as gaps."
              .formatted(first.file(), CellText.quoteAll(names)));
    }
    keep.forEach(name -> Columns.indexOf(first.names(), name, first.file()));
  }

  /** Refuses a frame with these outermost columns if it lacks one that the model needs. */
  public void requireAmong(List<String> names, String frame) {
    BatchBuilder none = new BatchBuilder(frame, "");
    names.forEach(name -> none.put(name, null));
    check(none.take(), warning -> {});
  }

  private ColumnFinder finder(CellBatch batch) {
    for (int at = 0;
        model.transform() instanceof PixelScaling
            && source.image().isEmpty()
            && batch.rows() > 0
            && at < batch.names().size();
        at++) {
      if (batch.columns().get(at).get(0) instanceof byte[] bytes && CellText.isImage(bytes)) {
        return new ColumnFinder(columns.ofImage(batch.names().get(at)), true);
      }
    }
    return candidates.stream()
        .filter(
            finder ->
                candidates.size() == 1
                    || finder.schema().names().stream()
                        .noneMatch(name -> Columns.matches(batch.names(), name).isEmpty()))
        .findFirst()
        .orElse(candidates.get(0));
  }

  public Read read(CellBatch batch) {
    Notes notes = new Notes();
    BiFunction<byte[], String, Image> images =
        (bytes, place) ->
            new InputImages((PixelScaling) model.transform(), source.imageSize() > 0, notes)
                .read(bytes, place);
    Rows rows =
        new RowReader(finder(batch), source::statesFormOf, images, notes)
            .read(batch, IntStream.range(0, batch.rows()).toArray());
    if (source.format() == DataFormat.IMDB) {
      rows.texts().replaceAll(ImdbReader::clean);
    }
    Map<String, Kept> kept = new LinkedHashMap<>();
    for (String name :
        batch.unit().equals(FILE) ? Stream.concat(Stream.of(FILE), keep.stream()).toList() : keep) {
      // A column of JSON may have only gaps here.
      int at =
          batch.traits().omitsGaps() && Columns.matches(batch.names(), name).isEmpty()
              ? -1
              : Columns.indexOf(batch.names(), name, batch.file());
      String spelled = at < 0 ? name : batch.names().get(at);
      kept.putIfAbsent(
          spelled,
          new Kept(spelled, at < 0 ? row -> null : batch.columns().get(at).copy(batch.rows())));
    }
    return new Read(
        rows, model.transform().encoder(rows, notes), List.copyOf(kept.values()), notes);
  }
}
