package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Shape;
import org.ensgd.kernel.Arena;

/**
 * An image as [y][x][channel] inside a border of zeros; a flat vector is one pixel. Sizes count the
 * values of one example; a tile holds a group of 16 examples for each value.
 */
record ImageLayout(Shape shape, int border) {
  /** Pools record positions in the 23 low bits of a float. */
  private static final int MOST_VALUES = 1 << 23;

  ImageLayout {
    double side = 2.0 * border;
    if ((shape.height() + side) * (shape.width() + side) * shape.channels() >= MOST_VALUES) {
      throw new BadInputException(
          "a layer of " + shape + " values is past the limit of 8 million; use a smaller one");
    }
  }

  int channels() {
    return shape.channels();
  }

  /** Returns the values from one row to the next. */
  int rowSize() {
    return (shape.width() + 2 * border) * channels();
  }

  int size() {
    return (shape.height() + 2 * border) * rowSize();
  }

  /** Returns where row y starts, inside the border. */
  int rowStart(int y) {
    return (y + border) * rowSize() + border * channels();
  }

  /** Returns where the value with this index in channel, row, column order lies. */
  int position(int feature) {
    int area = shape.height() * shape.width();
    int pixel = feature % area;
    return rowStart(pixel / shape.width()) + pixel % shape.width() * channels() + feature / area;
  }

  /** Returns the distance between examples laid end to end; odd in groups, to spread cache sets. */
  int exampleStride() {
    return Arena.padded(size()) | GROUP;
  }

  /** Returns the distance between tiles. It leaves room for a dense layer's constant input. */
  int tileStride() {
    return (Arena.padded(size() + 1) + 1) * GROUP;
  }

  /** Reserves room for {@code copies} tiles, or as many times 16 separate examples. */
  int[] reserve(Setup setup, int copies) {
    return setup.reserve(copies, exampleStride(), GROUP);
  }
}
