package org.ensgd.model;

import java.util.List;
import java.util.stream.Collectors;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Decimals;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.Shape;

/** One layer of a network, as a plain value. It states its shapes, its tensors and its noise. */
public sealed interface Layer {
  /**
   * Returns the shape that it makes of its input.
   *
   * @param beforeDense whether a dense layer follows, which reads an image as a flat vector
   * @throws BadInputException if it does not fit, with a message that follows the layer's name
   */
  Shape output(Shape input, boolean beforeDense);

  /** Spells it out in full. Trial ids hash this text, so its form must never change. */
  String spell();

  /** Returns its arrays in their stored order, the trained ones first. */
  default List<Tensor> tensors(Shape input, Shape output) {
    return List.of();
  }

  /** Returns the number of weights behind one output value. */
  default int fanIn(Shape input) {
    return 0;
  }

  /** Returns the form that a trial's noise takes in this layer. */
  default LayerNoise noise(Noise noise) {
    return LayerNoise.NONE;
  }

  /** Returns the function that is applied to its output, without taking a position of its own. */
  default Activation activation() {
    return Activation.NONE;
  }

  /** Returns the multiple of Adam's learning rate that its parameters move at. */
  default double rateFactor() {
    return 1;
  }

  default boolean needsImage() {
    return false;
  }

  /** Returns the layers inside it, which take the positions after its own. */
  default List<Layer> body() {
    return List.of();
  }

  /** Returns how many positions it takes, its body's included. */
  default int span() {
    return 1 + body().stream().mapToInt(Layer::span).sum();
  }

  static String spell(List<Layer> layers) {
    return layers.stream().map(Layer::spell).collect(Collectors.joining(", "));
  }

  /** A square convolution over an input padded with zeros on every side. */
  record Conv(int channels, int kernel, int padding, int stride, Activation activation)
      implements Layer {
    public Conv(int channels, int kernel, int padding) {
      this(channels, kernel, padding, 1, Activation.RELU);
    }

    @Override
    public Shape output(Shape input, boolean beforeDense) {
      require(
          kernel >= 1 && padding >= 0, "needs a kernel of at least 1 and a padding of at least 0");
      int growth = Math.multiplyExact(2, padding) - kernel + 1;
      return new Shape(
          channels,
          Math.floorDiv(input.height() + growth - 1, stride) + 1,
          Math.floorDiv(input.width() + growth - 1, stride) + 1);
    }

    @Override
    public String spell() {
      return "conv "
          + channels
          + " kernel "
          + kernel
          + " padding "
          + padding
          + (stride == 1 ? "" : " stride " + stride)
          + activation.suffix();
    }

    @Override
    public List<Tensor> tensors(Shape input, Shape output) {
      return Tensor.weightsAndBiases(channels, fanIn(input));
    }

    @Override
    public int fanIn(Shape input) {
      return Math.multiplyExact(input.channels(), Math.multiplyExact(kernel, kernel));
    }

    @Override
    public LayerNoise noise(Noise noise) {
      return switch (noise.convNoise()) {
        case NONE -> LayerNoise.NONE;
        case SHARED -> LayerNoise.SHARED_WEIGHTS;
        case PER_EXAMPLE -> LayerNoise.OWN_WEIGHTS;
        case PER_POSITION -> LayerNoise.OUTPUTS;
      };
    }

    @Override
    public boolean needsImage() {
      return true;
    }
  }

  /** A square max-pool whose stride is its size. Rows and columns left over are dropped. */
  record Pool(int size) implements Layer {
    @Override
    public Shape output(Shape input, boolean beforeDense) {
      require(size >= 1, "needs a pool size of at least 1");
      return new Shape(input.channels(), input.height() / size, input.width() / size);
    }

    @Override
    public String spell() {
      return "pool " + size;
    }

    @Override
    public boolean needsImage() {
      return true;
    }
  }

  /** A fully connected layer. It reads an image in channel, row, column order. */
  record Dense(int units, Activation activation) implements Layer {
    public Dense(int units) {
      this(units, Activation.RELU);
    }

    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return Shape.flat(units);
    }

    @Override
    public String spell() {
      return "dense " + units + activation.suffix();
    }

    @Override
    public List<Tensor> tensors(Shape input, Shape output) {
      return Tensor.weightsAndBiases(units, fanIn(input));
    }

    @Override
    public int fanIn(Shape input) {
      return input.size();
    }

