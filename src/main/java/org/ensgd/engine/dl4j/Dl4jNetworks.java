package org.ensgd.engine.dl4j;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration.GraphBuilder;
import org.deeplearning4j.nn.conf.InputPreProcessor;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.graph.ElementWiseVertex;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.DropoutLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.conf.preprocessor.CnnToFeedForwardPreProcessor;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.ensgd.data.examples.Shape;
import org.ensgd.engine.dl4j.layers.EnsgdConvolutionLayer;
import org.ensgd.engine.dl4j.layers.EnsgdDenseLayer;
import org.ensgd.engine.dl4j.layers.EnsgdOutputLayer;
import org.ensgd.model.Layer;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;
import org.ensgd.model.TrainingSpec;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.lossfunctions.ILossFunction;
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;
import org.nd4j.linalg.lossfunctions.impl.LossMSE;

/**
 * A {@link Network} as DL4J has it: the same layers in the same order. It is a {@code
 * MultiLayerNetwork}, or with a residual block a {@code ComputationGraph}.
 */
final class Dl4jNetworks {
  private static final String INPUT = "input";

  private Dl4jNetworks() {}

  /** Returns a network of stock layers with the given canonical parameters. */
  static Model stock(Network network, float[] parameters) {
    Model stock = create(network, null, isRegression(network) ? new LossMSE() : new LossMCXENT());
    setParameters(stock, network, parameters);
    return stock;
  }

  /** Returns a network whose parameters are 0: of stock layers, or of those that a trial trains. */
  static Model create(Network network, @Nullable TrainingSpec trial, ILossFunction loss) {
    NeuralNetConfiguration.Builder defaults =
        new NeuralNetConfiguration.Builder()
            .dataType(DataType.FLOAT)
            .seed(trial == null ? 0 : trial.seed())
            .updater(new Adam()); // For those who train an exported model further.
    Function<PlacedLayer, org.deeplearning4j.nn.conf.layers.Layer> convert =
        placed -> {
          org.deeplearning4j.nn.conf.layers.Layer stock =
              placed.equals(network.outputLayer())
                  ? new OutputLayer.Builder(loss)
                      .nOut(placed.units())
                      .activation(isRegression(network) ? Activation.IDENTITY : Activation.SOFTMAX)
                      .build()
                  : hidden(placed);
          return trial == null ? stock : trained(stock, placed, trial);
        };
    INDArray parameters = NativeFloats.allocate('c', 1, network.parameterCount());
    if (network.layers().stream().anyMatch(placed -> placed.layer() instanceof Layer.Residual)) {
      GraphBuilder graph =
          defaults.graphBuilder().addInputs(INPUT).validateOutputLayerConfig(trial == null);
      graph.setOutputs(connect(graph, network.layers(), INPUT, convert));
      ComputationGraph created =
          new ComputationGraph(graph.setInputTypes(inputType(network.input())).build());
      created.init(parameters, false);
      return created;
    }
    NeuralNetConfiguration.ListBuilder list = defaults.list();
    list.validateOutputLayerConfig(trial == null);
    for (PlacedLayer placed : network.layers()) {
      list.layer(convert.apply(placed));
      flattening(placed).ifPresent(flatten -> list.inputPreProcessor(placed.index(), flatten));
    }
    MultiLayerNetwork created =
        new MultiLayerNetwork(list.setInputType(inputType(network.input())).build());
    created.init(parameters, false);
    return created;
  }

  /** Returns the running layer at this position. */
  static org.deeplearning4j.nn.api.Layer layer(Model model, PlacedLayer placed) {
    return model instanceof ComputationGraph graph
        ? graph.getLayer(name(placed))
        : ((MultiLayerNetwork) model).getLayer(placed.index());
  }

  /** Adds layers to a graph, and returns the name of their end. */
  private static String connect(
      GraphBuilder graph,
      List<PlacedLayer> layers,
      String input,
      Function<PlacedLayer, org.deeplearning4j.nn.conf.layers.Layer> convert) {
    String last = input;
    for (int at = 0; at < layers.size(); at += layers.get(at).layer().span()) {
      PlacedLayer placed = layers.get(at);
      if (placed.layer() instanceof Layer.Residual) {
        String body =
            connect(graph, layers.subList(at + 1, at + placed.layer().span()), last, convert);
        graph.addVertex(name(placed), new ElementWiseVertex(ElementWiseVertex.Op.Add), last, body);
      } else {
        graph.addLayer(name(placed), convert.apply(placed), flattening(placed).orElse(null), last);
      }
      last = name(placed);
    }
    return last;
  }

  private static String name(PlacedLayer placed) {
    return "layer" + placed.index();
  }

  /** DL4J flattens an image for a dense layer by itself, but not for the batch norm before one. */
  private static Optional<InputPreProcessor> flattening(PlacedLayer placed) {
    Shape input = placed.input();
    return placed.layer() instanceof Layer.BatchNorm && !input.equals(placed.output())
        ? Optional.of(
            new CnnToFeedForwardPreProcessor(input.height(), input.width(), input.channels()))
        : Optional.empty();
  }

