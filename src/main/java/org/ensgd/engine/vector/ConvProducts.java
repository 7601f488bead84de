package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.Product;
import org.jspecify.annotations.Nullable;

/** A convolution's two ways as products over a tile, which they read where it lies. */
final class ConvProducts {
  private final Setup setup;
  private final ConvGeometry geometry;
  private final ImageLayout in;
  private final boolean perExample;
  private final Product forward;

  /** By input row, border included; null for a row that reaches no output. */
  private final @Nullable Product[] backward;

  /** With {@code perExample}, the kernels have a group where the others have a float. */
  ConvProducts(Setup setup, ConvGeometry geometry, boolean perExample) {
    this.setup = setup;
    this.geometry = geometry;
    this.perExample = perExample;
    in = geometry.in();
    forward = forwardProduct();
    backward = new Product[in.shape().height() + in.border()];
    Arrays.setAll(backward, this::backwardProduct);
  }

  /** Makes output row y from kernels that lie as [input][channel]. */
  void forward(int kernels, int input, int y, int target, boolean add) {
    setup
        .kernels
        .products()
        .multiply(
            forward, kernels, input + y * geometry.stride() * in.rowSize() * GROUP, target, add);
  }

  /** Overwrites the input's gradient inside its border, from kernels as [channel][input]. */
  void backward(int transposed, int gradient, int inputGradient) {
    for (int y = in.border(); y < in.border() + in.shape().height(); y++) {
      int row = inputGradient + y * in.rowSize() * GROUP;
      setup.arena.fill(row, in.rowSize() * GROUP, 0f);
      Product product = backward[y];
      for (int x = 0; product != null && x < geometry.kernel(); x++) {
        int target = row + x * in.channels() * GROUP;
        setup
            .kernels
            .products()
            .multiply(product, transposed + x * columnStride(), gradient, target, true);
      }
    }
  }

  /** Its k runs over [y][x][input channel]. */
  private Product forwardProduct() {
    ParameterMatrix matrix = geometry.matrix();
    int fanIn = matrix.layer().fanIn();
    int patchRow = geometry.kernel() * in.channels();
    int weightRow = perExample ? matrix.units() * GROUP : matrix.stride();
    Offsets patch = new Offsets(fanIn, k -> (k / patchRow * in.rowSize() + k % patchRow) * GROUP);
    return new Product(
        matrix.units(),
        geometry.width(),
        new Product.Left(Offsets.strided(fanIn, weightRow), perExample),
        new Product.Right(patch, geometry.stride() * in.channels() * GROUP),
        new Product.Result(GROUP, matrix.units() * GROUP));
  }

  /**
   * Sends the gradient to input row y through one kernel column. Its k runs over [kernel
   * row][output channel], for just the kernel rows that land on an output.
   */
  private @Nullable Product backwardProduct(int y) {
    ParameterMatrix matrix = geometry.matrix();
    int stride = geometry.stride();
    int[] kernelRows =
        IntStream.range(0, geometry.kernel())
            .filter(
                row ->
                    row <= y && (y - row) % stride == 0 && (y - row) / stride < geometry.height())
            .toArray();
    if (kernelRows.length == 0) {
      return null;
    }
    int outputs = matrix.units();
    int depth = kernelRows.length * outputs;
    int channelStride = perExample ? matrix.layer().fanIn() * GROUP : matrix.paddedRows();
    int rowStride = geometry.kernel() * columnStride();
    Offsets weights =
        new Offsets(depth, k -> k % outputs * channelStride + kernelRows[k / outputs] * rowStride);
    Offsets gradients =
        new Offsets(
            depth,
            k -> (y - kernelRows[k / outputs]) / stride * geometry.rowSize() + k % outputs * GROUP);
    return new Product(
        in.channels(),
        geometry.width(),
        new Product.Left(weights, perExample),
        new Product.Right(gradients, outputs * GROUP),
        new Product.Result(GROUP, stride * in.channels() * GROUP));
  }

  private int columnStride() {
    return in.channels() * (perExample ? GROUP : 1);
  }
}
