package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.Product;

/**
 * A convolution's two ways as products over a tile, which they read where it lies. They leave out
 * the kernel rows that meet only padding, and on the way back the columns too. Adding zeros changes
 * no sum, and on an 8×8 image they are a quarter of the work of a 5×5 kernel.
 */
final class ConvProducts {
  /** A product, and where its operands start within the kernels, the gradient and the input. */
  private record Part(Product product, int kernels, int gradient, int input) {}

  private final Setup setup;
  private final ConvGeometry geometry;
  private final ImageLayout in;
  private final boolean perExample;

  /** By output row. */
  private final Product[] forward;

  /** By input row, one for each kernel column that brings it anything. */
  private final Part[][] backward;

  /** With {@code perExample}, the kernels have a group where the others have a float. */
  ConvProducts(Setup setup, ConvGeometry geometry, boolean perExample) {
    this.setup = setup;
    this.geometry = geometry;
    this.perExample = perExample;
    in = geometry.in();
    Product whole = forwardProduct(IntStream.range(0, geometry.matrix().layer().fanIn()).toArray());
    forward = new Product[geometry.height()];
    Arrays.setAll(forward, y -> withoutPadding(whole, y));
    backward = new Part[in.shape().height()][];
    Arrays.setAll(backward, y -> backwardParts(y + in.border()));
  }

  /** Makes output row y from kernels that lie as [input][channel]. */
  void forward(int kernels, int input, int y, int target, boolean add) {
    setup
        .kernels
        .products()
        .multiply(
            forward[y], kernels, input + y * geometry.stride() * in.rowSize() * GROUP, target, add);
  }

  /** Overwrites the input's gradient inside its border, from kernels as [channel][input]. */
  void backward(int transposed, int gradient, int inputGradient) {
    for (int y = 0; y < backward.length; y++) {
      int row = inputGradient + (y + in.border()) * in.rowSize() * GROUP;
      setup.arena.fill(row, in.rowSize() * GROUP, 0f);
      for (Part part : backward[y]) {
        setup
            .kernels
            .products()
            .multiply(
                part.product,
                transposed + part.kernels,
                gradient + part.gradient,
                row + part.input,
                true);
      }
    }
  }

  private Product withoutPadding(Product whole, int y) {
    int all = geometry.matrix().layer().fanIn();
    int[] inputs =
        IntStream.range(0, all)
            .filter(k -> isInside(y * geometry.stride() + k / patchRow(), in.shape().height()))
            .toArray();
    return inputs.length == all || inputs.length == 0 ? whole : forwardProduct(inputs);
  }

  /** Its k runs over these inputs of a patch, which lies as [y][x][input channel]. */
  private Product forwardProduct(int[] inputs) {
    ParameterMatrix matrix = geometry.matrix();
    int weightRow = perExample ? matrix.units() * GROUP : matrix.stride();
    Offsets patch =
        new Offsets(
            inputs.length,
            k -> (inputs[k] / patchRow() * in.rowSize() + inputs[k] % patchRow()) * GROUP);
    return new Product(
        matrix.units(),
        geometry.width(),
        new Product.Left(new Offsets(inputs.length, k -> inputs[k] * weightRow), perExample),
        new Product.Right(patch, geometry.stride() * in.channels() * GROUP),
        new Product.Result(GROUP, matrix.units() * GROUP));
  }

  /**
   * Sends the gradient to input row y, through one kernel column at a time. Each k runs over
   * [kernel row][output channel], for just the kernel rows that land on an output.
   */
  private Part[] backwardParts(int y) {
    ParameterMatrix matrix = geometry.matrix();
    int stride = geometry.stride();
    int[] kernelRows =
        IntStream.range(0, geometry.kernel())
            .filter(
                row ->
                    row <= y && (y - row) % stride == 0 && (y - row) / stride < geometry.height())
            .toArray();
    if (kernelRows.length == 0) {
      return new Part[0];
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
    List<Part> parts = new ArrayList<>();
    for (int x = 0; x < geometry.kernel(); x++) {
      int[] columns = columnsInside(x);
      if (columns.length > 0) {
        Product product =
            new Product(
                in.channels(),
                columns.length,
                new Product.Left(weights, perExample),
                new Product.Right(gradients, outputs * GROUP),
                new Product.Result(GROUP, stride * in.channels() * GROUP));
        int input = (columns[0] * stride + x) * in.channels() * GROUP;
        parts.add(new Part(product, x * columnStride(), columns[0] * outputs * GROUP, input));
      }
    }
    return parts.toArray(Part[]::new);
  }

  /** Returns the output's columns for which this kernel column meets no padding. */
  private int[] columnsInside(int x) {
    return IntStream.range(0, geometry.width())
        .filter(column -> isInside(column * geometry.stride() + x, in.shape().width()))
        .toArray();
  }

  private boolean isInside(int position, int size) {
    return position >= in.border() && position < in.border() + size;
  }

  private int patchRow() {
    return geometry.kernel() * in.channels();
  }

  private int columnStride() {
    return in.channels() * (perExample ? GROUP : 1);
  }
}
