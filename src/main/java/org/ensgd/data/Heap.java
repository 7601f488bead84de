package org.ensgd.data;

import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.PixelExamples;
import org.ensgd.data.examples.SparseExamples;

/** Estimates of the memory that examples take. */
final class Heap {
  /** An array's header and the reference to it. */
  private static final int ARRAY = 24;

  /** A row as read, its place in the lists of the splits, and its prepared arrays' headers. */
  private static final int ROW = 200;

  private Heap() {}

  static long bytes(Examples examples) {
    long bytes = (long) examples.count() * (ARRAY + Integer.BYTES);
    if (examples instanceof SparseExamples sparse) {
      for (int example = 0; example < sparse.count(); example++) {
        bytes += ARRAY + (long) sparse.indices(example).length * (Integer.BYTES + Float.BYTES);
      }
      return bytes;
    }
    int width = examples instanceof PixelExamples ? 1 : Float.BYTES;
    return bytes + (long) examples.count() * examples.shape().size() * width;
  }

  static double toPrepareImage(double pixelBytes) {
    return ROW + pixelBytes;
  }

  static double toPrepare(Row.HeldFields fields) {
    int perCell = Double.BYTES + Float.BYTES + (fields.words() == null ? 0 : Integer.BYTES);
    return toPrepareText(fields.text().length()) + (double) fields.numbers().length * perCell;
  }

  /** A category may take a hundred inputs. */
  static double toEncode(double rows, int columns, int inputs) {
    return rows * (ROW + (double) columns * Double.BYTES + (double) inputs * Float.BYTES);
  }

  /** The string, and its entries in the maps that count a column's words. */
  static double toKeepWord(int characters) {
    return ROW + characters;
  }

  /** The text, its sparse row and its share of the term counts. */
  static double toPrepareText(long characters) {
    return ROW + 2.2 * characters;
  }
}
