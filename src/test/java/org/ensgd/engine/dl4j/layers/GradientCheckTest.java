package org.ensgd.engine.dl4j.layers;

import static org.assertj.core.api.Assertions.assertThat;

import org.deeplearning4j.gradientcheck.GradientCheckUtil;
import org.deeplearning4j.nn.conf.CNN2DFormat;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.MultiLayerConfiguration;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.inputs.InputType;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.nn.conf.layers.DenseLayer;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.conf.layers.OutputLayer;
import org.deeplearning4j.nn.conf.layers.RnnOutputLayer;
import org.deeplearning4j.nn.conf.layers.recurrent.SimpleRnn;
import org.deeplearning4j.nn.graph.ComputationGraph;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.learning.config.NoOp;
import org.nd4j.linalg.lossfunctions.LossFunctions.LossFunction;

/** DL4J's own check against finite differences, in double precision. */
@Tag("slow")
class GradientCheckTest {
  private static final double SIGMA = 0.3;
  private static final double RELATIVE_ERROR = 1e-5;

  @BeforeAll
  static void useDoubles() {
    Nd4j.setDefaultDataTypes(DataType.DOUBLE, DataType.DOUBLE);
  }

  @AfterAll
  static void useFloats() {
    Nd4j.setDefaultDataTypes(DataType.FLOAT, DataType.FLOAT);
  }

  @Test
  void passesAfterAConvolution() {
    Layer convolution = new ConvolutionLayer.Builder(2, 2).nOut(2).build();
    MultiLayerNetwork network =
        network(InputType.convolutional(3, 3, 1), convolution, dense(true), output(true));

    assertThat(passes(check(network, Nd4j.randn(5, 1, 3, 3), oneHot(5)))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"NCHW, Truncate, 1", "NCHW, Same, 1", "NHWC, Same, 2", "NHWC, Truncate, 2"})
  void passesThroughNoisyConvolutions(CNN2DFormat format, ConvolutionMode mode, int dilation) {
    ConvolutionLayer first = new ConvolutionLayer.Builder(2, 2).nOut(2).dataFormat(format).build();
    ConvolutionLayer second =
        new ConvolutionLayer.Builder(2, 3)
            .stride(2, 1)
            .dilation(dilation, 1)
            .convolutionMode(mode)
            .dataFormat(format)
            .nOut(3)
            .build();
    MultiLayerNetwork network =
        network(
            InputType.convolutional(6, 5, 2, format),
            new EnsgdConvolutionLayer(first, SIGMA, 1),
            new EnsgdConvolutionLayer(second, SIGMA, 1),
            output(true));
    INDArray images = format == CNN2DFormat.NCHW ? Nd4j.randn(3, 2, 6, 5) : Nd4j.randn(3, 6, 5, 2);

    assertThat(passes(check(network, images, oneHot(3)))).isTrue();
    assertThat(network.output(images, true)).isNotEqualTo(network.output(images, false));
    assertThat(
            MultiLayerConfiguration.fromJson(network.getLayerWiseConfigurations().toJson())
                .getConf(1)
                .getLayer())
        .isEqualTo(network.getLayerWiseConfigurations().getConf(1).getLayer());
  }

  @Test
  void passesOnOneExample() {
    MultiLayerNetwork network =
        network(InputType.feedForward(4), dense(true), dense(true), output(true));

    assertThat(passes(check(network, Nd4j.randn(1, 4), oneHot(1)))).isTrue();
  }

  @Test
  void passesWithDropoutNoBiasAndAnotherLoss() {
    DenseLayer hidden = new DenseLayer.Builder().nOut(4).hasBias(false).dropOut(0.8).build();
    OutputLayer regression =
        new OutputLayer.Builder(LossFunction.MSE)
            .activation(Activation.IDENTITY)
            .nOut(1)
            .hasBias(false)
            .build();
    MultiLayerNetwork network =
        network(
            InputType.feedForward(4),
            dense(true),
            new EnsgdDenseLayer(hidden, SIGMA, 1),
            new EnsgdOutputLayer(regression, SIGMA, 1));
    GradientCheckUtil.MLNConfig check =
        check(network, Nd4j.randn(5, 4), Nd4j.randn(5, 1))
            .callEachIter(unused -> Nd4j.getRandom().setSeed(1));

    assertThat(passes(check)).isTrue();
  }

