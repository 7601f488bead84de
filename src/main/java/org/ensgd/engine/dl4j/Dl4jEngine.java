package org.ensgd.engine.dl4j;

import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.Augmentation;
import org.ensgd.model.Engine;
import org.ensgd.model.Layer;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Regularizers;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;

/** Trains a DL4J network that holds the ENSGD layers. Only {@link #open} loads ND4J. */
public final class Dl4jEngine implements Engine {
  /** The most values that one array can hold on its way between Java and ND4J. */
  private static final long LARGEST_ARRAY = Integer.MAX_VALUE / Float.BYTES;

  /** About what ND4J and OpenBLAS take before the first array. */
  private static final long LIBRARY_BYTES = 300L << 20;

  /** Weights, gradients, Adam's moments and the deviations, on the heap and off it. */
  private static final int COPIES_OF_PARAMETERS = 13;

  /** Values, gradients and temporaries, in workspaces that DL4J sizes generously. */
  private static final int COPIES_OF_ACTIVATIONS = 8;

  @Override
  public int numericsVersion() {
    return 1;
  }

  @Override
  public void check(TrainingSpec spec, Examples train) {
    NativeLibraries.require("engine dl4j", "engine vector");
    lackedLayer(spec.network())
        .ifPresent(
            layer -> {
              throw new BadInputException(
                  "engine dl4j has no layer " + layer + "; use engine vector");
            });
    Regularizers regularizers = spec.regularizers();
    if (regularizers.samRho() > 0 || regularizers.augmentation() != Augmentation.NONE) {
      throw new BadInputException(
          "engine dl4j has no "
              + (regularizers.samRho() > 0 ? "sam_rho" : "augment")
              + ", as DL4J has none; use engine vector");
    }
    if (spec.network().parameterCount() > LARGEST_ARRAY) {
      throw new BadInputException(
          "engine dl4j takes a model of at most %s parameters, and this one has %s; use smaller layers"
              .formatted(LARGEST_ARRAY, spec.network().parameterCount()));
    }
    for (PlacedLayer layer : spec.network().layers()) {
      if (layer.layer() instanceof Layer.BatchNorm
          && spec.noise().effective().convNoise() == Noise.ConvNoise.PER_EXAMPLE) {
        throw new BadInputException(
            "engine dl4j runs conv_noise per_example one example at a time, which batchnorm cannot follow; use engine vector");
      }
      long largestBatch = LARGEST_ARRAY / valuesPerExample(layer);
      if (batchRows(spec, train) > largestBatch) {
        throw new BadInputException(
            ("engine dl4j cannot hold a batch_size of %s in layer %s of the model;"
                    + " use a batch_size of at most %s, or engine vector")
                .formatted(spec.batchSize(), layer.index() + 1, largestBatch));
      }
    }
  }

  @Override
  public long memoryBytes(TrainingSpec spec, Examples train, int threads) {
    int copies = COPIES_OF_PARAMETERS + Deviations.historySlots(spec.noise().effective());
    long perExample =
        spec.network().layers().stream().mapToLong(Dl4jEngine::valuesPerExample).sum();
    long values =
        (long) copies * spec.network().parameterCount()
            + COPIES_OF_ACTIVATIONS * perExample * batchRows(spec, train);
    return LIBRARY_BYTES + values * Float.BYTES;
  }

  /** Uses one thread whatever is offered, because OpenBLAS rounds differently on several. */
  @Override
  public Trainer open(TrainingSpec spec, Examples train, int threads) {
    Nd4jRuntime.enterWithOneThread();
    return new Dl4jTrainer(spec, train);
  }

  /** Returns the name of the network's first layer that DL4J has no twin of. */
  public static Optional<String> lackedLayer(Network network) {
    return network.layers().stream()
        .map(PlacedLayer::layer)
        .filter(layer -> layer instanceof Layer.Embed || layer instanceof Layer.Scale)
        .map(layer -> StringUtils.substringBefore(layer.spell(), ' '))
        .findFirst();
  }

  private static int batchRows(TrainingSpec spec, Examples train) {
    return Math.min(spec.batchSize(), train.count());
  }

  /** Sizes the layer's largest array. DL4J unrolls every patch of a convolution's input. */
  private static long valuesPerExample(PlacedLayer layer) {
    long positions = (long) layer.output().height() * layer.output().width();
    long patches = layer.layer() instanceof Layer.Conv ? positions * layer.fanIn() : 0;
    return Math.max(patches, Math.max(layer.input().size(), layer.output().size()));
  }
}
