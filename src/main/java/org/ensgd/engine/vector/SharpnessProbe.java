package org.ensgd.engine.vector;

import org.ensgd.kernel.Elementwise;

/**
 * Sharpness-aware minimization (Foret, Kleiner, Mobahi and Neyshabur, 2021): the step's gradient is
 * taken again, with the same draws, a distance ρ uphill. Running values follow the first pass.
 */
final class SharpnessProbe {
  private final Setup setup;
  private final ParameterBuffers parameters;
  private final PlaneSums sums;
  private final int weights;

  /** In trained rows the squared gradient and then the move; in running rows the first gradient. */
  private final int scratch;

  SharpnessProbe(Setup setup, ParameterBuffers parameters) {
    this.setup = setup;
    this.parameters = parameters;
    sums = new PlaneSums(setup, parameters);
    weights = parameters.reservePlane();
    scratch = parameters.reservePlane();
  }

  /** Moves the weights along the gradient in the plane. */
  void climb() {
    Elementwise elementwise = setup.kernels.elementwise();
    setup.arena.copy(weights, parameters.values, parameters.planeSize);
    elementwise.multiply(scratch, parameters.gradient, parameters.gradient, parameters.planeSize);
    double squares = 0;
    for (ParameterMatrix matrix : parameters.matrices) {
      squares += sums.sum(matrix, scratch, 0, matrix.trainedRows());
    }
    float factor = (float) (setup.spec.regularizers().samRho() / (Math.sqrt(squares) + 1e-12));
    for (ParameterMatrix matrix : parameters.matrices) {
      int at = matrix.offset();
      int trained = matrix.trainedRows() * matrix.stride();
      elementwise.scale(scratch + at, parameters.gradient + at, factor, trained);
      elementwise.add(parameters.values + at, scratch + at, trained);
      copyRunning(matrix, scratch, parameters.gradient);
    }
  }

  /** Returns to the weights before {@link #climb}. */
  void descend() {
    setup.arena.copy(parameters.values, weights, parameters.planeSize);
    for (ParameterMatrix matrix : parameters.matrices) {
      copyRunning(matrix, parameters.gradient, scratch);
    }
  }

  private void copyRunning(ParameterMatrix matrix, int target, int source) {
    int at = matrix.offset() + matrix.trainedRows() * matrix.stride();
    setup.arena.copy(target + at, source + at, matrix.offset() + matrix.size() - at);
  }
}
