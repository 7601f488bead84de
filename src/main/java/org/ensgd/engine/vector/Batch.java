package org.ensgd.engine.vector;

import java.util.Arrays;
import java.util.Objects;
import org.ensgd.data.examples.Examples;
import org.ensgd.kernel.Arena;

/** The examples in the lanes now. Spare lanes repeat the first one and get no gradient. */
final class Batch {
  private final Arena arena;
  private final int mask;
  private final int[] indices;
  private Examples examples;
  private int count;
  private long step;
  private long serial;

  Batch(Arena arena, Examples examples, int width) {
    this.arena = arena;
    mask = arena.reserve(1, width);
    this.examples = examples;
    indices = new int[width];
  }

  void select(Examples source, int[] order, int from, int size, long stepsTaken) {
    Objects.checkIndex(size - 1, indices.length);
    System.arraycopy(order, from, indices, 0, size);
    Arrays.fill(indices, size, indices.length, indices[0]);
    arena.fill(mask, size, 1f);
    arena.fill(mask + size, indices.length - size, 0f);
    serial++;
    examples = source;
    count = size;
    step = stepsTaken;
  }

  Examples examples() {
    return examples;
  }

  int count() {
    return count;
  }

  int example(int lane) {
    return indices[lane];
  }

  int label(int lane) {
    return examples.label(indices[lane]);
  }

  float weight(int lane) {
    return examples.weight(indices[lane]);
  }

  float target(int lane) {
    return examples.target(indices[lane]);
  }

  /** Returns how many steps came before this one. */
  long step() {
    return step;
  }

  /** Returns a group that holds 1 for each of the tile's examples, and 0 for each spare lane. */
  int mask(int tile) {
    return mask + tile * Arena.GROUP;
  }

  /** Returns a number that changes with the selection. While it stays, so do the weights. */
  long serial() {
    return serial;
  }
}
