package org.ensgd.engine.vector;

import org.jspecify.annotations.Nullable;

/** The input of an operation: the data itself, or what an earlier operation left. */
sealed interface Source permits Tiles, TileLoader {
  /** A tile with its examples apart, {@link ImageLayout#exampleStride} floats each. */
  interface Apart {
    /** Returns where the examples from this lane on lie. A tile's lanes are asked for in order. */
    int examples(int worker, int tile, int lane, int count);
  }

  ImageLayout layout();

  /** Returns where the tile lies, at least until the worker asks for another. */
  int tile(int worker, int tile);

  Apart apart();

  /** Returns the tiles that take this input's gradient, or null if nothing needs it. */
  @Nullable Tiles trained();
}