    @Override
    public LayerNoise noise(Noise noise) {
      return switch (noise.method()) {
        case NONE -> LayerNoise.NONE;
        case NSGD -> LayerNoise.SHARED_WEIGHTS;
        case ENSGD -> LayerNoise.OUTPUTS;
      };
    }
  }

  /** Batch normalization: of each feature before a dense layer, and otherwise of each channel. */
  record BatchNorm() implements Layer {
    public static final double EPSILON = 1e-5;

    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return beforeDense ? Shape.flat(input.size()) : input;
    }

    @Override
    public String spell() {
      return "batchnorm";
    }

    @Override
    public List<Tensor> tensors(Shape input, Shape output) {
      int length = output.channels();
      return List.of(
          Tensor.trained("scale", length, 1),
          Tensor.trained("shift", length, 0),
          Tensor.running("mean", length, 0),
          Tensor.running("variance", length, 1));
    }
  }

  /** The mean of each square window, or with {@link #ALL} of each channel's whole image. */
  record AveragePool(int size) implements Layer {
    public static final int ALL = 0;

    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return size == ALL ? Shape.flat(input.channels()) : new Pool(size).output(input, beforeDense);
    }

    @Override
    public String spell() {
      return "avgpool " + (size == ALL ? "all" : Integer.toString(size));
    }

    @Override
    public boolean needsImage() {
      return true;
    }
  }

  /**
   * Learned embeddings of a table's columns. It comes first, and gives for each field in turn:
   *
   * <ul>
   *   <li>of a number, its inputs as they are, and then {@code size} learned functions of its
   *       value. Each is piecewise linear between {@code bins + 1} knots, which are quantiles of
   *       the training values, and constant outside them (Gorishniy, Rubachev and Babenko 2022).
   *   <li>of a category with more than {@link #CATEGORY_SIZE} inputs, that many learned values.
   *   <li>of any other category, its inputs as they are.
   * </ul>
   *
   * <p>Its tensors are {@code rises}, by how much each function rises over each bin, as
   * [number][bin][size]; {@code categories}, as [input][{@link #CATEGORY_SIZE}]; and {@code knots},
   * as [number][knot], which never change.
   *
   * @param fields none until {@link Network#of} knows the data
   */
  record Embed(int size, int bins, List<Field> fields) implements Layer {
    public static final int CATEGORY_SIZE = 8;

    /** The functions start nearly flat: rougher ones overfit, and learn a smooth table slowly. */
    private static final double FIRST_RISE = 0.15;

    public static boolean looksUp(Field field) {
      return field.kind() == Field.Kind.CATEGORY && field.width() > CATEGORY_SIZE;
    }

    /** Returns how many values a field becomes. */
    public int outputs(Field field) {
      return looksUp(field)
          ? CATEGORY_SIZE
          : field.width() + (field.kind() == Field.Kind.NUMBER ? size : 0);
    }

    @Override
    public Shape output(Shape input, boolean beforeDense) {
      require(
          !fields.isEmpty() && fields.stream().noneMatch(field -> field.kind() == Field.Kind.TEXT),
          "is embed, which needs a table without a column of text; use model: mlp");
      return Shape.flat(fields.stream().mapToInt(this::outputs).reduce(0, Math::addExact));
    }

    @Override
    public String spell() {
      return "embed " + size + " bins " + bins;
    }

    @Override
    public List<Tensor> tensors(Shape input, Shape output) {
      int numbers =
          (int) fields.stream().filter(field -> field.kind() == Field.Kind.NUMBER).count();
      int lookedUp = fields.stream().filter(Embed::looksUp).mapToInt(Field::width).sum();
      return List.of(
          new Tensor(
              "rises",
              Math.multiplyExact(numbers, Math.multiplyExact(bins, size)),
              true,
              0,
              (float) (FIRST_RISE / Math.sqrt(bins))),
          new Tensor("categories", Math.multiplyExact(lookedUp, CATEGORY_SIZE), true, 0, 0.5f),
          Tensor.running("knots", Math.multiplyExact(numbers, Math.addExact(bins, 1)), 0));
    }
  }

  /** Multiplies each flat value by a learned factor, which starts at 1. */
  record Scale() implements Layer {
    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return Shape.flat(input.size());
    }

    @Override
    public String spell() {
      return "scale";
    }

    @Override
    public List<Tensor> tensors(Shape input, Shape output) {
      return List.of(Tensor.trained("factors", output.size(), 1));
    }

    /** Adam moves every parameter about as far, and a factor of 1 is some 20 times a weight. */
    @Override
    public double rateFactor() {
      return 20;
    }
  }

  /** An activation by itself. */
  record Activate(Activation activation) implements Layer {
    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return input;
    }

    @Override
    public String spell() {
      return activation.key();
    }
  }

  /** In training, zeroes each value at this rate, and scales the others so that the mean stays. */
  record Dropout(double rate) implements Layer {
    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return input;
    }

    @Override
    public String spell() {
      return "dropout " + Decimals.shortest(rate);
    }
  }

  /** Adds its input to what its body makes of it. */
  record Residual(List<Layer> body) implements Layer {
    @Override
    public Shape output(Shape input, boolean beforeDense) {
      return input;
    }

    @Override
    public String spell() {
      return "residual (" + Layer.spell(body) + ")";
    }
  }

  private static void require(boolean holds, String problem) {
    if (!holds) {
      throw new BadInputException(problem);
    }
  }
}
