package org.ensgd.engine.dl4j;

import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.BatchNormalization;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.conf.preprocessor.CnnToFeedForwardPreProcessor;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.ensgd.data.Shape;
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
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.lossfunctions.ILossFunction;
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;
import org.nd4j.linalg.lossfunctions.impl.LossMSE;

/** A {@link Network} as DL4J has it: the same layers at the same positions. */
final class Dl4jNetworks {
  private Dl4jNetworks() {}

  /** Returns a network of stock layers with the given canonical parameters. */
  static MultiLayerNetwork stock(Network network, float[] parameters) {
    MultiLayerNetwork stock =
        create(network, null, isRegression(network) ? new LossMSE() : new LossMCXENT());
    setParameters(stock, network, parameters);
    return stock;
  }

  /** Returns a network whose parameters are 0: of stock layers, or of those that a trial trains. */
  static MultiLayerNetwork create(
      Network network, @Nullable TrainingSpec trial, ILossFunction loss) {
    NeuralNetConfiguration.ListBuilder layers =
        new NeuralNetConfiguration.Builder()
            .dataType(DataType.FLOAT)
            .seed(trial == null ? 0 : trial.seed())
            .updater(new Adam()) // For those who train an exported model further.
            .activation(Activation.RELU)
            .list();
    layers.validateOutputLayerConfig(trial == null);
    for (PlacedLayer placed : network.layers()) {
      org.deeplearning4j.nn.conf.layers.Layer stock =
          placed.equals(network.outputLayer())
              ? new OutputLayer.Builder(loss)
                  .nOut(placed.units())
                  .activation(isRegression(network) ? Activation.IDENTITY : Activation.SOFTMAX)
                  .build()
              : hidden(placed);
      layers.layer(trial == null ? stock : trained(stock, placed, trial));
      Shape input = placed.input();
      if (placed.layer() instanceof Layer.BatchNorm && !input.equals(placed.output())) {
        layers.inputPreProcessor(
            placed.index(),
            new CnnToFeedForwardPreProcessor(input.height(), input.width(), input.channels()));
      }
    }
    MultiLayerConfiguration conf = layers.setInputType(inputType(network.input())).build();
    MultiLayerNetwork created = new MultiLayerNetwork(conf);
    created.init(NativeFloats.allocate('c', 1, network.parameterCount()), false);
    return created;
  }

  private static org.deeplearning4j.nn.conf.layers.Layer hidden(PlacedLayer placed) {
    Layer layer = placed.layer();
    if (layer instanceof Layer.Conv conv) {
      return new ConvolutionLayer.Builder(conv.kernel(), conv.kernel())
          .padding(conv.padding(), conv.padding())
          .nOut(conv.channels())
          .build();
    } else if (layer instanceof Layer.Pool pool) {
      return new SubsamplingLayer.Builder(SubsamplingLayer.PoolingType.MAX)
          .kernelSize(pool.size(), pool.size())
          .stride(pool.size(), pool.size())
          .build();
    } else if (layer instanceof Layer.BatchNorm) {
      return new BatchNormalization.Builder()
          .eps(Layer.BatchNorm.EPSILON)
          .decay(1 - Tensor.RUNNING_RATE)
          .useLogStd(false)
          .build();
    } else if (layer instanceof Layer.Dense) {
      return new DenseLayer.Builder().nOut(placed.units()).build();
    }
    throw new IllegalStateException("DL4J has no layer for " + layer.spell());
  }

  /** Swaps a stock layer for ours where the method asks for more. */
  private static org.deeplearning4j.nn.conf.layers.Layer trained(
      org.deeplearning4j.nn.conf.layers.Layer stock, PlacedLayer placed, TrainingSpec trial) {
    Noise noise = trial.noise().effective();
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

  static void setParameters(MultiLayerNetwork target, Network network, float[] canonical) {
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
