package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Offsets;

/**
 * A convolution's weight gradient. Behind a 2×2 pool and a ReLU, over three quarters of the output
 * gradient is zero. So this lists the rest and adds up just their input patches, whose rows are
 * runs of floats in an example laid out as [y][x][channel].
 */
final class ConvGradient {
  /** The examples that all channels read in turn should stay in the first-level cache. */
  private static final int CACHED_FLOATS = 6 * 1024;

  private final Pass pass;
  private final Setup setup;
  private final Source.Apart input;
  private final ConvGeometry geometry;

  private final int channels;
  private final int positions;
  private final int patchRow;
  private final int lanesAtOnce;
  private final Offsets pieces;

  /** By tile: [channel][piece][16] for the weights, then [channel][lane] for the biases. */
  private final int[] sums;

  private final int weightSums;
  private final ActiveOutputs[] active;

  ConvGradient(Pass pass, ConvGeometry geometry, Source.Apart input) {
    this.pass = pass;
    this.geometry = geometry;
    this.input = input;
    setup = pass.setup;
    ImageLayout in = geometry.in();
    channels = geometry.out().channels();
    positions = geometry.out().size() / channels;
    patchRow = geometry.kernel() * in.channels();
    int perRow = Arena.padded(patchRow) / GROUP;
    sums = setup.reserve(setup.tiles(), channels, ((long) geometry.kernel() * perRow + 1) * GROUP);
    pieces =
        new Offsets(
            geometry.kernel() * perRow, p -> p / perRow * in.rowSize() + p % perRow * GROUP);
    weightSums = channels * pieces.count() * GROUP;
    lanesAtOnce = Integer.highestOneBit(Math.max(1, Math.min(GROUP, CACHED_FLOATS / in.size())));
    active = new ActiveOutputs[setup.team.size()];
    Arrays.setAll(active, worker -> new ActiveOutputs(setup, geometry, lanesAtOnce));
  }

  void compute(int worker, int tile, int outputGradient, int winners) {
    ActiveOutputs list = active[worker];
    list.find(outputGradient, winners);
    setup.arena.fill(sums[tile], weightSums + channels * GROUP, 0f);
    for (int lane = 0; lane < GROUP; lane += lanesAtOnce) {
      int examples = input.examples(worker, tile, lane, lanesAtOnce);
      for (int channel = 0; channel < channels; channel++) {
        int from = list.startOf(channel, lane);
        int to = list.startOf(channel, lane + lanesAtOnce);
        int target = sums[tile] + channel * pieces.count() * GROUP;
        setup.kernels.products().addRows(list.rows, from, to, examples, pieces, target);
      }
    }
    setup
        .kernels
        .elementwise()
        .addColumnSums(sums[tile] + weightSums, outputGradient, positions, channels * GROUP);
  }

  /** Sums the tiles, in order, into the gradient plane. */
  void collect() {
    int gradient = pass.gradient + geometry.matrix().offset();
    for (int tile = 1; tile < sums.length; tile++) {
      setup.kernels.elementwise().add(sums[0], sums[tile], weightSums + channels * GROUP);
    }
    int stride = geometry.matrix().stride();
    if (!pass.add) {
      setup.arena.fill(gradient, geometry.matrix().size(), 0f);
    }
    float[] m = setup.arena.floats();
    int source = sums[0];
    for (int channel = 0; channel < channels; channel++) {
      int target = gradient + channel;
      for (int y = 0; y < geometry.kernel(); y++, source += Arena.padded(patchRow)) {
        for (int i = 0; i < patchRow; i++, target += stride) {
          m[target] += m[source + i];
        }
      }
      for (int lane = 0; lane < GROUP; lane++) {
        m[target] += m[sums[0] + weightSums + channel * GROUP + lane];
      }
    }
  }
}
