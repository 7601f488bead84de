package org.ensgd.kernel;

import static org.ensgd.kernel.Arena.GROUP;

/** Cuts products into blocks that fit the registers and the first-level cache. */
record VectorProducts(Arena arena) implements Products {
  /** Four columns of B at this depth take 40 KB at most. */
  private static final int DEEPEST = 160;

  /** Six rows of a per-example A at this depth take 15 KB. */
  private static final int DEEPEST_PER_EXAMPLE = 40;

  @Override
  public void multiply(Product shape, int a, int b, int c, boolean add) {
    shape.check(arena, a, b, c);
    boolean shortVectors = Lanes.COUNT < GROUP;
    boolean perExample = shape.a().perExample();
    int deepest = shortVectors && perExample ? DEEPEST_PER_EXAMPLE : DEEPEST;
    int slices = (shape.depth() + deepest - 1) / deepest;
    int depth = (shape.depth() + slices - 1) / slices;
    for (int from = 0; from < shape.depth(); from += depth) {
      int to = Math.min(from + depth, shape.depth());
      int keep = add || from > 0 ? 1 : 0;
      if (!shortVectors) {
        multiplyWholeGroups(shape, from, to, a, b, c, keep);
      } else if (perExample) {
        multiplyRowByRow(shape, from, to, a, b, c, keep);
      } else {
        for (int column = 0; column < shape.columns(); column++) {
          int source = b + column * shape.b().step();
          multiplyColumn(shape, from, to, a, source, c + column * shape.c().step(), keep);
        }
      }
    }
  }

  private void multiplyColumn(Product shape, int from, int to, int a, int b, int c, int keep) {
    float[] m = arena.floats();
    int row = 0;
    while (row < shape.rows()) {
      int left = shape.rows() - row;
      int rows = left <= 4 || left == 7 || left == 8 ? 4 : 6;
      int last = Math.min(rows, left) - 1;
      for (int lane = 0; lane < GROUP; lane += 2 * Lanes.COUNT) {
        int target = c + row * shape.c().stride() + lane;
        if (rows == 6) {
          AdjacentBlocks.six(m, shape, from, to, a + row, b + lane, target, last, keep);
        } else {
          AdjacentBlocks.four(m, shape, from, to, a + row, b + lane, target, last, keep);
        }
      }
      row += rows;
    }
  }

  /** A per-example A is larger than B, so it is the one to stay in the cache. */
  private void multiplyRowByRow(Product shape, int from, int to, int a, int b, int c, int keep) {
    float[] m = arena.floats();
    for (int row = 0; row < shape.rows(); row += SharedBlocks.ROWS) {
      int last = Math.min(SharedBlocks.ROWS, shape.rows() - row) - 1;
      for (int column = 0; column < shape.columns(); column += 2) {
        int columns = Math.min(2, shape.columns() - column);
        for (int lane = 0; lane < GROUP; lane += Lanes.COUNT) {
          int weights = a + row * GROUP + lane;
          int source = b + column * shape.b().step() + lane;
          int target = c + row * shape.c().stride() + column * shape.c().step() + lane;
          ExampleBlocks.narrow(m, shape, from, to, weights, source, target, last, keep, columns);
        }
      }
    }
  }

  /** For AVX-512, which has the 32 registers that four columns need. */
  private void multiplyWholeGroups(Product shape, int from, int to, int a, int b, int c, int keep) {
    int column = 0;
    while (column < shape.columns()) {
      int left = shape.columns() - column;
      int columns = left >= 4 ? 4 : Math.min(left, 2);
      int source = b + column * shape.b().step();
      multiplyColumns(shape, from, to, columns, a, source, c + column * shape.c().step(), keep);
      column += columns;
    }
  }

  private void multiplyColumns(
      Product shape, int from, int to, int columns, int a, int b, int c, int keep) {
    float[] m = arena.floats();
    boolean shared = !shape.a().perExample();
    for (int row = 0; row < shape.rows(); row += SharedBlocks.ROWS) {
      int last = Math.min(SharedBlocks.ROWS, shape.rows() - row) - 1;
      int target = c + row * shape.c().stride();
      int weights = shared ? a + row : a + row * GROUP;
      if (shared && columns == 4) {
        SharedBlocks.wide(m, shape, from, to, weights, b, target, last, keep);
      } else if (shared) {
        SharedBlocks.narrow(m, shape, from, to, weights, b, target, last, keep, columns);
      } else if (columns == 4) {
        ExampleBlocks.wide(m, shape, from, to, weights, b, target, last, keep);
      } else {
        ExampleBlocks.narrow(m, shape, from, to, weights, b, target, last, keep, columns);
      }
    }
  }

  @Override
  public void addRows(WeightedRows rows, int from, int to, int base, Offsets pieces, int target) {
    arena.check(target, (long) pieces.count() * GROUP);
    float[] m = arena.floats();
    int whole = pieces.adjacent ? pieces.count() / 8 * 8 : 0;
    for (int at = 0; at < whole * GROUP; at += 8 * Lanes.COUNT) {
      RowSums.eightAdjacent(m, rows, from, to, base + at, target + at);
    }
    for (int piece = whole; piece < pieces.count(); piece += 5) {
      if (Lanes.COUNT == GROUP) {
        RowSums.five(m, rows, from, to, base, pieces, piece, target);
        continue;
      }
      for (int lane = 0; lane < GROUP; lane += 2 * Lanes.COUNT) {
        RowSums.fivePairs(m, rows, from, to, base + lane, pieces, piece, target + lane);
      }
    }
  }
}
