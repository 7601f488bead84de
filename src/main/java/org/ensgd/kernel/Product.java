package org.ensgd.kernel;

import static org.ensgd.kernel.Arena.GROUP;

/**
 * The shape of C[i][j] = Σₖ A[k][i]·B[k][j], where each j is a group of floats. Tables say where
 * each k starts, so a convolution is a product over its input as it lies, with nothing unfolded.
 *
 * @param rows how many i
 * @param columns how many j
 */
public record Product(int rows, int columns, Left a, Right b, Result c) {
  /**
   * A[k] is a run of values from {@code starts[k]}.
   *
   * @param perExample whether A[k][i] is a group with a value for each lane, and not one float
   */
  public record Left(Offsets starts, boolean perExample) {
    /** Returns the floats in one A[k][i]. */
    int size() {
      return perExample ? GROUP : 1;
    }
  }

  /** B[k][j] is the group at {@code starts[k] + j * step}. */
  public record Right(Offsets starts, int step) {}

  /** C[i][j] is the group at {@code i * stride + j * step}. No two may overlap. */
  public record Result(int stride, int step) {}

  public Product {
    if (rows < 1
        || columns < 1
        || a.starts().count() != b.starts().count()
        || (b.step() | c.stride() | c.step()) < 0) {
      throw new IllegalArgumentException("the operands of a product do not fit together");
    }
  }

  /** The product of row-major A[depth][aStride] and B[depth][width] into C[rows][width]. */
  public static Product plain(int rows, int width, int depth, int aStride) {
    return new Product(
        rows,
        width / GROUP,
        new Left(Offsets.strided(depth, aStride), false),
        new Right(Offsets.strided(depth, width), GROUP),
        new Result(width, GROUP));
  }

  /** As {@link #plain}, with B and C in tiles: each column's groups lie back to back. */
  public static Product tiled(int rows, int tiles, int depth, int aStride, int bTile, int cTile) {
    return new Product(
        rows,
        tiles,
        new Left(Offsets.strided(depth, aStride), false),
        new Right(Offsets.strided(depth, GROUP), bTile),
        new Result(GROUP, cTile));
  }

  int depth() {
    return a.starts().count();
  }

  void check(Arena arena, int left, int right, int result) {
    // A register block reads whole, past the last row.
    arena.check(left, a.starts().largest + (rows + SharedBlocks.ROWS - 1L) * a.size());
    arena.check(right, b.starts().largest + (columns - 1L) * b.step() + GROUP);
    arena.check(result, (rows - 1L) * c.stride() + (columns - 1L) * c.step() + GROUP);
  }
}
