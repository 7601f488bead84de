package org.ensgd.engine.vector;

import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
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
    for (int at = 0; at < layers.size(); ) {
      PlacedLayer placed = layers.get(at);
      Layer layer = placed.layer();
      Layer.Pool fused = fusedPool(layers, at);
      int next = at + (fused == null ? layer.span() : 2);
      Shape shape = (fused == null ? placed : layers.get(at + 1)).output();
      ImageLayout layout = new ImageLayout(shape, borderFor(layers, next));

      if (layer instanceof Layer.Conv conv && conv.activation() == Activation.RELU) {
        Source input = source(placed.input(), conv.padding());
        Tiles output = new Tiles(setup, layout, true);
        append(
            new Convolution.Rectified(
                pass, placed, fused == null ? 1 : fused.size(), input, output),
            output);
      } else {
        appendUnfused(placed, layout, layers.subList(at + 1, next));
        appendEnding(placed);
      }
      at = next;
    }
    return this;
  }

  private void appendUnfused(PlacedLayer placed, ImageLayout layout, List<PlacedLayer> body) {
    Layer layer = placed.layer();
    if (layer instanceof Layer.Conv conv) {
      append(
          source(placed.input(), conv.padding()),
          layout,
          true,
          (in, out) -> new Convolution.Linear(pass, placed, in, out));
    } else if (layer instanceof Layer.Pool pool) {
      append(
          source(placed.input(), 0),
          layout,
          false,
          (in, out) -> new MaxPool(pass, pool.size(), in, out));
    } else if (layer instanceof Layer.AveragePool pool) {
      append(
          source(placed.input(), 0),
          layout,
          false,
          (in, out) -> new AveragePool(pass, pool.size(), in, out));
    } else if (layer instanceof Layer.BatchNorm) {
      append(
          stored(placed.input(), placed.output(), 0),
          layout,
          true,
          (in, out) -> new BatchNorm(pass, placed, in, out));
    } else if (layer instanceof Layer.Embed) {
      Tiles output = new Tiles(setup, layout, true);
      append(new Embedding(pass, placed, output), output);
    } else if (layer instanceof Layer.Scale) {
      append(
          stored(placed.input(), placed.output(), 0),
          layout,
          true,
          (in, out) -> new Scale(pass, placed, in, out));
    } else if (layer instanceof Layer.Dense) {
      Dense dense = appendMoments(placed, 1);
      append(dense.new Draw(pass, output()), output());
    } else if (layer instanceof Layer.Residual) {
      appendResidual(placed.input(), body, layout);
    } else if (worksInPlace(layer)) {
      stored(placed.input(), placed.input(), layout.border());
    } else {
      throw new IllegalStateException("the vector engine has no operation for " + layer.spell());
    }
  }

  /** Appends the activation and the dropout that a layer ends with. */
  private void appendEnding(PlacedLayer placed) {
    if (placed.layer().activation() != Activation.NONE) {
      append(new Activate(pass, placed.layer().activation(), output()), output());
    }
    if (setup.spec.dropoutAfter(placed) > 0) {
      append(new Dropout(pass, placed, setup.spec.dropoutAfter(placed), output()), output());
    }
  }

  /** Appends the part of a dense layer that does not depend on the draw. */
  Dense appendMoments(PlacedLayer layer, int shares) {
    ParameterMatrix matrix = pass.parameters.of(layer);
    Tiles mean = new Tiles(setup, new ImageLayout(layer.output(), 0), true);
    DenseInput input =
        current == null && setup.train instanceof SparseExamples sparse
            ? new SparseRows(setup, matrix, sparse, mean.stride)
            : new DenseRows(
                setup, matrix, stored(layer.input(), Shape.flat(layer.fanIn()), 0), mean.stride);
    Dense dense = new Dense(pass, layer, input, mean, shares);
    append(dense, mean);
    return dense;
  }

  /** Appends the rest of a dense layer whose moments another pass takes. */
  Assembly appendDraw(PlacedLayer layer, Dense dense) {
    Tiles output = new Tiles(setup, new ImageLayout(layer.output(), 0), true);
    append(dense.new Draw(pass, output), output);
    appendEnding(layer);
    return this;
  }

  Tiles output() {
    return Objects.requireNonNull(current);
  }

  private void appendResidual(Shape shape, List<PlacedLayer> body, ImageLayout layout) {
    Tiles input = stored(shape, shape, borderFor(body, 0));
    Consumer<Operation> start = pass.placeOnTheWayBack();
    if (worksInPlace(body.get(0).layer())) {
      copy(input, input.layout());
    }
    Tiles made = append(body).output();
    Tiles output = new Tiles(setup, layout, made.hasGradient);
    Residual end = new Residual(pass, input, made, output);
    append(end, output);
    if (input.hasGradient) {
      start.accept(end.start());
    }
  }

  private <S extends Source> void append(
      S input, ImageLayout layout, boolean trains, BiFunction<S, Tiles, Operation> operation) {
    Tiles output = new Tiles(setup, layout, trains || input.trained() != null);
    append(operation.apply(input, output), output);
  }

  private void append(Operation operation, Tiles output) {
    pass.append(operation, output);
    current = output;
  }

  private void copy(Source input, ImageLayout layout) {
    append(input, layout, false, (in, out) -> new Relayout(pass, in, out));
  }

  private Source source(Shape shape, int border) {
    return current == null ? new TileLoader(pass, new ImageLayout(shape, border)) : current;
  }

  /** Returns the input in tiles of the wanted shape, which may be its flat form. */
  private Tiles stored(Shape shape, Shape wanted, int border) {
    if (current == null || !shape.equals(wanted)) {
      copy(source(shape, 0), new ImageLayout(wanted, border));
    }
    return output();
  }

  private static Layer.@Nullable Pool fusedPool(List<PlacedLayer> layers, int at) {
    boolean rectified =
        layers.get(at).layer() instanceof Layer.Conv conv && conv.activation() == Activation.RELU;
    return rectified
            && at + 1 < layers.size()
            && layers.get(at + 1).layer() instanceof Layer.Pool pool
        ? pool
        : null;
  }

  /** An output lies inside the zeros that the layer which reads it pads it with. */
  private static int borderFor(List<PlacedLayer> layers, int from) {
    for (int at = from; at < layers.size(); at++) {
      Layer layer = layers.get(at).layer();
      if (layer instanceof Layer.Residual) {
        return borderFor(layers.subList(at + 1, at + layer.span()), 0);
      }
      if (!worksInPlace(layer)) {
        return layer instanceof Layer.Conv conv ? conv.padding() : 0;
      }
    }
    return 0;
  }

  private static boolean worksInPlace(Layer layer) {
    return layer instanceof Layer.Activate || layer instanceof Layer.Dropout;
  }
}
