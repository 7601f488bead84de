package org.ensgd.engine.vector;

/** An operation whose tiles are independent, so that threads may split them. */
abstract class TileOperation implements Operation {
  final Pass pass;
  final Setup setup;

  private final Team.Task forwardTile = this::forward;
  private final Team.Task backwardTile = this::backward;

  TileOperation(Pass pass) {
    this.pass = pass;
    setup = pass.setup;
  }

  @Override
  public void forward() {
    pass.run(forwardTile, setup.tiles());
  }

  abstract void forward(int worker, int tile);

  @Override
  public void backward() {
    pass.run(backwardTile, setup.tiles());
  }

  abstract void backward(int worker, int tile);
}
