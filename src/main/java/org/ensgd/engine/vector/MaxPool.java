package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Objects;
import org.ensgd.kernel.PoolRow;

/** A max-pool that no convolution has taken in. */
final class MaxPool extends TileOperation {
  private final Source input;
  private final Tiles output;
  private final PoolRow row;
  private final int winners;

  MaxPool(Pass pass, int size, Source input, Tiles output) {
    super(pass);
    this.input = input;
    this.output = output;
    ImageLayout in = input.layout();
    row =
        new PoolRow(
            size,
            output.layout().shape().width(),
            in.channels() * GROUP,
            in.rowSize() * GROUP,
            size,
            1);
    winners = output.reserveLike();
  }

  @Override
  void forward(int worker, int tile) {
    int source = input.tile(worker, tile);
    for (int y = 0; y < output.layout().shape().height(); y++) {
      int at = output.row(tile, y);
      setup.kernels.pooling().pool(row, source + windowsAt(y), output.values + at, winners + at, 0);
    }
  }

  @Override
  void backward(int worker, int tile) {
    Tiles below = Objects.requireNonNull(input.trained());
    below.clearLeftovers(
        tile, output.layout().shape().height() * row.size(), row.windows() * row.size());
    int target = below.gradient(tile);
    for (int y = 0; y < output.layout().shape().height(); y++) {
      int at = output.row(tile, y);
      setup
          .kernels
          .pooling()
          .unpool(row, target + windowsAt(y), output.gradient + at, winners + at, 0);
    }
  }

  private int windowsAt(int y) {
    return input.layout().rowStart(y * row.size()) * GROUP;
  }
}
