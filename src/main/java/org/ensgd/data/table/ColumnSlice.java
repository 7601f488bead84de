package org.ensgd.data.table;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.dhatim.fastexcel.reader.CellType;

/** Rows of a flat Parquet file by column, so that its numbers need not pass through text. */
record ColumnSlice(
    String file, List<String> columns, List<Values> values, long rowsBefore, int rows)
    implements Slice, Table {
  /**
   * One column's cells.
   *
   * @param cells by the type: the whole number, the double's bits, or the place among the words
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Values(CellType type, long[] cells, BitSet gaps, List<String> words)
      implements Serializable {}

  /** Gathers one column's cells, over any number of row groups. */
  static final class Collector {
    private final PrimitiveType stored;
    private final CellType type;
    private final long[] cells;
    private final Map<Binary, Integer> places = new HashMap<>();
    private List<String> words = new ArrayList<>();
    private BitSet gaps = new BitSet();

    Collector(PrimitiveType stored, CellType type, int mostRows) {
      this.stored = stored;
      this.type = type;
      cells = new long[mostRows];
    }

    static boolean takes(PrimitiveType stored) {
      return switch (stored.getPrimitiveTypeName()) {
        case BOOLEAN, INT32, INT64, FLOAT, DOUBLE -> true;
        case BINARY -> LogicalTypeAnnotation.stringType().equals(stored.getLogicalTypeAnnotation());
        default -> false;
      };
    }

    /** Takes the reader's next cell, and returns about how many bytes that added. */
    int add(ColumnReader reader, int row) {
      int known = words.size();
      if (reader.getCurrentDefinitionLevel() < reader.getDescriptor().getMaxDefinitionLevel()) {
        gaps.set(row);
      } else {
        cells[row] =
            switch (stored.getPrimitiveTypeName()) {
              case DOUBLE -> Double.doubleToRawLongBits(reader.getDouble());
              case FLOAT -> Double.doubleToRawLongBits(reader.getFloat());
              case INT32 -> whole(reader.getInteger(), Integer.SIZE);
              case INT64 -> whole(reader.getLong(), Long.SIZE);
              case BOOLEAN -> word(reader.getBoolean() ? "true" : "false");
              default -> text(reader.getBinary());
            };
      }
      reader.consume();
      return Long.BYTES + (words.size() > known ? words.get(known).length() : 0);
    }

    private long whole(long value, int bits) {
      return type == CellType.WHOLE
          ? value
          : word(ParquetRow.integer(value, bits, stored.getLogicalTypeAnnotation()));
    }

    private int text(Binary bytes) {
      Integer place = places.get(bytes);
      if (place == null) {
        place = word(Cells.trim(bytes.toStringUsingUTF8()));
        places.put(bytes.copy(), place);
      }
      return place;
    }

    private int word(String word) {
      words.add(word);
      return words.size() - 1;
    }

    Values take(int rows) {
      Values values = new Values(type, Arrays.copyOf(cells, rows), gaps, words);
      places.clear();
      words = new ArrayList<>();
      gaps = new BitSet();
      return values;
    }
  }

  @Override
  public Table open() {
    return this;
  }

  @Override
  public String unit() {
    return "row";
  }

  @Override
  public DecimalMark decimalMark() {
    return DecimalMark.POINT;
  }

  @Override
  public CellType typeOf(String column) {
    int at = columns.indexOf(column);
    return at < 0 || at >= values.size() ? CellType.TEXT : values.get(at).type();
  }

  @Override
  public void forEachRow(RowVisitor visitor) {
    for (int row = 0; row < rows; row++) {
      visitor.visit(new RowView(this, row), rowsBefore + row + 1);
    }
  }

  /** The columns beyond those with values were not read, and are empty. */
  private static final class RowView extends AbstractList<String> implements StoredNumbers {
    private final ColumnSlice slice;
    private final int row;

    RowView(ColumnSlice slice, int row) {
      this.slice = slice;
      this.row = row;
    }

    @Override
    public int size() {
      return slice.columns.size();
    }

    @Override
    public String get(int at) {
      if (at >= slice.values.size() || slice.values.get(at).gaps().get(row)) {
        return "";
      }
      Values column = slice.values.get(at);
      long cell = column.cells()[row];
      return switch (column.type()) {
        case TEXT -> column.words().get((int) cell);
        case WHOLE -> Long.toString(cell);
        case DECIMAL -> Double.toString(Double.longBitsToDouble(cell));
      };
    }

    @Override
    public double number(int at, char decimalMark) {
      Values column = slice.values.get(at);
      if (column.type() == CellType.TEXT || column.gaps().get(row)) {
        return Double.NaN;
      }
      long cell = column.cells()[row];
      return column.type() == CellType.WHOLE ? (double) cell : Double.longBitsToDouble(cell);
    }
  }
}
