package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Objects;
import org.ensgd.data.examples.Shape;
import org.ensgd.kernel.Channels;
import org.ensgd.model.Layer;

/** An average pool, whose window follows from the two shapes. */
final class AveragePool extends TileOperation {
  private final Source input;
  private final Tiles output;
  private final Shape shape;
  private final int windowHeight;
  private final int windowWidth;
  private final int pixel;
  private final int inputRow;
  private final float share;

  /** By worker: one row of windows, summed downwards. */
  private final int[] columns;

  AveragePool(Pass pass, int size, Source input, Tiles output) {
    super(pass);
    this.input = input;
    this.output = output;
    shape = output.layout().shape();
    Shape in = input.layout().shape();
    windowHeight = size == Layer.AveragePool.ALL ? in.height() : size;
    windowWidth = size == Layer.AveragePool.ALL ? in.width() : size;
    pixel = shape.channels() * GROUP;
    inputRow = input.layout().rowSize() * GROUP;
    share = 1f / (windowHeight * windowWidth);
    columns = setup.reserve(setup.team.size(), in.width(), pixel);
  }

  @Override
  void forward(int worker, int tile) {
    Channels loops = setup.kernels.channels();
    int source = input.tile(worker, tile);
    for (int y = 0; y < shape.height(); y++) {
      int windows = source + input.layout().rowStart(y * windowHeight) * GROUP;
      loops.sumWindows(
          columns[worker],
          windows,
          inputRow,
          windowHeight,
          1f,
          0f,
          shape.width() * windowWidth * pixel);
      for (int x = 0; x < shape.width(); x++) {
        int target = output.values + output.row(tile, y) + x * pixel;
        loops.sumWindows(
            target,
            columns[worker] + x * windowWidth * pixel,
            pixel,
            windowWidth,
            share,
            0f,
            pixel);
      }
    }
  }

  @Override
  void backward(int worker, int tile) {
    Tiles below = Objects.requireNonNull(input.trained());
    below.clearLeftovers(tile, shape.height() * windowHeight, shape.width() * windowWidth);
    for (int y = 0; y < shape.height() * windowHeight; y++) {
      for (int x = 0; x < shape.width() * windowWidth; x++) {
        int source = output.gradient + output.row(tile, y / windowHeight) + x / windowWidth * pixel;
        setup
            .kernels
            .channels()
            .sumWindows(
                below.gradient + below.row(tile, y) + x * pixel, source, 0, 1, share, 0f, pixel);
      }
    }
  }
}
