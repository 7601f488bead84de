package org.ensgd.engine.vector;

/** A ReLU, in place. */
final class Relu extends TileOperation {
  private final Tiles tiles;

  Relu(Pass pass, Tiles tiles) {
    super(pass);
    this.tiles = tiles;
  }

  @Override
  void forward(int worker, int tile) {
    setup.kernels.elementwise().gate(tiles.values(tile), tiles.values(tile), tiles.tileSize());
  }

  @Override
  void backward(int worker, int tile) {
    setup.kernels.elementwise().gate(tiles.gradient(tile), tiles.values(tile), tiles.tileSize());
  }
}
