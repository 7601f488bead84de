package org.ensgd.engine.dl4j;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ensgd.model.Network;
import org.ensgd.model.Noise;
import org.ensgd.model.Parameterization;
import org.ensgd.model.Parameterizations;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainerState;
import org.jspecify.annotations.Nullable;

/** Turns the past gradients into the deviation of each parameter's noise. */
final class Deviations {
  private final Noise noise;
  private final @Nullable Parameterization rule;
  private final List<PlacedLayer> layers;
  private final int parameterCount;
  private final int slots;

  /** [layer][slot][parameter]. */
  private final float[][][] history;

  Deviations(Network network, Noise noise) {
    this.noise = noise;
    rule = rule(noise);
    slots = rule == null ? 0 : rule.historySlots();
    layers = network.layers().stream().filter(PlacedLayer::hasWeights).toList();
    parameterCount = network.parameterCount();
    history = new float[network.layers().size()][][];
    layers.forEach(layer -> history[layer.index()] = new float[slots][layer.parameterCount()]);
  }

  static int historySlots(Noise noise) {
    Parameterization rule = rule(noise);
    return rule == null ? 0 : rule.historySlots();
  }

  /** Returns whether the rule keeps Adam's second moment, which sees the weight decay. */
  boolean followsAdam() {
    return rule instanceof BuiltInRule.SecondMoment;
  }

  /** Takes in a canonical gradient; {@code steps} includes its own step. */
  void observe(long steps, float[] gradient) {
    if (rule == null) {
      return;
    }
    for (PlacedLayer layer : layers) {
      int end = layer.offset() + layer.parameterCount();
      rule.observe(
          steps, Arrays.copyOfRange(gradient, layer.offset(), end), history[layer.index()]);
      if (rule instanceof BuiltInRule.TensorMoving) {
        BuiltInRule.TensorMoving.average(steps, history[layer.index()], layer.weightCount());
      }
    }
  }

  /** Returns the layer's deviations after this many steps, or null if they all equal σ. */
  float @Nullable [] of(PlacedLayer layer, long steps) {
    boolean authors = noise.normalization() == Noise.Normalization.AUTHORS;
    if (rule == null || (steps == 0 && !authors)) {
      return null;
    }
    float[] scales = new float[layer.parameterCount()];
    if (steps == 0) {
      return scales;
    }
    if (!rule.rawScales(steps, history[layer.index()], scales)) {
      return null;
    }
    if (authors) {
      scaleVariances(scales, 0, layer.weightCount());
      scaleVariances(scales, layer.weightCount(), scales.length);
      return scales;
    }
    boolean literal = noise.normalization() == Noise.Normalization.LITERAL;
    double divisor = literal ? literalDivisor() : BuiltInRule.mean(scales);
    if (divisor < Parameterizations.SMALLEST_MEAN) {
      return null;
    }
    for (int i = 0; i < scales.length; i++) {
      scales[i] = (float) (noise.sigma() * scales[i] / divisor);
    }
    return scales;
  }

  /** Turns one tensor's raw scales r into the roots of σ²·r / mean(r). */
  private void scaleVariances(float[] scales, int from, int to) {
    double mean =
        rule instanceof BuiltInRule.TensorMoving
            ? 1
            : BuiltInRule.mean(Arrays.copyOfRange(scales, from, to));
    for (int i = from; i < to; i++) {
      scales[i] =
          (float)
              (noise.sigma()
                  * (mean < Parameterizations.SMALLEST_MEAN ? 1 : Math.sqrt(scales[i] / mean)));
    }
  }

  void saveTo(Map<String, float[]> arrays) {
    for (int slot = 0; slot < slots; slot++) {
      float[] flat = new float[parameterCount];
      for (PlacedLayer layer : layers) {
        float[] part = history[layer.index()][slot];
        System.arraycopy(part, 0, flat, layer.offset(), part.length);
      }
      arrays.put(TrainerState.history(slot), flat);
    }
  }

  void restore(TrainerState state) {
    for (int slot = 0; slot < slots; slot++) {
      float[] flat = state.array(TrainerState.history(slot), parameterCount);
      for (PlacedLayer layer : layers) {
        float[] part = history[layer.index()][slot];
        System.arraycopy(flat, layer.offset(), part, 0, part.length);
      }
    }
  }

  private double literalDivisor() {
    if (!(rule instanceof BuiltInRule.SquaredGradient squared)) {
      return 1;
    }
    double total = 0;
    for (PlacedLayer layer : layers) {
      total += BuiltInRule.mean(history[layer.index()][0]) * layer.parameterCount();
    }
    return squared.inverse() ? 1 / total : total;
  }

  private static @Nullable Parameterization rule(Noise noise) {
    boolean authors = noise.normalization() == Noise.Normalization.AUTHORS;
    String name = noise.parameterization();
    return switch (name) {
      case Parameterizations.MOVING ->
          authors ? new BuiltInRule.TensorMoving() : new BuiltInRule.Moving();
      case Parameterizations.SQGRAD, Parameterizations.INVSQGRAD -> {
        boolean inverse = name.equals(Parameterizations.INVSQGRAD);
        yield authors
            ? new BuiltInRule.SecondMoment(inverse)
            : new BuiltInRule.SquaredGradient(inverse);
      }
      default -> Parameterizations.plugin(name).orElse(null);
    };
  }
}
