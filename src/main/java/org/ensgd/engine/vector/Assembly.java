package org.ensgd.engine.vector;

import java.util.List;
import java.util.Objects;
import org.ensgd.data.Shape;
import org.ensgd.data.SparseExamples;
import org.ensgd.model.Activation;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/** Turns layers into the operations of a pass. It is the one place that tells layers apart. */
final class Assembly {
  private final Pass pass;
  private final Setup setup;

  /** What the next operation reads; null while that is the data. */
  private @Nullable Tiles current;

  Assembly(Pass pass) {
    this.pass = pass;
    setup = pass.setup;
  }

  /** Appends these layers, which are followed by one that wants no border. */
  Assembly append(List<PlacedLayer> layers) {
    for (int at = 0; at < layers.size(); at++) {
      PlacedLayer placed = layers.get(at);
      Layer layer = placed.layer();
      if (layer instanceof Layer.Conv conv) {
        int pool = 1;
        if (at + 1 < layers.size() && layers.get(at + 1).layer() instanceof Layer.Pool fused) {
          pool = fused.size();
          at++;
        }
        Source input = source(placed.input(), conv.padding());
        Tiles output = outputOf(layers, at, true);
        append(new Convolution(pass, placed, pool, input, output), output);
      } else if (layer instanceof Layer.Pool pool) {
        Source input = source(placed.input(), 0);
        Tiles output = outputOf(layers, at, input.trained() != null);
        append(new MaxPool(pass, pool.size(), input, output), output);
      } else if (layer instanceof Layer.BatchNorm) {
        Tiles input = stored(placed.input(), placed.output());
        Tiles output = outputOf(layers, at, true);
        append(new BatchNorm(pass, placed, input, output), output);
      } else if (layer instanceof Layer.Dense) {
        appendDraw(placed, appendMoments(placed, 1), output());
      } else {
        throw new IllegalStateException("the vector engine has no operation for " + layer.spell());
      }
    }
    return this;
  }

  /** Appends the part of a dense layer that does not depend on the draw. */
  Dense appendMoments(PlacedLayer layer, int shares) {
    ParameterMatrix matrix = pass.parameters.of(layer);
    Tiles mean = new Tiles(setup, new ImageLayout(layer.output(), 0), true);
    DenseInput input =
        current == null && setup.train instanceof SparseExamples sparse
            ? new SparseRows(setup, matrix, sparse, mean.stride)
            : new DenseRows(
                setup, matrix, stored(layer.input(), Shape.flat(layer.fanIn())), mean.stride);
    Dense dense = new Dense(pass, layer, input, mean, shares);
    append(dense, mean);
    return dense;
  }

  /** Appends the rest of that layer. */
  Assembly appendDraw(PlacedLayer layer, Dense dense, Tiles output) {
    append(dense.new Draw(pass, output), output);
    if (layer.layer().activation() == Activation.RELU) {
      append(new Relu(pass, output), output);
    }
    return this;
  }

  Tiles output() {
    return Objects.requireNonNull(current);
  }

  private void append(Operation operation, Tiles output) {
    pass.append(operation, output);
    current = output;
  }

  private Source source(Shape shape, int border) {
    return current == null ? new TileLoader(setup, new ImageLayout(shape, border)) : current;
  }

  /** Returns the input in tiles of the wanted shape, which may be its flat form. */
  private Tiles stored(Shape shape, Shape wanted) {
    if (current == null || !shape.equals(wanted)) {
      Source input = source(shape, 0);
      Tiles copy = new Tiles(setup, new ImageLayout(wanted, 0), input.trained() != null);
      append(new Relayout(pass, input, copy), copy);
    }
    return output();
  }

  /** An output lies inside the border that the next layer pads it with. */
  private Tiles outputOf(List<PlacedLayer> layers, int at, boolean hasGradient) {
    int border =
        at + 1 < layers.size() && layers.get(at + 1).layer() instanceof Layer.Conv next
            ? next.padding()
            : 0;
    return new Tiles(setup, new ImageLayout(layers.get(at).output(), border), hasGradient);
  }
}
