package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.Product;

/**
 * A convolution's weight gradient: the sum of the input's patches, each times its output's
 * gradient. In an example laid out as [y][x][channel], a patch's rows are runs of floats.
 */
abstract sealed class ConvGradient {
  final Setup setup;
  final ConvGeometry geometry;
  final Source.Apart input;
  final int channels;

  /** The groups that cover one row of a patch. */
  final int piecesPerRow;

  /**
   * By tile: [channel][kernel row][piece][16] for the weights, then [channel][lane] for the biases.
   */
  final int[] sums;

  final int perChannel;

  private final Pass pass;
  private final int patchRow;

  private ConvGradient(Pass pass, ConvGeometry geometry, Source.Apart input) {
    this.pass = pass;
    this.geometry = geometry;
    this.input = input;
    setup = pass.setup;
    channels = geometry.out().channels();
    patchRow = geometry.kernel() * geometry.in().channels();
    piecesPerRow = Arena.padded(patchRow) / GROUP;
    sums =
        setup.reserve(
            setup.tiles(), channels, ((long) geometry.kernel() * piecesPerRow + 1) * GROUP);
    perChannel = geometry.kernel() * piecesPerRow * GROUP;
  }

  /** Starts a tile's sums with those of the biases. */
  final void begin(int tile, int outputGradient, int positions) {
    setup.arena.fill(sums[tile], channels * (perChannel + GROUP), 0f);
    int pixel = channels * GROUP;
    for (int at = 0; at < positions * pixel; at += pixel) {
      setup
          .kernels
          .elementwise()
          .add(sums[tile] + channels * perChannel, outputGradient + at, pixel);
    }
  }

  /** Sums the tiles, in order, into the gradient plane. */
  final void collect() {
    for (int tile = 1; tile < sums.length; tile++) {
      setup.kernels.elementwise().add(sums[0], sums[tile], channels * (perChannel + GROUP));
    }
    int gradient = pass.gradient() + geometry.matrix().offset();
    int stride = geometry.matrix().stride();
    if (!pass.add) {
      setup.arena.fill(gradient, geometry.matrix().size(), 0f);
    }
    float[] m = setup.arena.floats();
    int source = sums[0];
    for (int channel = 0; channel < channels; channel++) {
      int target = gradient + channel;
      for (int y = 0; y < geometry.kernel(); y++, source += piecesPerRow * GROUP) {
        for (int i = 0; i < patchRow; i++, target += stride) {
          m[target] += m[source + i];
        }
      }
      for (int lane = 0; lane < GROUP; lane++) {
        m[target] += m[sums[0] + channels * perChannel + channel * GROUP + lane];
      }
    }
  }

  /** Behind a 2×2 pool and a ReLU, over three quarters of the gradient is zero. This skips them. */
  static final class Sparse extends ConvGradient {
    /** The examples that all channels read in turn should stay in the first-level cache. */
    private static final int CACHED_FLOATS = 6 * 1024;

    private final int lanesAtOnce;
    private final Offsets pieces;
    private final ActiveOutputs[] active;

    Sparse(Pass pass, ConvGeometry geometry, Source.Apart input) {
      super(pass, geometry, input);
      ImageLayout in = geometry.in();
      pieces =
          new Offsets(
              perChannel / GROUP, p -> p / piecesPerRow * in.rowSize() + p % piecesPerRow * GROUP);
      lanesAtOnce = Integer.highestOneBit(Math.max(1, Math.min(GROUP, CACHED_FLOATS / in.size())));
      active = new ActiveOutputs[setup.team.size()];
      Arrays.setAll(active, worker -> new ActiveOutputs(setup, geometry, lanesAtOnce));
    }

    void compute(int worker, int tile, int outputGradient, int winners) {
      ActiveOutputs list = active[worker];
      list.find(outputGradient, winners);
      begin(tile, outputGradient, geometry.out().size() / channels);
      for (int lane = 0; lane < GROUP; lane += lanesAtOnce) {
        int examples = input.examples(worker, tile, lane, lanesAtOnce);
        for (int channel = 0; channel < channels; channel++) {
          int from = list.startOf(channel, lane);
          int to = list.startOf(channel, lane + lanesAtOnce);
          setup
              .kernels
              .products()
              .addRows(list.rows, from, to, examples, pieces, sums[tile] + channel * perChannel);
        }
      }
    }
  }

  /** Every output has a gradient, so each example is a product over its positions. */
  static final class Whole extends ConvGradient {
    private final ImageLayout out;
    private final int positions;
    private final Product product;

    /** The product covers one kernel row, or all of them if each is a single piece. */
    private final int products;

    /** By worker: the output's gradient with its examples apart. */
    private final int[] apart;

    Whole(Pass pass, ConvGeometry geometry, Source.Apart input) {
      super(pass, geometry, input);
      ImageLayout in = geometry.in();
      out = new ImageLayout(geometry.out().shape(), 0);
      positions = out.size() / channels;
      apart = out.reserve(setup, setup.team.size());
      int width = geometry.width();
      Offsets patches =
          new Offsets(
              positions,
              k -> geometry.stride() * (k / width * in.rowSize() + k % width * in.channels()));
      products = piecesPerRow == 1 ? 1 : geometry.kernel();
      product =
          new Product(
              channels,
              perChannel / GROUP / products,
              new Product.Left(Offsets.strided(positions, channels), false),
              new Product.Right(patches, piecesPerRow == 1 ? in.rowSize() : GROUP),
              new Product.Result(perChannel, GROUP));
    }

    void compute(int worker, int tile, int outputGradient) {
      begin(tile, outputGradient, positions);
      setup
          .kernels
          .layouts()
          .transpose(
              apart[worker],
              out.exampleStride(),
              outputGradient,
              GROUP,
              Arena.padded(out.size()),
              GROUP);
      for (int lane = 0; lane < GROUP; lane++) {
        int x = input.examples(worker, tile, lane, 1);
        int gradient = apart[worker] + lane * out.exampleStride();
        for (int y = 0; y < products; y++) {
          int target = sums[tile] + y * piecesPerRow * GROUP;
          setup
              .kernels
              .products()
              .multiply(product, gradient, x + y * geometry.in().rowSize(), target, true);
        }
      }
    }
  }
}
