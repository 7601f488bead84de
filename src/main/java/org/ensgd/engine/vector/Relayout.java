package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Objects;
import org.ensgd.kernel.Offsets;

/** Copies values into another layout, such as an image into channel, row, column order. */
final class Relayout extends TileOperation {
  private final Source input;
  private final Tiles output;
  private final Offsets from;
  private final Offsets to;

  Relayout(Pass pass, Source input, Tiles output) {
    super(pass);
    this.input = input;
    this.output = output;
    int features = input.layout().shape().size();
    from = new Offsets(features, feature -> input.layout().position(feature) * GROUP);
    to = new Offsets(features, feature -> output.layout().position(feature) * GROUP);
  }

  @Override
  void forward(int worker, int tile) {
    setup.kernels.layouts().copyGroups(output.values(tile), to, input.tile(worker, tile), from);
  }

  @Override
  void backward(int worker, int tile) {
    int target = Objects.requireNonNull(input.trained()).gradient(tile);
    setup.kernels.layouts().copyGroups(target, from, output.gradient(tile), to);
  }
}
