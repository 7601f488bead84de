package org.ensgd.data;

import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntBinaryOperator;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.util.IndexedSortable;
import org.apache.hadoop.util.QuickSort;
import org.ensgd.common.BadInputException;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.image.ImageSet;
import org.ensgd.data.schema.Audit;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.ColumnFinder;
import org.ensgd.data.schema.Inference;
import org.ensgd.data.schema.LabelGaps;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.RowReader;
import org.ensgd.data.schema.RowStore;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.schema.Schema;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.Columns;
import org.ensgd.data.source.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * Reads a data set's tables in two passes: the first counts the rows and infers the schema, and the
 * second reads the rows by it.
 *
 * @param hasOrder false for frames, whose order depends on their partitions
 * @param model the one that the rows are for, if it is trained already; its schema is then used
 */
record TableReader(
    DataSource source,
    Map<Part, Table> tables,
    List<FileTree> files,
    boolean hasOrder,
    @Nullable Preprocessing model,
    HeapLimit heap,
    Path scratch)
    implements DataReader {
  /** What a batch takes of the heap, beside so many bytes for each cell. */
  private static final int BATCH_BYTES = 1 << 20;

  private static final int CELL_BYTES = 24;

  /** One part's rows, which can be streamed more than once. */
  interface Table {
    void forEach(ReadOptions options, Consumer<String> warnings, Consumer<CellBatch> receiver);
  }

  private record Labelled(CellBatch batch, Part part) {}

  @Override
  public RawData read() {
    Schema known = model == null ? null : new ModelColumns(model, source).withLabels();
    ReadOptions options =
        known == null
            ? source.readOptions()
            : source.readOptions(
                source.naming().or(known.names()),
                ModelColumns.wanted(known, List.of()),
                ReadOptions.USUAL_CELLS);
    List<String> classes = model == null || model.regression() ? List.of() : model.classNames();
    List<String> warnings = new ArrayList<>();
    LabelGaps gaps = new LabelGaps(source, classes);
    Inference inference = new Inference(source);
    // A small table is kept for the second pass, which spares running a query or unpacking a file
    // again.
    List<Labelled> kept = new ArrayList<>();
    double[] keptBytes = {0};
    long total = 0;
    for (Map.Entry<Part, Table> table : tables.entrySet()) {
      Part part = table.getKey();
      long[] count = {0};
      Consumer<CellBatch> survey =
          batch -> {
            int[] rows = gaps.labelled(batch, part);
            count[0] += rows.length;
            if (known == null) {
              inference.add(batch, rows, part);
            }
            keptBytes[0] +=
                BATCH_BYTES + (double) CELL_BYTES * batch.rows() * batch.columns().size();
            kept.add(new Labelled(batch, part));
            if (!heap.holds(2 * keptBytes[0])) {
              kept.clear();
            }
          };
      try {
        table.getValue().forEach(options, warnings::add, survey);
      } catch (Columns.Missing missing) {
        throw gaps.explained(missing, part, shown(part));
      }
      gaps.report(part, shown(part), count[0], warnings::add);
      total += count[0];
    }
    ColumnFinder finder =
        new ColumnFinder(known == null ? inference.finish(warnings::add) : known, known != null);
    if (!finder.schema().has(Column.CellType.IMAGE) && source.imageSize() > 0) {
      throw new BadInputException(
          source.name()
              + ": 'image_size' is given, but no column holds images. Name it under 'image'.");
    }
    BiConsumer<Part, Consumer<CellBatch>> again =
        (part, receiver) -> {
          if (kept.isEmpty()) {
            Objects.requireNonNull(tables.get(part)).forEach(options, warning -> {}, receiver);
          }
          kept.stream().filter(one -> one.part == part).map(Labelled::batch).forEach(receiver);
        };
    long rows = total;
    return ImageSet.read(
        source.imageSize(),
        model,
        images ->
            collect(
                finder,
                rows,
                again,
                new LabelGaps(source, classes),
                images,
                new ArrayList<>(warnings)));
  }

  private String shown(Part part) {
    return StringUtils.defaultIfEmpty(source.parts().get(part), source.name());
  }

  private RawData collect(
      ColumnFinder finder,
      long total,
      BiConsumer<Part, Consumer<CellBatch>> batches,
      LabelGaps gaps,
      ImageSet images,
      List<String> warnings) {
    Notes notes = new Notes();
    RowReader reader = new RowReader(finder, source::statesFormOf, images::decode, notes);
    RowStore store = new RowStore(finder.schema(), total, heap, scratch, source.name());
    HeapLimit.Tally tally = heap.tally();
    try {
      Map<Part, int[]> parts = new EnumMap<>(Part.class);
      for (Part part : tables.keySet()) {
        int start = store.count();
        images.start(part);
        batches.accept(
            part,
            batch -> {
              int[] chosen = gaps.labelled(batch, part);
              Rows read = reader.read(batch, chosen);
              if (tally.add(
                  read.texts().stream()
                          .mapToDouble(text -> HeapLimit.PER_CHARACTER * (100 + text.length()))
                          .sum()
                      + read.images().stream().mapToDouble(image -> image.pixels().length).sum())) {
                store.add(read, batch, chosen);
              }
            });
        tally.check(shown(part));
        parts.put(part, store.inFileOrder(start, store.count()));
      }
      if (store.count() != total) {
        throw FileTree.changed(shown(Part.TRAIN));
      }
      Rows rows = store.rows(model == null ? reader.completed() : finder.schema());
      if (model == null) {
        rows =
            rows.with(
                new Audit(
                        source,
                        rows,
                        Objects.requireNonNull(parts.get(Part.TRAIN)),
                        hasOrder,
                        warnings::add)
                    .schema());
      }
      for (int[] part : hasOrder ? List.<int[]>of() : parts.values()) {
        sortByValues(rows, part);
      }
      warnings.addAll(notes.messages());
      PixelScaling pixels =
          rows.images().isEmpty()
              ? null
              : images.common(rows.images(), rows.origins(), warnings::add);
      int[] none = {};
      return new RawData(
          rows,
          true,
          pixels,
          parts.getOrDefault(Part.TRAIN, none),
          parts.getOrDefault(Part.VALIDATION, none),
          parts.getOrDefault(Part.TEST, none),
          List.of(),
          RawData.TEST_FRACTION,
          warnings,
          store::close);
    } catch (RuntimeException | OutOfMemoryError e) {
      store.close();
      throw e;
    }
  }

  /** Rows that this finds equal are the same to a trial. */
  private void sortByValues(Rows rows, int[] part) {
    List<IntBinaryOperator> orders = new ArrayList<>();
    for (Column column :
        rows.schema().columns().stream().sorted(Comparator.comparing(Column::key)).toList()) {
      boolean isUsed =
          column.role().compareTo(Column.Role.WEIGHT) <= 0
              || Columns.covers(source.time(), column.name());
      if (isUsed && column.type() == Column.CellType.CATEGORY) {
        orders.add((one, other) -> rows.cell(column, one).compareTo(rows.cell(column, other)));
      } else if (isUsed && column.type().hasValues()) {
        DoubleBuffer values = rows.values(column);
        orders.add((one, other) -> Double.compare(values.get(one), values.get(other)));
      }
    }
    orders.add(
        (one, other) ->
            rows.texts().isEmpty() ? 0 : rows.texts().get(one).compareTo(rows.texts().get(other)));
    orders.add(
        (one, other) ->
            rows.images().isEmpty()
                ? 0
                : Arrays.compare(
                    rows.images().get(one).pixels(), rows.images().get(other).pixels()));
    new QuickSort()
        .sort(
            new IndexedSortable() {
              @Override
              public int compare(int one, int other) {
                int order = 0;
                for (int at = 0; order == 0 && at < orders.size(); at++) {
                  order = orders.get(at).applyAsInt(part[one], part[other]);
                }
                return order;
              }

              @Override
              public void swap(int one, int other) {
                ArrayUtils.swap(part, one, other);
              }
            },
            0,
            part.length);
  }
}
