package org.ensgd.engine.dl4j.layers;

import java.util.Collection;
import java.util.Objects;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.ConvolutionLayer;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.ensgd.engine.dl4j.noise.NoisyConvolution;
import org.ensgd.engine.dl4j.noise.UnitNoise;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * A 2D convolution in which every output value sees its own Gaussian perturbation of the weights in
 * training: {@code conv_noise: per_position}. It has the parameters of the stock layer, in the same
 * order.
 *
 * <pre>{@code
 * new EnsgdConvolutionLayer(new ConvolutionLayer.Builder(5, 5).nOut(16).build(), 0.02, 42)
 * }</pre>
 */
public final class EnsgdConvolutionLayer extends ConvolutionLayer {
  private static final long serialVersionUID = 1L;

  /** The deviation of each weight and bias. */
  @JsonProperty private double sigma;

  /** Fixes the noise. */
  @JsonProperty private long seed;

  /** Whether the gradient flows through the scale of the noise. */
  @JsonProperty private boolean scaleGradient;

  /** For reading JSON. */
  private EnsgdConvolutionLayer() {}

  /**
   * Adds ENSGD to a layer. The gradient flows through the scale of the noise, as it does through a
   * weight that is really perturbed.
   *
   * @param layer gives every other setting
   * @param sigma the deviation of each weight and bias, at least 0
   * @param seed fixes the noise
   */
  public EnsgdConvolutionLayer(ConvolutionLayer layer, double sigma, long seed) {
    this(layer, sigma, seed, true);
  }

  /**
   * Adds ENSGD to a layer.
   *
   * @param layer gives every other setting
   * @param sigma the deviation of each weight and bias, at least 0
   * @param seed fixes the noise
   * @param scaleGradient false to treat √(‖x‖² + 1) as a constant in the backward pass
   */
  public EnsgdConvolutionLayer(
      ConvolutionLayer layer, double sigma, long seed, boolean scaleGradient) {
    if (layer.getClass() != ConvolutionLayer.class) {
      throw new IllegalArgumentException(
          "only a plain ConvolutionLayer can be wrapped, not a "
              + layer.getClass().getSimpleName());
    }
    StockLayers.copySettings(layer, this);
    setHasBias(layer.hasBias());
    setKernelSize(layer.getKernelSize().clone());
    setStride(layer.getStride().clone());
    setPadding(layer.getPadding().clone());
    setDilation(layer.getDilation().clone());
    setConvolutionMode(layer.getConvolutionMode());
    setCnn2dDataFormat(layer.getCnn2dDataFormat());
    this.sigma = StockLayers.checkedSigma(sigma);
    this.seed = seed;
    this.scaleGradient = scaleGradient;
  }

  @Override
  public Layer instantiate(
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialize,
      DataType dataType) {
    UnitNoise noise = new UnitNoise(sigma, seed, scaleGradient, hasBias());
    return StockLayers.connect(
        new NoisyConvolution(conf, dataType, noise),
        conf,
        listeners,
        index,
        parameters,
        initialize);
  }

  @Override
  protected boolean canEqual(Object other) {
    return other instanceof EnsgdConvolutionLayer;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof EnsgdConvolutionLayer that
        && super.equals(that)
        && Double.compare(sigma, that.sigma) == 0
        && seed == that.seed
        && scaleGradient == that.scaleGradient;
  }

  @Override
  public int hashCode() {
    return Objects.hash(super.hashCode(), sigma, seed, scaleGradient);
  }

  @Override
  public String toString() {
    return "EnsgdConvolutionLayer(sigma=%s, seed=%s, scaleGradient=%s, super=%s)"
        .formatted(sigma, seed, scaleGradient, super.toString());
  }
}
