package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.kernel.PoolRow;
import org.ensgd.kernel.Pooling;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/**
 * A convolution fused with its ReLU and with the pool after it, if there is one. Each strip of
 * outputs gets its noise and is pooled while it is still cached.
 */
final class Convolution extends TileOperation {
  private final Source input;
  private final @Nullable Tiles below;
  private final Tiles output;
  private final ConvGeometry geometry;
  private final ConvWeights weights;
  private final ConvProducts shared;
  private final ConvProducts perExample;
  private final @Nullable PositionNoise noise;
  private final ConvGradient gradient;
  private final PoolRow row;
  private final int winners;

  /** By worker: the rows of one pool window, and a tile's gradient before the pool. */
  private final int[] strips;

  private final int[] unpooled;

  Convolution(Pass pass, PlacedLayer layer, int pool, Source input, Tiles output) {
    super(pass);
    this.input = input;
    this.output = output;
    below = input.trained();
    // Refuses a layer too large before any of its sizes can overflow.
    ImageLayout beforePool = new ImageLayout(layer.output(), 0);
    geometry = new ConvGeometry(pass.parameters.of(layer), pool, input.layout(), output.layout());
    row = geometry.poolRow();
    strips = setup.reserve(setup.team.size(), pool, geometry.rowSize());
    unpooled = beforePool.reserve(setup, below == null ? 0 : setup.team.size());
    winners = output.reserveLike();

    LayerNoise kind = layer.layer().noise(setup.noise);
    weights = new ConvWeights(pass, geometry.matrix());
    shared = new ConvProducts(setup, geometry, false);
    perExample = kind == LayerNoise.OWN_WEIGHTS ? new ConvProducts(setup, geometry, true) : shared;
    noise =
        kind == LayerNoise.OUTPUTS ? PositionNoise.of(pass, geometry, shared, below != null) : null;
    gradient = new ConvGradient(pass, geometry, input.apart());
  }

  @Override
  public void forward() {
    weights.beginPass();
    if (noise != null && pass.training) {
      noise.beginPass();
    }
    super.forward();
  }

  @Override
  void forward(int worker, int tile) {
    int x = input.tile(worker, tile);
    PositionNoise drawn = pass.training ? noise : null;
    weights.beginTile(worker, tile);
    if (drawn != null) {
      drawn.beginTile(worker, tile, x);
    }
    Pooling pooling = setup.kernels.pooling();
    for (int y = 0; y < output.layout().shape().height(); y++) {
      for (int dy = 0; dy < row.size(); dy++) {
        int target = strips[worker] + dy * geometry.rowSize();
        products().forward(weights.forward(tile), x, y * row.size() + dy, target, false);
        if (drawn != null) {
          drawn.addToRow(worker, tile, y * row.size() + dy, target);
        }
      }
      int at = rowAt(tile, y);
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
      int at = rowAt(tile, y);
      int target = unpooled[worker] + y * row.size() * geometry.rowSize();
      setup
          .kernels
          .pooling()
          .unpool(row, target, output.gradient + at, winners + at, geometry.firstCode(y));
    }
    products().backward(weights.transposed(worker, tile), unpooled[worker], below.gradient(tile));
    if (noise != null && setup.noise.scaleGradient()) {
      noise.backward(worker, tile, unpooled[worker], below);
    }
  }

  private ConvProducts products() {
    return weights.perExample() ? perExample : shared;
  }

  private int rowAt(int tile, int y) {
    return tile * output.stride + output.layout().rowStart(y) * GROUP;
  }
}
