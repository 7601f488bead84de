package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.kernel.Arena;
import org.jspecify.annotations.Nullable;

/** The batch between two operations, and its gradient: tiles of 16 examples, one in each lane. */
final class Tiles implements Source {
  /** The floats from one tile to the next. */
  final int stride;

  final int values;
  final int gradient;
  final boolean hasGradient;

  private final Setup setup;
  private final ImageLayout layout;

  Tiles(Setup setup, ImageLayout layout, boolean hasGradient) {
    this.setup = setup;
    this.layout = layout;
    this.hasGradient = hasGradient;
    stride = layout.tileStride();
    values = reserveLike();
    gradient = hasGradient ? reserveLike() : 0;
  }

  /** Reserves another buffer of this layout. */
  int reserveLike() {
    return setup.arena.reserve(setup.tiles(), stride);
  }

  /** Returns the floats that one tile uses, its border included. */
  int tileSize() {
    return layout.size() * GROUP;
  }

  int values(int tile) {
    return values + tile * stride;
  }

  int gradient(int tile) {
    return gradient + tile * stride;
  }

  /** Returns where a tile's row starts within either buffer, inside the border. */
  int row(int tile, int y) {
    return tile * stride + layout.rowStart(y) * GROUP;
  }

  /**
   * Zeroes a tile's gradient if a pool, which covers only this much of it, will not write it all.
   */
  void clearLeftovers(int tile, int height, int width) {
    if (height < layout.shape().height() || width < layout.shape().width()) {
      setup.arena.fill(gradient(tile), tileSize(), 0f);
    }
  }

  /** Returns where one value of a flat vector lies within either buffer. */
  int at(int example, int feature) {
    return example / GROUP * stride + feature * GROUP + example % GROUP;
  }

  @Override
  public ImageLayout layout() {
    return layout;
  }

  @Override
  public int tile(int worker, int tile) {
    return values(tile);
  }

  @Override
  public Apart apart() {
    int[] buffers = layout.reserve(setup, setup.team.size());
    int example = layout.exampleStride();
    int rows = Arena.padded(layout.size());
    return (worker, tile, lane, count) -> {
      if (lane == 0) {
        setup
            .kernels
            .layouts()
            .transpose(buffers[worker], example, values(tile), GROUP, rows, GROUP);
      }
      return buffers[worker] + lane * example;
    };
  }

  @Override
  public @Nullable Tiles trained() {
    return hasGradient ? this : null;
  }
}
