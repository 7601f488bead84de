package org.ensgd.kernel;

import java.util.Arrays;
import java.util.Objects;
import org.ensgd.common.BadInputException;

/**
 * All the floats of one trainer in one array. Buffers are reserved first and named by their offset;
 * then {@link #allocate} makes the array. One array is the only way to align vectors on the heap,
 * and it leaves the kernels' registers free of base pointers.
 */
public final class Arena {
  /**
   * Kernels see memory in groups of this many floats on every processor, which is what makes their
   * results independent of the vector width. Counts and widths are multiples of it.
   */
  public static final int GROUP = 16;

  /** G1 starts a large array at a cache line; after its 16-byte header, 12 floats fill the line. */
  private static final int FIRST_ALIGNED = 12;

  /** The offset of four groups that always hold zeros. */
  static final int ZEROS = FIRST_ALIGNED;

  /** Register blocks may read, but never use, a few floats past their operands. */
  private static final int SLACK = 8 * GROUP;

  static final int MOST_FLOATS = Integer.MAX_VALUE - 1024;

  private int reserved = ZEROS + 4 * GROUP;
  private float[] floats = new float[0];

  /** Rounds up to whole groups. */
  public static int padded(int count) {
    return Math.addExact(count, GROUP - 1) / GROUP * GROUP;
  }

  /** Reserves {@code rows * width} zeros and returns their offset. */
  public int reserve(long rows, long width) {
    if ((double) rows * (double) width > MOST_FLOATS - reserved) {
      throw new BadInputException(
          "one trial would need more than 8 GB of working memory;"
              + " use a smaller model or batch_size");
    }
    int offset = reserved;
    reserved += padded((int) (rows * width));
    return offset;
  }

  public long bytes() {
    return (long) Float.BYTES * (reserved + SLACK);
  }

  public void allocate() {
    // Half a G1 region (a 2048th of the heap, 1 to 32 MB) is what counts as large.
    long region = Long.highestOneBit(Runtime.getRuntime().maxMemory() / 2048 * 2 - 1);
    long large = Math.min(Math.max(region, 1 << 20), 32 << 20) / 2 / Float.BYTES;
    floats = new float[(int) Math.max(reserved + SLACK, large)];
  }

  public float[] floats() {
    return floats;
  }

  public void fill(int at, int count, float value) {
    Arrays.fill(floats, at, at + count, value);
  }

  public void copy(int target, int source, int count) {
    System.arraycopy(floats, source, floats, target, count);
  }

  /** The vector kernels may run without bounds checks, so each checks its operands on entry. */
  void check(int at, long count) {
    Objects.checkFromIndexSize(at, count, floats.length);
  }

  /** Checks {@code rows} runs of whole groups that start {@code stride} apart. */
  void checkRows(int at, int rows, int stride, int width) {
    if (width % GROUP != 0 || rows < 1 || stride < 0 || width < 0) {
      throw new IllegalArgumentException(rows + " rows of " + width + " are not whole groups");
    }
    check(at, (long) (rows - 1) * stride + width);
  }

  void checkGroups(int at, int count) {
    checkRows(at, 1, 0, count);
  }
}
