package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.kernel.RandomStream;
import org.ensgd.kernel.Transcendentals;
import org.ensgd.model.PlacedLayer;

/** Dropout, in place. */
final class Dropout extends TileOperation {
  private final PlacedLayer layer;
  private final float rate;
  private final Tiles tiles;
  private final int height;
  private final int groups;
  private final int factorRow;
  private final int factors;

  Dropout(Pass pass, PlacedLayer layer, double rate, Tiles tiles) {
    super(pass);
    this.layer = layer;
    this.rate = (float) rate;
    this.tiles = tiles;
    height = layer.output().height();
    groups = layer.output().size() / height;
    factorRow = Transcendentals.groupsWritten(groups) * GROUP;
    factors = setup.arena.reserve((long) setup.tiles() * height, factorRow);
  }

  @Override
  void forward(int worker, int tile) {
    for (int y = 0; y < height && pass.training; y++) {
      int row = tile * height + y;
      RandomStream stream = pass.stream(worker, RandomStream.Purpose.DROPOUT, layer, row);
      setup
          .kernels
          .transcendentals()
          .dropoutFactors(stream, factors + row * factorRow, groups, rate);
      scale(tiles.values, tile, y);
    }
  }

  @Override
  void backward(int worker, int tile) {
    for (int y = 0; y < height; y++) {
      scale(tiles.gradient, tile, y);
    }
  }

  private void scale(int buffer, int tile, int y) {
    int at = buffer + tiles.row(tile, y);
    setup
        .kernels
        .elementwise()
        .multiply(at, at, factors + (tile * height + y) * factorRow, groups * GROUP);
  }
}
