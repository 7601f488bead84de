package org.ensgd.model;

import java.util.ArrayList;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.data.Shape;
import org.ensgd.kernel.RandomStream;

/** A network's layers with their shapes. The last is the dense layer that gives the outputs. */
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

  /**
   * Places the hidden layers and appends the output layer.
   *
   * @throws BadInputException if a layer does not fit its input; the caller adds file and line
   */
  public static Network of(Shape input, List<Layer> hidden, int classes) {
    List<Layer> all = new ArrayList<>(hidden);
    all.add(new Layer.Dense(classes, Activation.NONE));
    List<PlacedLayer> placed = new ArrayList<>();
    Shape shape = input;
    int offset = 0;
    boolean image = input.isImage();
    try {
      for (Layer layer : all) {
        int index = placed.size();
        if (layer.needsImage() && !image) {
          throw misfit(index, "needs an image; use conv and pool only on images, before dense");
        }
        image &= !(layer instanceof Layer.Dense);
        boolean beforeDense = index + 1 < all.size() && all.get(index + 1) instanceof Layer.Dense;
        PlacedLayer next =
            new PlacedLayer(index, layer, shape, output(index, layer, shape, beforeDense), offset);
        placed.add(next);
        offset = Math.addExact(offset, next.parameterCount());
        shape = next.output();
      }
    } catch (ArithmeticException overflow) {
      throw new BadInputException(
          "the model has more than 2^31 parameters or activations; use smaller layers", overflow);
    }
    return new Network(List.copyOf(placed));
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
    return outputLayer().offset() + outputLayer().parameterCount();
  }

  public boolean hasConvolutions() {
    return layers.stream().anyMatch(placed -> placed.layer() instanceof Layer.Conv);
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
          index, "is larger than its " + input + " input; shrink it, add padding or use mlp");
    }
    return output;
  }

  private static BadInputException misfit(int index, String problem) {
    return new BadInputException("layer " + (index + 1) + " of the model " + problem);
  }
}
