package org.ensgd.engine.dl4j.layers;

import java.util.Collection;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.FeedForwardLayer;
import org.deeplearning4j.nn.conf.layers.LayerValidation;
import org.deeplearning4j.optimize.api.TrainingListener;
import org.nd4j.linalg.api.ndarray.INDArray;

/** What the ENSGD layers take over from the stock layer they wrap. */
final class StockLayers {
  private StockLayers() {}

  static double checkedSigma(double sigma) {
    if (!Double.isFinite(sigma) || sigma < 0) {
      throw new IllegalArgumentException("sigma must be a number of at least 0, not " + sigma);
    }
    return sigma;
  }

  static void copySettings(FeedForwardLayer stock, FeedForwardLayer target) {
    // Building a network fills in defaults, which must not reach the caller's layer.
    FeedForwardLayer source = (FeedForwardLayer) stock.clone();
    target.setLayerName(source.getLayerName());
    target.setIDropout(source.getIDropout());
    target.setConstraints(source.getConstraints());
    target.setActivationFn(source.getActivationFn());
    target.setWeightInitFn(source.getWeightInitFn());
    target.setBiasInit(source.getBiasInit());
    target.setGainInit(source.getGainInit());
    target.setRegularization(source.getRegularization());
    target.setRegularizationBias(source.getRegularizationBias());
    target.setIUpdater(source.getIUpdater());
    target.setBiasUpdater(source.getBiasUpdater());
    target.setWeightNoise(source.getWeightNoise());
    target.setGradientNormalization(source.getGradientNormalization());
    target.setGradientNormalizationThreshold(source.getGradientNormalizationThreshold());
    target.setNIn(source.getNIn());
    target.setNOut(source.getNOut());
    target.setTimeDistributedFormat(source.getTimeDistributedFormat());
  }

  /** Gives a running layer its place and parameters, as DL4J does for its own. */
  static Layer connect(
      Layer layer,
      NeuralNetConfiguration conf,
      Collection<TrainingListener> listeners,
      int index,
      INDArray parameters,
      boolean initialize) {
    FeedForwardLayer settings = (FeedForwardLayer) conf.getLayer();
    LayerValidation.assertNInNOutSet(
        settings.getClass().getSimpleName(),
        settings.getLayerName(),
        index,
        settings.getNIn(),
        settings.getNOut());
    layer.setListeners(listeners);
    layer.setIndex(index);
    layer.setParamsViewArray(parameters);
    layer.setParamTable(settings.initializer().init(conf, parameters, initialize));
    return layer;
  }
}
