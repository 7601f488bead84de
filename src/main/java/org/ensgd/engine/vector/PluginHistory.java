package org.ensgd.engine.vector;

import java.util.Arrays;
import org.ensgd.model.Parameterization;
import org.ensgd.model.TrainerState;

/** Hands a plugged-in {@link Parameterization} each layer in canonical order. */
final class PluginHistory implements GradientHistory {
  private final Setup setup;
  private final ParameterBuffers parameters;
  private final Parameterization plugin;

  private final int lastGradient;
  private final int[] slots;

  /** By layer index: a gradient or raw scales, and a copy of the history. */
  private final float[][] values;

  private final float[][][] histories;

  PluginHistory(Setup setup, ParameterBuffers parameters, Parameterization plugin) {
    this.setup = setup;
    this.parameters = parameters;
    this.plugin = plugin;

    lastGradient = parameters.reservePlane();
    slots = new int[plugin.historySlots()];
    Arrays.setAll(slots, slot -> parameters.reserveSavedPlane(TrainerState.history(slot)));
    values = new float[setup.spec.network().layers().size()][];
    histories = new float[values.length][][];
    for (ParameterMatrix matrix : parameters.weighted) {
      values[matrix.layer().index()] = new float[matrix.layer().parameterCount()];
      histories[matrix.layer().index()] = new float[slots.length][matrix.layer().parameterCount()];
    }
  }

  @Override
  public void observe(int position, int gradient, int count, long steps) {
    setup.arena.copy(lastGradient + position, gradient, count);
  }

  @Override
  public void finishStep(long steps) {
    float[] m = setup.arena.floats();
    for (ParameterMatrix matrix : parameters.weighted) {
      float[] gradient = values[matrix.layer().index()];
      matrix.read(m, lastGradient, gradient, 0);
      float[][] history = historyOf(matrix);
      plugin.observe(steps, gradient, history);
      for (int slot = 0; slot < slots.length; slot++) {
        matrix.write(m, slots[slot], history[slot], 0);
      }
    }
  }

  @Override
  public int rawScales(ParameterMatrix matrix, int spare, long steps) {
    float[] scales = values[matrix.layer().index()];
    Arrays.fill(scales, 0f);
    if (!plugin.rawScales(steps, historyOf(matrix), scales)) {
      return ISOTROPIC;
    }
    setup.arena.fill(spare + matrix.offset(), matrix.size(), 0f);
    matrix.write(setup.arena.floats(), spare, scales, 0);
    return spare;
  }

  private float[][] historyOf(ParameterMatrix matrix) {
    float[][] history = histories[matrix.layer().index()];
    for (int slot = 0; slot < slots.length; slot++) {
      matrix.read(setup.arena.floats(), slots[slot], history[slot], 0);
    }
    return history;
  }
}
