package org.ensgd.model;

import java.util.ArrayList;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.Shape;
import org.ensgd.kernel.RandomStream;

/**
 * A network's layers with their shapes, each followed by those of its body. The last is the dense
 * layer that gives the outputs.
 */
public record Network(List<PlacedLayer> layers) {
  public static final List<Layer> LENET =
      List.of(
          new Layer.Conv(6, 5, 0),
          new Layer.Pool(2),
          new Layer.Conv(16, 5, 0),
          new Layer.Pool(2),
          new Layer.Dense(120),
          new Layer.Dense(120));

  public static final List<Layer> MLP = List.of(new Layer.Dense(120), new Layer.Dense(120));

  /** Stored trials name it, so its layers must never change. */
  public static final List<Layer> TABULAR =
      List.of(
          new Layer.Embed(5, 64, List.of()),
          new Layer.Scale(),
          new Layer.Dense(128, Activation.GELU),
          new Layer.Dense(128, Activation.GELU));

  /** Refuses more parameters than an array holds. */
  public Network {
    layers.forEach(PlacedLayer::end);
  }

  /**
   * Places the hidden layers and appends the output layer.
   *
   * @throws BadInputException if a layer does not fit its input; the caller adds file and line
   */
  public static Network of(Shape input, List<Layer> hidden, int classes) {
    return of(input, List.of(), hidden, classes);
  }

  /** Does so for a table's input, which consists of these fields. */
  public static Network of(Shape input, List<Field> fields, List<Layer> hidden, int classes) {
    List<Layer> all = new ArrayList<>(hidden);
    if (!all.isEmpty() && all.get(0) instanceof Layer.Embed embed) {
      all.set(0, new Layer.Embed(embed.size(), embed.bins(), fields));
    }
    all.add(new Layer.Dense(classes, Activation.NONE));
    List<PlacedLayer> placed = new ArrayList<>();
    try {
      place(all, input, input.isImage(), placed);
      return new Network(List.copyOf(placed));
    } catch (ArithmeticException overflow) {
      throw new BadInputException(
          "the model has more than 2^31 parameters or activations; use smaller layers", overflow);
    }
  }

  /** Appends layers, and returns the shape that they end with. */
  private static Shape place(
      List<Layer> layers, Shape input, boolean isImage, List<PlacedLayer> placed) {
    Shape shape = input;
    boolean image = isImage;
    for (int at = 0; at < layers.size(); at++) {
      Layer layer = layers.get(at);
      int index = placed.size();
      if (layer.needsImage() && !image) {
        throw misfit(
            index,
            "needs an image, but '"
                + layer.spell()
                + "' gets "
                + shape
                + " flat values; use it only on images, before dense");
      }
      if (layer instanceof Layer.Embed && index > 0) {
        throw misfit(index, "is embed, which reads the table's columns; make it the first");
      }
      boolean beforeDense = at + 1 < layers.size() && layers.get(at + 1) instanceof Layer.Dense;
      int offset = index == 0 ? 0 : placed.get(index - 1).end();
      PlacedLayer next =
          new PlacedLayer(index, layer, shape, output(index, layer, shape, beforeDense), offset);
      placed.add(next);
      Shape inner = place(layer.body(), shape, image, placed);
      if (!inner.equals(shape)) {
        throw misfit(
            index,
            "is a residual that would add its "
                + shape
                + " input to a "
                + inner
                + " output; give its layers padding, stride 1 and "
                + shape.channels()
                + " channels or units");
      }
      image &=
          placed.subList(index, placed.size()).stream()
              .noneMatch(
                  one -> one.layer() instanceof Layer.Dense || one.layer() instanceof Layer.Scale);
      shape = next.output();
    }
    return shape;
  }

  public Shape input() {
    return layers.get(0).input();
  }

  public int classes() {
    return outputLayer().units();
  }

  public PlacedLayer outputLayer() {
    return layers.get(layers.size() - 1);
  }

  public int parameterCount() {
    return outputLayer().end();
  }

  /** Returns the first parameters, in the canonical order of {@link PlacedLayer}. */
  public float[] initialParameters(long seed) {
    float[] parameters = new float[parameterCount()];
    RandomStream random = new RandomStream(seed, RandomStream.Purpose.INITIAL_WEIGHTS);
    for (PlacedLayer layer : layers) {
      random.select(RandomStream.Purpose.INITIAL_WEIGHTS, layer.index(), 0, 0, 0);
      int at = layer.offset();
      for (Tensor tensor : layer.tensors()) {
        for (int i = 0; i < tensor.length(); i++) {
          parameters[at++] = tensor.centre() + (2 * random.nextFloat() - 1) * tensor.bound();
        }
      }
    }
    return parameters;
  }

  private static Shape output(int index, Layer layer, Shape input, boolean beforeDense) {
    Shape output;
    try {
      output = layer.output(input, beforeDense);
    } catch (BadInputException problem) {
      throw misfit(index, String.valueOf(problem.getMessage()));
    }
    if (output.channels() < 1) {
      throw misfit(index, "needs at least one unit or channel");
    }
    if (output.height() < 1 || output.width() < 1) {
      throw misfit(
          index,
          "is larger than its "
              + input
              + " input, of which '"
              + layer.spell()
              + "' would leave "
              + output.channels()
              + "x"
              + Math.max(0, output.height())
              + "x"
              + Math.max(0, output.width())
              + "; shrink it, add padding or use mlp");
    }
    return output;
  }

  private static BadInputException misfit(int index, String problem) {
    return new BadInputException("layer " + (index + 1) + " of the model " + problem);
  }
}
