package org.ensgd.engine.vector;

import org.ensgd.model.Activation;

/** An activation, in place. Each of them keeps a border of zeros as it is. */
final class Activate extends TileOperation {
  private final Activation function;
  private final Tiles tiles;

  /** A ReLU needs none: its outputs show where it was open. */
  private final int slopes;

  Activate(Pass pass, Activation function, Tiles tiles) {
    super(pass);
    this.function = function;
    this.tiles = tiles;
    slopes = function == Activation.RELU ? 0 : tiles.reserveLike();
  }

  @Override
  void forward(int worker, int tile) {
    int values = tiles.values(tile);
    int tileSlopes = slopes + tile * tiles.stride;
    switch (function) {
      case RELU -> setup.kernels.elementwise().gate(values, values, tiles.tileSize());
      case GELU -> setup.kernels.transcendentals().gelu(values, tileSlopes, tiles.tileSize());
      case TANH -> setup.kernels.transcendentals().tanh(values, tileSlopes, tiles.tileSize());
      case NONE -> throw new IllegalStateException("no activation needs no operation");
    }
  }

  @Override
  void backward(int worker, int tile) {
    int gradient = tiles.gradient(tile);
    if (function == Activation.RELU) {
      setup.kernels.elementwise().gate(gradient, tiles.values(tile), tiles.tileSize());
    } else {
      setup
          .kernels
          .elementwise()
          .multiply(gradient, gradient, slopes + tile * tiles.stride, tiles.tileSize());
    }
  }
}
