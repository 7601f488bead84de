package org.ensgd.engine.dl4j.noise;

import org.deeplearning4j.nn.conf.CNN2DFormat;
import org.deeplearning4j.nn.conf.CacheMode;
import org.deeplearning4j.nn.conf.ConvolutionMode;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.convolution.ConvolutionLayer;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.deeplearning4j.util.ConvolutionUtils;
import org.ensgd.data.examples.Shape;
import org.jspecify.annotations.Nullable;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.convolution.Convolution;
import org.nd4j.linalg.factory.Nd4j;

/** A convolution in a running network. Its noise is that of a dense layer over the patches. */
@SuppressWarnings("serial") // DL4J saves a layer's configuration, never the running layer.
public final class NoisyConvolution extends ConvolutionLayer implements NoisyLayer {
  private final UnitNoise noise;

  /** A frozen layer goes forward as in inference, and must go backward the same way. */
  private boolean wentForwardInTraining = true;

  /** The gradient of the pre-activations, during the backward pass. */
  private @Nullable INDArray delta;

  public NoisyConvolution(NeuralNetConfiguration conf, DataType dataType, UnitNoise noise) {
    super(conf, dataType);
    this.noise = noise;
    // A helper would take the whole backward pass, and leave no place for the noise.
    helper = null;
  }

  @Override
  public UnitNoise noise() {
    return noise;
  }

  /** Cached pre-activations would get their noise twice. */
  @Override
  public void setCacheMode(CacheMode mode) {
    super.setCacheMode(CacheMode.NONE);
  }

  @Override
  protected Pair<INDArray, INDArray> preOutput(
      boolean training, boolean forBackprop, LayerWorkspaceMgr workspaces) {
    Pair<INDArray, INDArray> result = super.preOutput(training, forBackprop, workspaces);
    if (!forBackprop) {
      wentForwardInTraining = training;
    }
    if (wentForwardInTraining) {
      INDArray z = channelsFirst(result.getFirst());
      long[] size = z.shape();
      noise.draw(
          getIndex(),
          getIterationCount(),
          new Shape((int) size[1], (int) size[2], (int) size[3]),
          (int) size[0]);
      INDArray rows = byPosition(z);
      noise.forward(patches(size), rows);
      z.assign(rows.reshape(size[0], size[2], size[3], size[1]).permute(0, 3, 1, 2));
    }
    return result;
  }

  @Override
  public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr workspaces) {
    if (wentForwardInTraining) {
      INDArray z = preOutput(true, true, workspaces).getFirst();
      delta =
          channelsFirst(
              layerConf().getActivationFn().backprop(z, epsilon.castTo(dataType)).getFirst());
    }
    try {
      return super.backpropGradient(epsilon, workspaces);
    } finally {
      delta = null;
    }
  }

  /** DL4J calls this with the input's gradient, channels first, just before it returns it. */
  @Override
  protected INDArray backpropDropOutIfPresent(INDArray inputGradient) {
    if (delta != null) {
      long[] size = delta.shape();
      INDArray patches = patches(size);
      INDArray byPatch = Nd4j.zeros(dataType, patches.shape());
      noise.backward(patches, byPosition(delta), byPatch);
      INDArray byPixel = Nd4j.zeros(dataType, inputGradient.shape());
      int[] stride = layerConf().getStride();
      int[] dilation = layerConf().getDilation();
      int[] padding = padding(size);
      Convolution.col2im(
          unfolded(byPatch, size),
          byPixel,
          stride[0],
          stride[1],
          padding[0],
          padding[1],
          (int) byPixel.size(2),
          (int) byPixel.size(3),
          dilation[0],
          dilation[1]);
      inputGradient.addi(byPixel);
    }
    return super.backpropDropOutIfPresent(inputGradient);
  }

  /** Returns a row for each example and output position, given the output's size. */
  private INDArray patches(long[] size) {
    int[] kernel = layerConf().getKernelSize();
    int[] stride = layerConf().getStride();
    int[] dilation = layerConf().getDilation();
    int[] padding = padding(size);
    INDArray patches =
        Nd4j.zeros(
            dataType, size[0] * size[2] * size[3], layerConf().getNIn() * kernel[0] * kernel[1]);
    Convolution.im2col(
        channelsFirst(input).castTo(dataType).dup('c'),
        kernel[0],
        kernel[1],
        stride[0],
        stride[1],
        padding[0],
        padding[1],
        dilation[0],
        dilation[1],
        convolutionMode == ConvolutionMode.Same,
        unfolded(patches, size));
    return patches;
  }

  /** Views patches as ND4J's im2col has them: [example][channel][ky][kx][y][x]. */
  private INDArray unfolded(INDArray patches, long[] size) {
    int[] kernel = layerConf().getKernelSize();
    return patches
        .reshape(size[0], size[2], size[3], layerConf().getNIn(), kernel[0], kernel[1])
        .permute(0, 3, 4, 5, 1, 2);
  }

  private int[] padding(long[] size) {
    if (convolutionMode != ConvolutionMode.Same) {
      return layerConf().getPadding();
    }
    INDArray x = channelsFirst(input);
    return ConvolutionUtils.getSameModeTopLeftPadding(
        new int[] {(int) size[2], (int) size[3]},
        new int[] {(int) x.size(2), (int) x.size(3)},
        layerConf().getKernelSize(),
        layerConf().getStride(),
        layerConf().getDilation());
  }

  private INDArray channelsFirst(INDArray images) {
    return layerConf().getCnn2dDataFormat() == CNN2DFormat.NCHW
        ? images
        : images.permute(0, 3, 1, 2);
  }

  private static INDArray byPosition(INDArray images) {
    return images.permute(0, 2, 3, 1).dup('c').reshape(-1, images.size(1));
  }
}