  @Test
  void passesBetweenMaskedRecurrentLayers() {
    MultiLayerNetwork network =
        network(
            InputType.recurrent(2),
            new SimpleRnn.Builder().nOut(3).build(),
            dense(true),
            new RnnOutputLayer.Builder(LossFunction.MSE)
                .activation(Activation.TANH)
                .nOut(2)
                .build());
    INDArray mask = Nd4j.createFromArray(new double[][] {{1, 1, 1}, {1, 1, 0}});
    GradientCheckUtil.MLNConfig check =
        check(network, Nd4j.randn(2, 2, 3), Nd4j.randn(2, 2, 3)).inputMask(mask).labelMask(mask);

    assertThat(passes(check)).isTrue();
  }

  @Test
  void passesInAGraphWithBranches() {
    ComputationGraph graph =
        new ComputationGraph(
            defaults()
                .graphBuilder()
                .addInputs("in")
                .addLayer("trunk", dense(true), "in")
                .addLayer("left", dense(true), "trunk")
                .addLayer("right", dense(true), "trunk")
                .addLayer("out", output(true), "left", "right")
                .setOutputs("out")
                .setInputTypes(InputType.feedForward(4))
                .build());
    graph.init();
    GradientCheckUtil.GraphConfig check =
        new GradientCheckUtil.GraphConfig()
            .net(graph)
            .inputs(new INDArray[] {Nd4j.randn(5, 4)})
            .labels(new INDArray[] {oneHot(5)})
            .maxRelError(RELATIVE_ERROR);

    assertThat(GradientCheckUtil.checkGradients(check)).isTrue();
  }

  /** This also shows that the check sees the noise. */
  @Test
  void failsWhenTheScaleIsTreatedAsAConstant() {
    MultiLayerNetwork network = network(InputType.feedForward(4), dense(false), output(false));

    assertThat(passes(check(network, Nd4j.randn(5, 4), oneHot(5)))).isFalse();
  }

  private static Layer dense(boolean scaleGradient) {
    return new EnsgdDenseLayer(new DenseLayer.Builder().nOut(4).build(), SIGMA, 1, scaleGradient);
  }

  private static Layer output(boolean scaleGradient) {
    return new EnsgdOutputLayer(new OutputLayer.Builder().nOut(3).build(), SIGMA, 1, scaleGradient);
  }

  private static NeuralNetConfiguration.Builder defaults() {
    return new NeuralNetConfiguration.Builder()
        .seed(3)
        .dataType(DataType.DOUBLE)
        .updater(new NoOp())
        .activation(Activation.TANH);
  }

  private static MultiLayerNetwork network(InputType input, Layer... layers) {
    MultiLayerNetwork network =
        new MultiLayerNetwork(defaults().list(layers).setInputType(input).build());
    network.init();
    return network;
  }

  private static INDArray oneHot(int rows) {
    INDArray labels = Nd4j.zeros(rows, 3);
    for (int row = 0; row < rows; row++) {
      labels.putScalar(row, row % 3, 1);
    }
    return labels;
  }

  private static GradientCheckUtil.MLNConfig check(
      MultiLayerNetwork network, INDArray input, INDArray labels) {
    return new GradientCheckUtil.MLNConfig()
        .net(network)
        .input(input)
        .labels(labels)
        .print(GradientCheckUtil.PrintMode.FAILURES_ONLY)
        .maxRelError(RELATIVE_ERROR);
  }

  private static boolean passes(GradientCheckUtil.MLNConfig check) {
    return GradientCheckUtil.checkGradients(check);
  }
}
