package org.ensgd.objective.network;

import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Noise;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainingSpec;

/**
 * A rough count of an epoch's cost, in multiply-adds. It orders trials and weighs them against each
 * other; seconds always come from a measurement.
 */
final class Work {
  private static final int PASSES_PER_STEP = 3;
  private static final int UPDATE_PER_PARAMETER = 16;
  private static final int PER_GAUSSIAN = 25;
  private static final int DL4J_SLOWDOWN = 30;
  private static final int ROWS_SAMPLED = 100;

  private Work() {}

  static double ofEpoch(String engine, TrainingSpec spec, PreparedData data) {
    Noise noise = spec.noise();
    boolean diagonal = !noise.isIsotropic();
    double perStep = spec.network().parameterCount() * (diagonal ? 3.0 : 1) * UPDATE_PER_PARAMETER;
    double perExample = 0;
    double forward = 0;
    int draws = 1;
    for (PlacedLayer layer : spec.network().layers()) {
      double products = products(layer, data.train());
      LayerNoise kind = layer.layer().noise(noise);
      if (kind == LayerNoise.SHARED_WEIGHTS || kind == LayerNoise.OWN_WEIGHTS) {
        draws = noise.samples();
        perStep += (double) draws * layer.parameterCount() * PER_GAUSSIAN;
      } else if (kind == LayerNoise.OUTPUTS && layer.layer().needsImage()) {
        draws = noise.samples();
      }
      perExample +=
          PASSES_PER_STEP * products * draws * (kind == LayerNoise.OUTPUTS && diagonal ? 2 : 1);
      if (kind == LayerNoise.OUTPUTS) {
        // The draws share the first noisy dense layer's products, and differ from here on.
        draws = noise.samples();
        perExample += (double) draws * layer.output().size() * PER_GAUSSIAN;
      }
      forward += products;
    }
    double examples = data.train().count();
    double work =
        examples * perExample
            + Math.ceil(examples / spec.batchSize()) * perStep
            + ((double) data.validation().count() + data.test().count()) * forward;
    return engine.equals("dl4j") ? work * DL4J_SLOWDOWN : work;
  }

  private static double products(PlacedLayer layer, Examples train) {
    if (layer.index() == 0 && train instanceof SparseExamples sparse) {
      int rows = Math.min(ROWS_SAMPLED, sparse.count());
      double used = 0;
      for (int row = 0; row < rows; row++) {
        used += sparse.indices(row).length;
      }
      return used / rows * layer.units();
    }
    return (double) layer.weightCount() * layer.output().height() * layer.output().width();
  }
}
