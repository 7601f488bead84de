package org.ensgd.data.source;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A column of typed cells that grows by rows. The common kinds of numbers take no objects. */
final class Values implements Cells {
  private static final long serialVersionUID = 1L;

  /** A double holds whole numbers up to this exactly. */
  private static final long LARGEST_EXACT = 1L << 53;

  private enum Unboxed {
    DOUBLE,
    FLOAT,
    LONG,
    INT
  }

  private final @Nullable Serializable declared;
  private @Nullable Serializable[] cells;
  private double[] numbers;
  private int size;

  Values(int capacity, @Nullable Object declared) {
    this.declared = (Serializable) declared;
    cells = new Serializable[capacity];
    numbers = new double[capacity];
  }

  int size() {
    return size;
  }

  /** Leaves gaps up to a row. */
  void skipTo(int row) {
    size = row;
  }

  void add(@Nullable Object cell) {
    if (size >= cells.length) {
      cells = Arrays.copyOf(cells, 2 * size + 1);
      numbers = Arrays.copyOf(numbers, cells.length);
    }
    if (cell instanceof Double number) {
      put(Unboxed.DOUBLE, number);
    } else if (cell instanceof Long whole && whole > -LARGEST_EXACT && whole < LARGEST_EXACT) {
      put(Unboxed.LONG, whole.doubleValue());
    } else if (cell instanceof Float number) {
      put(Unboxed.FLOAT, number);
    } else if (cell instanceof Integer whole) {
      put(Unboxed.INT, whole);
    } else {
      cells[size++] = (Serializable) cell;
    }
  }

  private void put(Unboxed kind, double number) {
    numbers[size] = number;
    cells[size++] = kind;
  }

  @Override
  public @Nullable Object get(int row) {
    Object cell = row < cells.length ? cells[row] : null;
    if (!(cell instanceof Unboxed kind)) {
      return cell;
    }
    return switch (kind) {
      case DOUBLE -> Double.valueOf(numbers[row]);
      case FLOAT -> Float.valueOf((float) numbers[row]);
      case LONG -> Long.valueOf((long) numbers[row]);
      case INT -> Integer.valueOf((int) numbers[row]);
    };
  }

  @Override
  public double number(int row, char decimalMark) {
    return row < cells.length && cells[row] instanceof Unboxed && Double.isFinite(numbers[row])
        ? numbers[row] + 0.0
        : Double.NaN;
  }

  @Override
  public @Nullable Object declared() {
    return declared;
  }
}
