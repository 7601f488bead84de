package org.ensgd.engine.vector;

import org.ensgd.model.Parameterizations;
import org.ensgd.model.TrainerState;

/** The last few gradients and the moving average of their variance, behind {@code moving}. */
final class VarianceHistory implements GradientHistory {
  private static final int WINDOW = Parameterizations.MOVING_WINDOW;

  private final Setup setup;

  private final int planeSize;

  /** A ring of consecutive planes. */
  private final int gradients;

  private final int average;

  VarianceHistory(Setup setup, ParameterBuffers parameters) {
    this.setup = setup;

    planeSize = parameters.planeSize;
    gradients = parameters.reserveHistory(WINDOW);
    average = parameters.reserveSavedPlane(TrainerState.history(WINDOW));
  }

  @Override
  public void observe(int position, int gradient, int count, long steps) {
    int slot = (int) ((steps - 1) % WINDOW);
    setup.arena.copy(gradients + slot * planeSize + position, gradient, count);
    if (steps >= WINDOW) {
      float share = steps == WINDOW ? 1f : (float) (1 - Parameterizations.MOVING_DECAY);
      setup
          .kernels
          .updates()
          .trackVariance(average + position, gradients + position, planeSize, share, count);
    }
  }

  @Override
  public int rawScales(ParameterMatrix matrix, int spare, long steps) {
    return steps >= WINDOW ? average : ISOTROPIC;
  }
}
