package org.ensgd.engine.vector;

import org.ensgd.kernel.PoolRow;
import org.ensgd.kernel.Pooling;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/** A convolution, which makes its output row by row and adds the noise while a row is cached. */
abstract sealed class Convolution extends TileOperation {
  final Tiles output;
  final ConvGeometry geometry;
  final ConvWeights weights;
  final @Nullable Tiles below;

  /** By worker: a tile's gradient at the convolution's own output, without a border. */
  final int[] gradients;

  private final Source input;
  private final ConvProducts shared;
  private final ConvProducts perExample;
  private final @Nullable PositionNoise noise;

  /**
   * By tile: the output before its noise, if all draws of a step have the same. Otherwise empty.
   */
  private final int[] means;

  private Convolution(Pass pass, PlacedLayer layer, int pool, Source input, Tiles output) {
    super(pass);
    this.input = input;
    this.output = output;
    below = input.trained();
    // Refuses a layer too large before any of its sizes can overflow.
    gradients = new ImageLayout(layer.output(), 0).reserve(setup, setup.team.size());
    geometry = new ConvGeometry(pass.parameters.of(layer), pool, input.layout(), output.layout());
    LayerNoise kind = layer.layer().noise(setup.noise);
    weights = new ConvWeights(pass, geometry.matrix());
    shared = new ConvProducts(setup, geometry, false);
    perExample = kind == LayerNoise.OWN_WEIGHTS ? new ConvProducts(setup, geometry, true) : shared;
    boolean noisy = kind == LayerNoise.OUTPUTS;
    boolean sameInput = noisy && input instanceof TileLoader && setup.noise.samples() > 1;
    noise = noisy ? PositionNoise.of(pass, geometry, shared, below != null, sameInput) : null;
    means = setup.reserve(sameInput ? setup.tiles() : 0, geometry.height(), geometry.rowSize());
  }

  @Override
  public final void forward() {
    weights.beginPass();
    if (noise != null && pass.training) {
      noise.beginPass();
    }
    super.forward();
  }

  /** Readies a tile's weights and noise, and returns its input if this draw reads it. */
  final int beginTile(int worker, int tile) {
    if (reusesMeans()) {
      return 0;
    }
    int x = input.tile(worker, tile);
    weights.beginTile(worker, tile);
    if (noise != null && pass.training) {
      noise.beginTile(worker, tile, x);
    }
    return x;
  }

  /** Makes output row y with its noise. With {@code add}, the target holds the biases. */
  final void convolve(int worker, int tile, int x, int y, int target, boolean add) {
    int size = geometry.rowSize();
    if (reusesMeans()) {
      setup.arena.copy(target, means[tile] + y * size, size);
    } else {
      products().forward(weights.forward(tile), x, y, target, add);
      if (means.length > 0 && pass.training) {
        setup.arena.copy(means[tile] + y * size, target, size);
      }
    }
    if (noise != null && pass.training) {
      noise.addToRow(worker, tile, y, target);
    }
  }

  final boolean reusesMeans() {
    return noise != null && noise.reusesFirstDraw();
  }

  /** Takes a gradient without a border to the input, and may destroy it. */
  final void sendBack(int worker, int tile, int gradient, Tiles target) {
    products().backward(weights.transposed(worker, tile), gradient, target.gradient(tile));
    if (noise != null && setup.noise.scaleGradient()) {
      noise.backward(worker, tile, gradient, target);
    }
  }

  private ConvProducts products() {
    return weights.perExample() ? perExample : shared;
  }

  /** A convolution alone. */
  static final class Linear extends Convolution {
    private final ConvGradient.Whole gradient;

    /** By worker: the biases, repeated along a row. */
    private final int[] biasRows;

    Linear(Pass pass, PlacedLayer layer, Source input, Tiles output) {
      super(pass, layer, 1, input, output);
      gradient = new ConvGradient.Whole(pass, geometry, input.apart());
      biasRows = setup.reserve(setup.team.size(), 1, geometry.rowSize());
    }

    @Override
    void forward(int worker, int tile) {
      int x = beginTile(worker, tile);
      int pixel = geometry.rowSize() / geometry.width();
      for (int at = 0; at < geometry.rowSize(); at += pixel) {
        setup.arena.copy(biasRows[worker] + at, weights.biases(tile), pixel);
      }
      for (int y = 0; y < geometry.height(); y++) {
        int target = output.values + output.row(tile, y);
        if (!reusesMeans()) {
          setup.arena.copy(target, biasRows[worker], geometry.rowSize());
        }
        convolve(worker, tile, x, y, target, true);
      }
    }

    @Override
    public void backward() {
      super.backward();
      gradient.collect();
    }

    @Override
    void backward(int worker, int tile) {
      int own = output.gradient(tile);
      if (output.layout().border() > 0) {
        own = gradients[worker];
        int row = geometry.rowSize();
        for (int y = 0; y < geometry.height(); y++) {
          setup.arena.copy(own + y * row, output.gradient + output.row(tile, y), row);
        }
      }
      gradient.compute(worker, tile, own);
      if (below != null) {
        sendBack(worker, tile, own, below);
      }
    }
  }

  /** A convolution fused with its ReLU, and with the max-pool after it if there is one. */
  static final class Rectified extends Convolution {
    private final ConvGradient.Sparse gradient;
    private final PoolRow row;
    private final int winners;

    /** By worker: the rows of one pool window. */
    private final int[] strips;

    Rectified(Pass pass, PlacedLayer layer, int pool, Source input, Tiles output) {
      super(pass, layer, pool, input, output);
      gradient = new ConvGradient.Sparse(pass, geometry, input.apart());
      row = geometry.poolRow();
      winners = output.reserveLike();
      strips = setup.reserve(setup.team.size(), pool, geometry.rowSize());
    }

    @Override
    void forward(int worker, int tile) {
      int x = beginTile(worker, tile);
      Pooling pooling = setup.kernels.pooling();
      for (int y = 0; y < output.layout().shape().height(); y++) {
        for (int dy = 0; dy < row.size(); dy++) {
          convolve(
              worker,
              tile,
              x,
              y * row.size() + dy,
              strips[worker] + dy * geometry.rowSize(),
              false);
        }
        int at = output.row(tile, y);
        pooling.pool(row, strips[worker], output.values + at, winners + at, geometry.firstCode(y));
        pooling.activate(row, output.values + at, winners + at, weights.biases(tile));
      }
    }

    @Override
    public void backward() {
      super.backward();
      gradient.collect();
    }

    @Override
    void backward(int worker, int tile) {
      int codes = winners + tile * output.stride;
      setup.kernels.elementwise().gate(output.gradient(tile), codes, output.tileSize());
      gradient.compute(worker, tile, output.gradient(tile), codes);
      if (below == null) {
        return;
      }
      for (int y = 0; y < output.layout().shape().height(); y++) {
        int at = output.row(tile, y);
        int target = gradients[worker] + y * row.size() * geometry.rowSize();
        setup
            .kernels
            .pooling()
            .unpool(row, target, output.gradient + at, winners + at, geometry.firstCode(y));
      }
      sendBack(worker, tile, gradients[worker], below);
    }
  }
}
