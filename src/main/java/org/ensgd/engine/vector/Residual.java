package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

/** The end of a residual block, which adds the block's input to what its body made. */
final class Residual extends TileOperation {
  private final Tiles input;
  private final Tiles body;
  private final Tiles output;
  private final int height;
  private final int row;

  Residual(Pass pass, Tiles input, Tiles body, Tiles output) {
    super(pass);
    this.input = input;
    this.body = body;
    this.output = output;
    height = input.layout().shape().height();
    row = input.layout().shape().size() / height * GROUP;
  }

  @Override
  void forward(int worker, int tile) {
    for (int y = 0; y < height; y++) {
      int target = output.values + output.row(tile, y);
      setup.arena.copy(target, body.values + body.row(tile, y), row);
      setup.kernels.elementwise().add(target, input.values + input.row(tile, y), row);
    }
  }

  @Override
  void backward(int worker, int tile) {
    for (int y = 0; y < height; y++) {
      setup.arena.copy(
          body.gradient + body.row(tile, y), output.gradient + output.row(tile, y), row);
    }
  }

  /** Returns the operation for the block's start, where the two gradients meet. */
  Operation start() {
    return new TileOperation(pass) {
      @Override
      void forward(int worker, int tile) {}

      @Override
      void backward(int worker, int tile) {
        for (int y = 0; y < height; y++) {
          setup
              .kernels
              .elementwise()
              .add(input.gradient + input.row(tile, y), output.gradient + output.row(tile, y), row);
        }
      }
    };
  }
}
