package org.ensgd.engine.vector;

import org.ensgd.model.Parameterizations;
import org.ensgd.model.TrainerState;

/** The authors' {@code moving}: the last few gradients, and one average e for each tensor. */
final class TensorVarianceHistory implements GradientHistory {
  private static final int WINDOW = Parameterizations.MOVING_WINDOW;

  private final Setup setup;
  private final ParameterBuffers parameters;
  private final PlaneSums sums;

  /** A ring of consecutive planes. */
  private final int gradients;

  private final int scatter;

  /** By layer position: e of the weights, then of the biases. */
  private final float[] averages;

  TensorVarianceHistory(Setup setup, ParameterBuffers parameters, PlaneSums sums) {
    this.setup = setup;
    this.parameters = parameters;
    this.sums = sums;
    gradients = parameters.reserveHistory(WINDOW);
    scatter = parameters.reservePlane();
    averages =
        parameters.savedArray(
            TrainerState.history(WINDOW), 2 * setup.spec.network().layers().size());
  }

  @Override
  public void observe(int position, int gradient, int count, long steps) {
    int ring = gradients + position;
    setup.arena.copy(ring + (int) ((steps - 1) % WINDOW) * parameters.planeSize, gradient, count);
    setup
        .kernels
        .updates()
        .scatter(
            scatter + position, ring, parameters.planeSize, (int) Math.min(steps, WINDOW), count);
  }

  @Override
  public void finishStep(long steps) {
    // One gradient has no scatter, so any divisor will do.
    long divisor = Math.max(1, Math.min(steps, WINDOW) - 1);
    for (ParameterMatrix matrix : parameters.weighted) {
      int biases = matrix.rows() - 1;
      track(2 * matrix.layer().index(), sums.mean(matrix, scatter, 0, biases) / divisor);
      track(
          2 * matrix.layer().index() + 1, sums.mean(matrix, scatter, biases, biases + 1) / divisor);
    }
  }

  @Override
  public int rawScales(ParameterMatrix matrix, int spare, long steps) {
    int tensor = 2 * matrix.layer().index();
    setup.arena.fill(spare + matrix.offset(), matrix.size(), scale(tensor));
    setup.arena.fill(spare + matrix.biasOffset(), matrix.stride(), scale(tensor + 1));
    return spare;
  }

  @Override
  public boolean isUniform() {
    return true;
  }

  private void track(int tensor, double variance) {
    double kept = Parameterizations.AUTHORS_MOVING_DECAY;
    averages[tensor] = (float) (kept * averages[tensor] + (1 - kept) * variance);
  }

  private float scale(int tensor) {
    return (float) Parameterizations.authorsMovingScale(averages[tensor]);
  }
}
