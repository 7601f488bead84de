package org.ensgd.engine.vector;

import org.ensgd.model.Noise;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Parameterizations;
import org.ensgd.model.TrainerState;

/**
 * The mean squared gradient v, behind {@code sqgrad} and {@code invsqgrad}: the mean over all
 * steps, or under {@code normalization: authors} Adam's second moment, whatever the optimizer.
 */
final class SquareHistory implements GradientHistory {
  private final Setup setup;
  private final ParameterBuffers parameters;
  private final PlaneSums sums;
  private final boolean inverse;
  private final boolean authors;
  private final int squares;
  private double networkSum;
  private float floor;

  SquareHistory(Setup setup, ParameterBuffers parameters, PlaneSums sums, boolean inverse) {
    this.setup = setup;
    this.parameters = parameters;
    this.sums = sums;
    this.inverse = inverse;
    authors = setup.noise.normalization() == Noise.Normalization.AUTHORS;
    squares = parameters.reserveSavedPlane(TrainerState.history(0));
  }

  @Override
  public void observe(int position, int gradient, int count, long steps) {
    float decay = authors ? (float) setup.spec.optimizer().gradientDecay() : 0;
    float share = (float) (authors ? 1 - Optimizer.ADAM_BETA2 : 1.0 / steps);
    setup
        .kernels
        .updates()
        .trackSquare(
            squares + position, gradient, parameters.values + position, decay, share, count);
  }

  @Override
  public void beginRefresh() {
    networkSum = 0;
    if (setup.noise.normalization() == Noise.Normalization.LITERAL) {
      for (ParameterMatrix matrix : parameters.weighted) {
        networkSum += sums.sum(matrix, squares, 0, matrix.rows());
      }
    }
  }

  @Override
  public int rawScales(ParameterMatrix matrix, int spare, long steps) {
    if (!inverse) {
      return squares;
    }
    if (authors) {
      floor = (float) Parameterizations.AUTHORS_INVSQGRAD_EPSILON;
    } else {
      double mean = sums.mean(matrix, squares, 0, matrix.rows());
      if (mean < Parameterizations.SMALLEST_MEAN) {
        return ISOTROPIC;
      }
      floor = (float) (Parameterizations.INVSQGRAD_FLOOR * mean);
    }
    // floor / v lies in (0, 1], where 1 / v could overflow a sum.
    int at = matrix.offset();
    setup
        .kernels
        .elementwise()
        .invert(spare + at, squares + at, authors ? floor : 0, floor, matrix.size());
    return spare;
  }

  @Override
  public double literalDivisor() {
    return inverse ? floor / networkSum : networkSum;
  }
}
