package org.ensgd.bench;

import java.util.ArrayList;
import java.util.List;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.SubsamplingLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.nn.weights.WeightInit;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainingSpec;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.dataset.DataSet;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.nativeblas.NativeOpsHolder;

/** The baseline a DL4J user would write: stock layers, Adam and {@code fit}, without noise. */
public final class StockDl4j implements AutoCloseable {
  private final MultiLayerNetwork network;
  private final List<DataSet> minibatches = new ArrayList<>();
  private int next;

  /** Prepares the first {@code batches} full minibatches, so that steps time only the training. */
  public StockDl4j(TrainingSpec spec, Examples train, int batches) {
    Nd4j.getEnvironment().setMaxMasterThreads(1);
    Nd4j.getEnvironment().setMaxThreads(1);
    Nd4j.factory().blas().setMaxThreads(1);
    NativeOpsHolder.getInstance().getDeviceNativeOps().setOmpNumThreads(1);
    network = network(spec);
    for (int batch = 0; batch < Math.min(batches, train.count() / spec.batchSize()); batch++) {
      minibatches.add(minibatch(spec, train, batch * spec.batchSize()));
    }
  }

  /** Takes one step on the next minibatch, starting over after the last, and returns its loss. */
  public double step() {
    network.fit(minibatches.get(next));
    next = (next + 1) % minibatches.size();
    return network.score();
  }

  @Override
  public void close() {
    network.close();
  }

  private static MultiLayerNetwork network(TrainingSpec spec) {
    NeuralNetConfiguration.ListBuilder layers =
        new NeuralNetConfiguration.Builder()
            .seed(spec.seed())
            .updater(new Adam(spec.optimizer().learningRate()))
            .weightInit(WeightInit.UNIFORM)
            .activation(Activation.RELU)
            .list();
    for (PlacedLayer placed : spec.network().layers()) {
      if (placed.layer() instanceof Layer.Conv conv) {
        layers.layer(
            new ConvolutionLayer.Builder(conv.kernel(), conv.kernel())
                .padding(conv.padding(), conv.padding())
                .nOut(conv.channels())
                .build());
      } else if (placed.layer() instanceof Layer.Pool pool) {
        int[] window = {pool.size(), pool.size()};
        layers.layer(new SubsamplingLayer.Builder(window, window).build());
      } else if (placed.equals(spec.network().outputLayer())) {
        layers.layer(new OutputLayer.Builder().nOut(placed.units()).build());
      } else {
        layers.layer(new DenseLayer.Builder().nOut(placed.units()).build());
      }
    }
    Shape input = spec.network().input();
    layers.setInputType(
        input.isImage()
            ? InputType.convolutional(input.height(), input.width(), input.channels())
            : InputType.feedForward(input.size()));
    MultiLayerNetwork network = new MultiLayerNetwork(layers.build());
    network.init();
    return network;
  }

  private static DataSet minibatch(TrainingSpec spec, Examples train, int first) {
    int rows = spec.batchSize();
    int classes = spec.network().classes();
    Shape input = train.shape();
    float[] features = new float[rows * input.size()];
    float[] labels = new float[rows * classes];
    for (int row = 0; row < rows; row++) {
      train.copyFeatures(first + row, features, row * input.size());
      labels[row * classes + train.label(first + row)] = 1;
    }
    long[] shape =
        input.isImage()
            ? new long[] {rows, input.channels(), input.height(), input.width()}
            : new long[] {rows, input.size()};
    return new DataSet(
        Nd4j.create(features, shape, DataType.FLOAT),
        Nd4j.create(labels, new long[] {rows, classes}, DataType.FLOAT));
  }
}
