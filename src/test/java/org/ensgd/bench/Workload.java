package org.ensgd.bench;

import java.util.List;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainingSpec;

/** A network on a training set, with the paper's optimizer. PyTorch knows it by its name. */
record Workload(String name, PreparedData data, List<Layer> hidden, int batch) {
  static Noise perPosition(String parameterization) {
    return perPosition(parameterization, 1);
  }

  static Noise perPosition(String parameterization, int samples) {
    return new Noise(
        Noise.Method.ENSGD,
        0.02,
        samples,
        parameterization,
        Noise.Normalization.AUTHORS,
        Noise.ConvNoise.PER_POSITION,
        true);
  }

  static Noise ensgd(int samples, String parameterization, Noise.ConvNoise conv) {
    return new Noise(
        Noise.Method.ENSGD, 0.02, samples, parameterization, Noise.Normalization.MEAN, conv, true);
  }

  static Noise ensgd(int samples) {
    return ensgd(samples, "isotropic", Noise.ConvNoise.NONE);
  }

  Examples train() {
    return data.train();
  }

  TrainingSpec spec(Noise noise) {
    Network network = Network.of(data.shape(), hidden, data.classes());
    return new TrainingSpec(network, noise, new Optimizer(Optimizer.Kind.ADAM, 5e-4, 0), batch, 0);
  }

  int stepsPerEpoch() {
    return (train().count() + batch - 1) / batch;
  }

  /** Counts an epoch's multiply-adds as a dense implementation does them, zeros included. */
  double multiplyAddsPerEpoch() {
    double total = 0;
    for (PlacedLayer layer : spec(Noise.NONE).network().layers()) {
      double forward = (double) layer.output().size() * layer.fanIn();
      total += forward * (layer.index() == 0 ? 2 : 3);
    }
    return total * train().count();
  }
}
