package org.ensgd.engine.dl4j;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.nn.conf.layers.ActivationLayer;
import org.deeplearning4j.nn.conf.layers.BaseLayer;
import org.ensgd.engine.dl4j.noise.NoisyLayer;
import org.ensgd.engine.dl4j.noise.UnitNoise;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.NoiseDraws;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainingSpec;
import org.nd4j.linalg.activations.IActivation;

/**
 * Puts one draw's noise into a DL4J network: ε into the ENSGD layers, and into the others really
 * perturbed weights. The maps are by layer position.
 */
final class Perturbation implements AutoCloseable {
  private final Network network;
  private final Noise noise;
  private final TrainingSpec spec;
  private final Model target;

  /** Lacks the layers that are isotropic in this step. */
  private final Map<Integer, float[]> deviations = new HashMap<>();

  private final Map<Integer, UnitNoise.Variances> variances = new HashMap<>();
  private final Map<Integer, float[]> normals = new HashMap<>();
  private final Map<Integer, float[]> dropout = new HashMap<>();

  Perturbation(TrainingSpec spec, Model target) {
    this.spec = spec;
    network = spec.network();
    noise = spec.noise().effective();
    this.target = target;
  }

  /** DL4J has one kernel for a whole minibatch, so private kernels need minibatches of one. */
  boolean needsSingleExamples() {
    return network.layers().stream().anyMatch(this::hasPrivateKernels);
  }

  void startStep(Deviations source, long steps) {
    deviations.clear();
    for (PlacedLayer layer : network.layers()) {
      float[] diagonal = isPerturbed(layer) ? source.of(layer, steps) : null;
      if (diagonal != null) {
        deviations.put(layer.index(), diagonal);
        if (hasUnitNoise(layer)) {
          storeVariances(layer, diagonal);
        }
      }
    }
  }

  void startDraw(NoiseDraws draws, int examples) {
    for (PlacedLayer layer : network.layers()) {
      if (hasUnitNoise(layer)) {
        normals.put(layer.index(), draws.forOutputs(layer.index(), layer.output(), examples));
      } else if (hasPrivateKernels(layer)) {
        normals.put(layer.index(), draws.forParametersPerExample(layer, examples));
      } else if (isPerturbed(layer)) {
        normals.put(layer.index(), draws.forParameters(layer));
      }
      if (spec.dropoutAfter(layer) > 0) {
        dropout.put(
            layer.index(),
            draws.forDropout(layer.index(), layer.output(), examples, spec.dropoutAfter(layer)));
      }
    }
    // Smaller normals stand in for a smaller σ, which the layers cannot change.
    float share = (float) spec.schedule().sigmaShare(draws.step());
    for (float[] drawn : normals.values()) {
      for (int i = 0; i < drawn.length; i++) {
        drawn[i] *= share;
      }
    }
  }

  /** Readies the network for {@code count} examples of the batch, from the {@code first} on. */
  void apply(float[] clean, int first, int count) {
    float[] parameters = clean.clone();
    normals.forEach(
        (index, drawn) -> {
          PlacedLayer layer = network.layers().get(index);
          float[] diagonal = deviations.get(index);
          if (hasUnitNoise(layer)) {
            int units = layer.output().size();
            float[] rows = Arrays.copyOfRange(drawn, first * units, (first + count) * units);
            UnitNoise unitNoise = ((NoisyLayer) Dl4jNetworks.layer(target, layer)).noise();
            unitNoise.prescribe(rows, diagonal == null ? null : variances.get(index));
            return;
          }
          int from = hasPrivateKernels(layer) ? first * layer.parameterCount() : 0;
          for (int i = 0; i < layer.parameterCount(); i++) {
            float deviation = diagonal == null ? (float) noise.sigma() : diagonal[i];
            parameters[layer.offset() + i] += deviation * drawn[from + i];
          }
        });
    dropout.forEach(
        (index, factors) -> {
          PlacedLayer layer = network.layers().get(index);
          int size = layer.output().size();
          Object settings = Dl4jNetworks.layer(target, layer).conf().getLayer();
          IActivation function =
              settings instanceof ActivationLayer alone
                  ? alone.getActivationFn()
                  : ((BaseLayer) settings).getActivationFn();
          ((Dropped) function)
              .prescribe(Arrays.copyOfRange(factors, first * size, (first + count) * size));
        });
    Dl4jNetworks.setParameters(target, network, parameters);
  }

  @Override
  public void close() {
    for (UnitNoise.Variances layer : variances.values()) {
      layer.weights().close();
      layer.biases().close();
    }
  }

  private void storeVariances(PlacedLayer layer, float[] diagonal) {
    UnitNoise.Variances stored =
        variances.computeIfAbsent(
            layer.index(),
            index ->
                new UnitNoise.Variances(
                    NativeFloats.allocate('f', layer.fanIn(), layer.units()),
                    NativeFloats.allocate('c', layer.units()),
                    noise.varianceFloor()));
    NativeFloats.write(diagonal, 0, stored.weights());
    NativeFloats.write(diagonal, layer.weightCount(), stored.biases());
    stored.weights().muli(stored.weights());
    stored.biases().muli(stored.biases());
  }

  private boolean isPerturbed(PlacedLayer layer) {
    return layer.layer().noise(noise) != LayerNoise.NONE;
  }

  private boolean hasUnitNoise(PlacedLayer layer) {
    return layer.layer().noise(noise) == LayerNoise.OUTPUTS;
  }

  private boolean hasPrivateKernels(PlacedLayer layer) {
    return layer.layer().noise(noise) == LayerNoise.OWN_WEIGHTS;
  }
}
