package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.stream.IntStream;
import org.ensgd.kernel.Product;
import org.jspecify.annotations.Nullable;

/** Inputs that lie in tiles. */
final class DenseRows implements DenseInput {
  private final Setup setup;
  private final ParameterMatrix matrix;
  private final Tiles x;
  private final int outputStride;

  /** The squares on the way forward, the transpose on the way back. */
  private final int scratch;

  private final int gradientByExample;
  private final Product forward;
  private final Product backward;
  private final Product outer;

  DenseRows(Setup setup, ParameterMatrix matrix, Tiles x, int outputStride) {
    this.setup = setup;
    this.matrix = matrix;
    this.x = x;
    this.outputStride = outputStride;
    scratch = x.reserveLike();
    gradientByExample = setup.arena.reserve(setup.width, matrix.stride());
    int tiles = setup.tiles();
    forward =
        Product.tiled(
            matrix.units(), tiles, matrix.rows(), matrix.stride(), x.stride, outputStride);
    backward =
        Product.tiled(
            matrix.rows() - 1, tiles, matrix.units(), matrix.paddedRows(), outputStride, x.stride);
    outer = Product.plain(matrix.rows(), matrix.stride(), setup.width, matrix.paddedRows());
    setup.atStart(
        0,
        () ->
            IntStream.range(0, tiles)
                .forEach(tile -> setup.arena.fill(x.values(tile) + x.tileSize(), GROUP, 1f)));
  }

  @Override
  public @Nullable Tiles trained() {
    return x.trained();
  }

  @Override
  public void beginBatch() {}

  @Override
  public void multiply(int worker, int target, int weights) {
    setup.kernels.products().multiply(forward, weights, x.values, target, false);
  }

  @Override
  public void multiplySquares(int target, int variances) {
    setup.kernels.elementwise().multiply(scratch, x.values, x.values, setup.tiles() * x.stride);
    setup.kernels.products().multiply(forward, variances, scratch, target, false);
  }

  @Override
  public void squaredNorms(int target) {
    for (int tile = 0; tile < setup.tiles(); tile++) {
      setup
          .kernels
          .channels()
          .dots(target + tile * GROUP, 0, x.values(tile), x.values(tile), 1, matrix.rows());
    }
  }

  @Override
  public boolean uses(int row) {
    return true;
  }

  @Override
  public void multiplyBack(int target, int transposedWeights, int gradient, boolean add) {
    setup.kernels.products().multiply(backward, transposedWeights, gradient, target, add);
  }

  @Override
  public void weightGradient(int target, int outputGradient, boolean add) {
    setup.byExample(scratch, x.values, x.stride, matrix.paddedRows());
    setup.byExample(gradientByExample, outputGradient, outputStride, matrix.stride());
    setup.kernels.products().multiply(outer, scratch, gradientByExample, target, add);
  }
}
