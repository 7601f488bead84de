package org.ensgd.data.table;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** Rows that are parsed already. */
@SuppressWarnings("ArrayRecordComponent") // Slices are never compared.
public record CellSlice(
    String file,
    String unit,
    List<String> columns,
    List<CellType> types,
    List<String[]> rows,
    long[] positions)
    implements Slice, Table {
  /** Collects rows, and gives them up a slice at a time. */
  public static final class Builder {
    private static final int BYTES_PER_CELL = 32;

    private final String file;
    private final String unit;
    private final List<String> columns;
    private final List<CellType> types;
    private List<String[]> rows = new ArrayList<>();
    private LongStream.Builder positions = LongStream.builder();
    private long bytes;

    public Builder(String file, String unit, List<String> columns) {
      this(file, unit, columns, Collections.nCopies(columns.size(), CellType.TEXT));
    }

    private Builder(String file, String unit, List<String> columns, List<CellType> types) {
      this.file = file;
      this.unit = unit;
      this.columns = columns;
      this.types = types;
    }

    public void add(List<String> cells, long position) {
      rows.add(cells.toArray(String[]::new));
      positions.add(position);
      cells.forEach(cell -> bytes += BYTES_PER_CELL + cell.length());
    }

    /** Passes on the rows so far if they fill a slice. */
    public void offer(int mostRows, Consumer<Slice> receiver) {
      if (rows.size() >= mostRows || bytes >= BYTES) {
        receiver.accept(take());
      }
    }

    public CellSlice take() {
      CellSlice slice =
          new CellSlice(file, unit, columns, types, rows, positions.build().toArray());
      rows = new ArrayList<>();
      positions = LongStream.builder();
      bytes = 0;
      return slice;
    }
  }

  /** Cuts any table into at least one slice. */
  public static void cut(Table table, int mostRows, Consumer<Slice> receiver) {
    List<CellType> types = table.columns().stream().map(table::typeOf).toList();
    Builder rows = new Builder(table.file(), table.unit(), table.columns(), types);
    table.forEachRow(
        (cells, position) -> {
          rows.offer(mostRows, receiver);
          rows.add(cells, position);
        });
    receiver.accept(rows.take());
  }

  /** Makes a row of Java values, whose maps, lists and arrays spread as they do in a file. */
  public static CellSlice ofValues(Map<String, ?> values, String name) {
    FlatRecord record = new FlatRecord();
    values.forEach((column, value) -> spread(record, column, value));
    Builder row = new Builder(name, "", record.names());
    row.add(record.cells(), 1);
    return row.take();
  }

  private static void spread(FlatRecord record, String name, @Nullable Object value) {
    if (value instanceof byte[] bytes) {
      record.addBytes(name, bytes);
    } else if (value instanceof Map<?, ?> fields) {
      fields.forEach((field, inner) -> spread(record, name + "." + field, inner));
    } else if (value instanceof List<?> items) {
      IntStream.range(0, items.size())
          .forEach(at -> spread(record, name + "[" + at + "]", items.get(at)));
    } else if (value != null && value.getClass().isArray()) {
      IntStream.range(0, Array.getLength(value))
          .forEach(at -> spread(record, name + "[" + at + "]", Array.get(value, at)));
    } else {
      record.add(name, value == null ? "" : value.toString());
    }
  }

  @Override
  public Table open() {
    return this;
  }

  @Override
  public DecimalMark decimalMark() {
    return DecimalMark.POINT;
  }

  @Override
  public CellType typeOf(String column) {
    return columns.contains(column) ? types.get(columns.indexOf(column)) : CellType.TEXT;
  }

  @Override
  public Optional<String> imageColumn() {
    return rows.stream()
        .limit(1)
        .flatMap(
            row ->
                IntStream.range(0, row.length)
                    .filter(at -> Cells.isImage(row[at]))
                    .mapToObj(columns::get))
        .findFirst();
  }

  @Override
  public String place(long position) {
    return unit.isEmpty() ? file : Table.super.place(position);
  }

  @Override
  public void forEachRow(RowVisitor visitor) {
    for (int row = 0; row < positions.length; row++) {
      visitor.visit(Arrays.asList(rows.get(row)), positions[row]);
    }
  }
}
