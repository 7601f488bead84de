package org.ensgd.data.schema;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.files.FileTree;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.files.ScratchFile;
import org.ensgd.data.image.Image;
import org.ensgd.data.source.CellBatch;
import org.jspecify.annotations.Nullable;

/**
 * Collects the rows of many batches, at eight bytes a cell: on the heap, or else in a scratch file.
 */
public final class RowStore implements AutoCloseable {
  /** A column has to fit one mapped buffer. */
  private static final int MOST_ROWS = 250_000_000;

  /** A run of rows from one file. */
  private record Run(String file, String unit) {}

  private final List<String> keys;
  private final int capacity;
  private final double[][] onHeap;
  private final @Nullable ScratchFile onDisk;
  private final TreeMap<Integer, Run> runsByStart = new TreeMap<>();
  private final List<String> texts = new ArrayList<>();
  private final List<Image> images = new ArrayList<>();
  private Map<String, List<String>> words = Map.of();
  private int count;

  public RowStore(Schema schema, long rows, HeapLimit heap, Path scratch, String name) {
    if (rows > MOST_ROWS) {
      throw new BadInputException(
          name + ": a table may have 250 million rows. Train on a sample of it.");
    }
    keys =
        schema.columns().stream()
            .filter(column -> column.type().hasValues())
            .map(Column::key)
            .toList();
    capacity = (int) rows;
    // The last column is each row's position in its file.
    boolean fits = heap.holds((keys.size() + 1.0) * capacity * Double.BYTES);
    onHeap = new double[keys.size() + 1][fits ? capacity : 0];
    onDisk = fits ? null : new ScratchFile(scratch);
  }

  public int count() {
    return count;
  }

  /** {@code chosen} are the rows of the batch that were read. */
  public void add(Rows rows, CellBatch batch, int[] chosen) {
    if (count + rows.count() > capacity) {
      throw FileTree.changed(batch.file());
    }
    for (int at = 0; at < keys.size(); at++) {
      put(at, Objects.requireNonNull(rows.valuesByKey().get(keys.get(at))).array());
    }
    put(
        keys.size(),
        Arrays.stream(chosen).mapToDouble(row -> (double) batch.positions()[row]).toArray());
    runsByStart.put(count, new Run(batch.file(), batch.unit()));
    texts.addAll(rows.texts());
    images.addAll(rows.images());
    words = rows.wordsByKey();
    count += rows.count();
  }

  private void put(int column, double[] values) {
    if (onDisk == null) {
      System.arraycopy(values, 0, onHeap[column], count, values.length);
    } else {
      ByteBuffer bytes =
          ByteBuffer.allocate(values.length * Double.BYTES).order(ByteOrder.nativeOrder());
      bytes.asDoubleBuffer().put(values);
      onDisk.write(bytes, ((long) column * capacity + count) * Double.BYTES);
    }
  }

  private DoubleBuffer column(int at) {
    return onDisk == null
        ? DoubleBuffer.wrap(onHeap[at])
        : onDisk
            .map((long) at * capacity * Double.BYTES, 1, capacity * Double.BYTES)
            .buffer(0)
            .order(ByteOrder.nativeOrder())
            .asDoubleBuffer();
  }

  /** Returns the rows of a range by their files' names, whatever order an archive has. */
  public int[] inFileOrder(int from, int to) {
    return runsByStart.subMap(from, to).entrySet().stream()
        .sorted(Comparator.comparing(run -> run.getValue().file()))
        .flatMapToInt(
            run ->
                IntStream.range(
                    run.getKey(),
                    Objects.requireNonNullElse(runsByStart.higherKey(run.getKey()), count)))
        .toArray();
  }

  public Rows rows(Schema schema) {
    Map<String, DoubleBuffer> values = new HashMap<>();
    IntStream.range(0, keys.size()).forEach(at -> values.put(keys.get(at), column(at)));
    DoubleBuffer positions = column(keys.size());
    return new Rows(
        schema,
        count,
        values,
        words,
        texts,
        images,
        row -> {
          Run run = runsByStart.floorEntry(row).getValue();
          return CellBatch.place(run.file(), run.unit(), (long) positions.get(row));
        });
  }

  /** Frees the room on the disk. Nobody may read the rows afterwards. */
  @Override
  public void close() {
    if (onDisk != null) {
      onDisk.discard();
    }
  }
}
