package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.RandomStream.Purpose.UNIT_NOISE;

import org.ensgd.kernel.Channels;
import org.ensgd.kernel.Elementwise;
import org.ensgd.kernel.RandomStream;
import org.ensgd.kernel.Transcendentals;
import org.ensgd.model.Noise;
import org.ensgd.model.PlacedLayer;

/**
 * Algorithm 2 in a convolution: each output value gains ε·√(x² ∗ V + the bias's variance), where ∗
 * convolves and V holds the weights' variances.
 */
abstract sealed class PositionNoise {
  final Pass pass;
  final Setup setup;
  final ConvGeometry geometry;
  final ImageLayout in;

  /** Where V lies, and the biases' variances. */
  final int variances;

  final int biasVariances;

  /** Whether the way back needs the draws. If not, each worker reuses one small buffer. */
  final boolean kept;

  /** Whether all draws of a step have one input, so that the first makes the spreads for all. */
  private final boolean sameInput;

  private final int normalsRow;
  private final int[] normals;

  static PositionNoise of(
      Pass pass,
      ConvGeometry geometry,
      ConvProducts products,
      boolean inputTrains,
      boolean sameInput) {
    boolean kept = inputTrains && pass.setup.noise.scaleGradient();
    return pass.scales.isUniform()
        ? new Uniform(pass, geometry, kept, sameInput)
        : new Diagonal(pass, geometry, products, kept, sameInput);
  }

  private PositionNoise(Pass pass, ConvGeometry geometry, boolean kept, boolean sameInput) {
    this.pass = pass;
    this.geometry = geometry;
    this.kept = kept;
    this.sameInput = sameInput;
    setup = pass.setup;
    in = geometry.in();
    variances = pass.scales.plane + geometry.matrix().offset();
    biasVariances = pass.scales.plane + geometry.matrix().biasOffset();
    normalsRow = Transcendentals.groupsWritten(geometry.rowSize() / GROUP) * GROUP;
    normals = reserveRows(kept, normalsRow);
  }

  /** Makes what all tiles share. */
  abstract void beginPass();

  abstract void beginTile(int worker, int tile, int input);

  /** Adds the noise to row y of the tile's output. */
  abstract void addToRow(int worker, int tile, int y, int target);

  /** Adds what flows through the root to the input's gradient. It may destroy the output's. */
  abstract void backward(int worker, int tile, int outputGradient, Tiles input);

  final int draw(int worker, int tile, int y) {
    PlacedLayer layer = geometry.matrix().layer();
    RandomStream stream =
        pass.stream(worker, UNIT_NOISE, layer, tile * layer.output().height() + y);
    int target = epsilon(worker, tile, y);
    setup.kernels.transcendentals().normals(stream, target, GROUP, geometry.rowSize() / GROUP);
    return target;
  }

  final int epsilon(int worker, int tile, int y) {
    return kept ? normals[tile] + y * normalsRow : normals[worker];
  }

  /** Returns whether this draw finds the means and spreads that its pass's first one left. */
  final boolean reusesFirstDraw() {
    return sameInput && pass.repeats();
  }

  final boolean keepsSpreads() {
    return kept || sameInput;
  }

  /** Reserves all rows of each tile, or else one row for each worker. */
  final int[] reserveRows(boolean all, int row) {
    return all
        ? setup.reserve(setup.tiles(), geometry.height(), row)
        : setup.reserve(setup.team.size(), 1, row);
  }

  final void root(int at, int count) {
    setup
        .kernels
        .elementwise()
        .root(at, at, Noise.VARIANCE_EPSILON, setup.noise.varianceFloor(), count);
  }

  final void divideBySpread(int at, int spread, int count) {
    setup
        .kernels
        .elementwise()
        .divide(at, at, spread, (float) Math.sqrt(setup.noise.varianceFloor()), count);
  }

  /**
   * All weights have one variance, and so do all biases. Then the channels share their spread, and
   * the second convolution is a window sum over a map of Σ_c x². Maps have the input's size, with
   * each output's value at the first pixel of its window.
   */
  private static final class Uniform extends PositionNoise {
    private final int mapRow;
    private final int mapSize;

    /** From the first pixel of a window to its last. */
    private final int reach;

    private final int[] spreads;

    /** By worker. A map of gradients has zeros before it, and wherever no output lies. */
    private final int[] squares;

    private final int[] rowSums;
    private final int[] gradients;

    Uniform(Pass pass, ConvGeometry geometry, boolean kept, boolean sameInput) {
      super(pass, geometry, kept, sameInput);
      int workers = setup.team.size();
      mapRow = in.rowSize() / in.channels() * GROUP;
      mapSize = in.size() / in.channels() * GROUP;
      reach = (geometry.kernel() - 1) * (mapRow + GROUP);
      spreads = setup.reserve(keepsSpreads() ? setup.tiles() : workers, 1, mapSize);
      squares = setup.reserve(workers, 1, mapSize);
      rowSums = setup.reserve(workers, 1, mapSize + reach);
      gradients = setup.reserve(kept ? workers : 0, 1, mapSize + reach);
    }