  private static org.deeplearning4j.nn.conf.layers.Layer hidden(PlacedLayer placed) {
    Layer layer = placed.layer();
    IActivation function =
        switch (layer.activation()) {
          case RELU -> Activation.RELU.getActivationFunction();
          case GELU -> new ExactGelu();
          case TANH -> Activation.TANH.getActivationFunction();
          case NONE -> Activation.IDENTITY.getActivationFunction();
        };
    if (layer instanceof Layer.Conv conv) {
      return new ConvolutionLayer.Builder(conv.kernel(), conv.kernel())
          .padding(conv.padding(), conv.padding())
          .stride(conv.stride(), conv.stride())
          .activation(function)
          .nOut(conv.channels())
          .build();
    } else if (layer instanceof Layer.Pool pool) {
      return pool(SubsamplingLayer.PoolingType.MAX, pool.size(), pool.size());
    } else if (layer instanceof Layer.AveragePool pool) {
      boolean all = pool.size() == Layer.AveragePool.ALL;
      return pool(
          SubsamplingLayer.PoolingType.AVG,
          all ? placed.input().height() : pool.size(),
          all ? placed.input().width() : pool.size());
    } else if (layer instanceof Layer.BatchNorm) {
      return new BatchNormalization.Builder()
          .eps(Layer.BatchNorm.EPSILON)
          .decay(1 - Tensor.RUNNING_RATE)
          .useLogStd(false)
          .build();
    } else if (layer instanceof Layer.Dense) {
      return new DenseLayer.Builder().nOut(placed.units()).activation(function).build();
    } else if (layer instanceof Layer.Dropout dropout && dropout.rate() > 0) {
      return new DropoutLayer.Builder(1 - dropout.rate()).build();
    } else if (layer instanceof Layer.Dropout || layer instanceof Layer.Activate) {
      return new ActivationLayer(function);
    }
    throw new IllegalStateException("DL4J has no layer for " + layer.spell());
  }

  private static SubsamplingLayer pool(SubsamplingLayer.PoolingType type, int height, int width) {
    return new SubsamplingLayer.Builder(type)
        .kernelSize(height, width)
        .stride(height, width)
        .build();
  }

  /** Swaps a stock layer for ours where the method asks for more. */
  private static org.deeplearning4j.nn.conf.layers.Layer trained(
      org.deeplearning4j.nn.conf.layers.Layer stock, PlacedLayer placed, TrainingSpec trial) {
    Noise noise = trial.noise().effective();
    if (stock instanceof DropoutLayer) {
      return new ActivationLayer(new Dropped(Activation.IDENTITY.getActivationFunction()));
    }
    if (trial.dropoutAfter(placed) > 0 && stock instanceof DenseLayer dense) {
      dense.setActivationFn(new Dropped(dense.getActivationFn()));
    }
    if (stock instanceof BatchNormalization) {
      return new TrainedBatchNorm();
    }
    if (placed.layer().noise(noise) != LayerNoise.OUTPUTS) {
      return stock;
    }
    double sigma = noise.sigma();
    if (stock instanceof ConvolutionLayer conv) {
      return new EnsgdConvolutionLayer(conv, sigma, trial.seed(), noise.scaleGradient());
    }
    return stock instanceof OutputLayer output
        ? new EnsgdOutputLayer(output, sigma, trial.seed(), noise.scaleGradient())
        : new EnsgdDenseLayer((DenseLayer) stock, sigma, trial.seed(), noise.scaleGradient());
  }

  /** A classifier has at least two outputs. */
  private static boolean isRegression(Network network) {
    return network.classes() == 1;
  }

  static void setParameters(Model target, Network network, float[] canonical) {
    float[] values = canonical.clone();
    for (PlacedLayer layer : network.layers()) {
      moveConvolutionHead(layer, layer.weightCount(), canonical, values);
    }
    NativeFloats.write(values, 0, target.params());
  }

  /** Puts parameters or their gradients from DL4J's order into the canonical one. */
  static float[] toCanonicalOrder(Network network, float[] values) {
    float[] canonical = values.clone();
    for (PlacedLayer layer : network.layers()) {
      moveConvolutionHead(layer, layer.units(), values, canonical);
    }
    return canonical;
  }

  /** The orders differ in one way: DL4J puts a convolution's biases before its weights. */
  private static void moveConvolutionHead(PlacedLayer layer, int head, float[] from, float[] to) {
    if (layer.layer() instanceof Layer.Conv) {
      int tail = layer.parameterCount() - head;
      System.arraycopy(from, layer.offset() + head, to, layer.offset(), tail);
      System.arraycopy(from, layer.offset(), to, layer.offset() + tail, head);
    }
  }

  private static InputType inputType(Shape input) {
    return input.isImage()
        ? InputType.convolutional(input.height(), input.width(), input.channels())
        : InputType.feedForward(input.size());
  }
}
