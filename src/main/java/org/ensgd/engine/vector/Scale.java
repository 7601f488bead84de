package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.kernel.Elementwise;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;

/** {@link Layer.Scale}. Each lane sums over the tiles in order, and then the lanes are added. */
final class Scale implements Operation {
  private final Pass pass;
  private final Setup setup;
  private final Tiles input;
  private final Tiles output;
  private final int size;

  /** Where the factors lie within a plane. */
  private final int factors;

  /** One tile with each factor in all lanes, and one of their gradients. */
  private final int spread;

  private final int sums;

  Scale(Pass pass, PlacedLayer layer, Tiles input, Tiles output) {
    this.pass = pass;
    this.input = input;
    this.output = output;
    setup = pass.setup;
    size = layer.units();
    factors = pass.parameters.of(layer).offset();
    spread = setup.arena.reserve(size, GROUP);
    sums = setup.arena.reserve(size, GROUP);
  }

  @Override
  public void forward() {
    float[] m = setup.arena.floats();
    for (int at = 0; at < size; at++) {
      setup.arena.fill(spread + at * GROUP, GROUP, m[pass.parameters.values + factors + at]);
    }
    for (int tile = 0; tile < setup.tiles(); tile++) {
      setup
          .kernels
          .elementwise()
          .multiply(output.values(tile), input.values(tile), spread, size * GROUP);
    }
  }

  @Override
  public void backward() {
    Elementwise elementwise = setup.kernels.elementwise();
    setup.arena.fill(sums, size * GROUP, 0f);
    for (int tile = 0; tile < setup.tiles(); tile++) {
      elementwise.multiplyAdd(
          sums, sums, output.gradient(tile), input.values(tile), 0, 1, size * GROUP);
      if (input.hasGradient) {
        elementwise.multiply(input.gradient(tile), output.gradient(tile), spread, size * GROUP);
      }
    }
    float[] m = setup.arena.floats();
    int gradients = pass.gradient() + factors;
    for (int at = 0; at < size; at++) {
      float total = pass.add ? m[gradients + at] : 0;
      for (int lane = 0; lane < GROUP; lane++) {
        total += m[sums + at * GROUP + lane];
      }
      m[gradients + at] = total;
    }
  }
}