    @Override
    void beginPass() {}

    @Override
    void beginTile(int worker, int tile, int input) {
      int spread = spreads[keepsSpreads() ? tile : worker];
      setup
          .kernels
          .channels()
          .dots(squares[worker], GROUP, input, input, mapSize / GROUP, in.channels());
      sumWindows(
          worker, spread, squares[worker], setup.arena.floats()[biasVariances], mapSize - reach);
      root(spread, mapSize - reach);
    }

    @Override
    void addToRow(int worker, int tile, int y, int target) {
      int spread = spreads[keepsSpreads() ? tile : worker] + y * geometry.stride() * mapRow;
      setup
          .kernels
          .channels()
          .addScaled(
              target,
              draw(worker, tile, y),
              spread,
              geometry.stride() * GROUP,
              geometry.width(),
              geometry.out().channels());
    }

    @Override
    void backward(int worker, int tile, int outputGradient, Tiles input) {
      Channels channels = setup.kernels.channels();
      int map = gradients[worker] + reach;
      for (int y = 0; y < geometry.height(); y++) {
        int row = outputGradient + y * geometry.rowSize();
        channels.dots(
            map + y * geometry.stride() * mapRow,
            geometry.stride() * GROUP,
            row,
            epsilon(worker, tile, y),
            geometry.width(),
            geometry.out().channels());
      }
      divideBySpread(map, spreads[tile], mapSize - reach);
      // The windows that hold a pixel start from one reach before it.
      int factors = squares[worker];
      sumWindows(worker, factors, gradients[worker], 0f, mapSize);
      for (int y = 0; y < in.shape().height(); y++) {
        int at = in.rowStart(y) * GROUP;
        channels.addScaled(
            input.gradient(tile) + at,
            input.values(tile) + at,
            factors + at / in.channels(),
            GROUP,
            in.shape().width(),
            in.channels());
      }
    }

    /** Writes the weights' variance times each window's sum, plus the offset. */
    private void sumWindows(int worker, int target, int map, float offset, int count) {
      int kernel = geometry.kernel();
      Channels channels = setup.kernels.channels();
      channels.sumWindows(
          rowSums[worker], map, GROUP, kernel, 1f, 0f, count + (kernel - 1) * mapRow);
      channels.sumWindows(
          target, rowSums[worker], mapRow, kernel, setup.arena.floats()[variances], offset, count);
    }
  }

  /** Each parameter has its own variance, so each way takes a second convolution. */
  private static final class Diagonal extends PositionNoise {
    private final ConvProducts products;
    private final int transposed;
    private final int biasRow;
    private final int[] spreads;

    /** By worker: the input's squares on the way forward, and its factors on the way back. */
    private final int[] scratch;

    Diagonal(
        Pass pass, ConvGeometry geometry, ConvProducts products, boolean kept, boolean sameInput) {
      super(pass, geometry, kept, sameInput);
      this.products = products;
      transposed = setup.arena.reserve(geometry.matrix().paddedRows(), geometry.matrix().stride());
      biasRow = setup.arena.reserve(1, geometry.rowSize());
      spreads = reserveRows(keepsSpreads(), geometry.rowSize());
      scratch = in.reserve(setup, setup.team.size());
    }

    @Override
    void beginPass() {
      geometry.matrix().transpose(setup.kernels, transposed, variances);
      for (int group = 0; group < geometry.rowSize() / GROUP; group++) {
        float variance = setup.arena.floats()[biasVariances + group % geometry.out().channels()];
        setup.arena.fill(biasRow + group * GROUP, GROUP, variance);
      }
    }

    @Override
    void beginTile(int worker, int tile, int input) {
      setup.kernels.elementwise().multiply(scratch[worker], input, input, in.size() * GROUP);
    }

    @Override
    void addToRow(int worker, int tile, int y, int target) {
      int size = geometry.rowSize();
      int spread = keepsSpreads() ? spreads[tile] + y * size : spreads[worker];
      if (!reusesFirstDraw()) {
        setup.arena.copy(spread, biasRow, size);
        products.forward(variances, scratch[worker], y, spread, true);
        root(spread, size);
      }
      setup
          .kernels
          .elementwise()
          .multiplyAdd(target, target, draw(worker, tile, y), spread, 0, 1, size);
    }

    @Override
    void backward(int worker, int tile, int outputGradient, Tiles input) {
      Elementwise elementwise = setup.kernels.elementwise();
      int size = geometry.rowSize();
      for (int y = 0; y < geometry.height(); y++) {
        int row = outputGradient + y * size;
        elementwise.multiply(row, row, epsilon(worker, tile, y), size);
        divideBySpread(row, spreads[tile] + y * size, size);
      }
      products.backward(transposed, outputGradient, scratch[worker]);
      int row = in.shape().width() * in.channels() * GROUP;
      for (int y = 0; y < in.shape().height(); y++) {
        int at = in.rowStart(y) * GROUP;
        int target = input.gradient(tile) + at;
        elementwise.multiplyAdd(
            target, target, input.values(tile) + at, scratch[worker] + at, 0, 1, row);
      }
    }
  }
}
