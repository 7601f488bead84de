package org.ensgd.study.search;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.util.FastMath;

/**
 * Gaussian-process regression (Rasmussen and Williams 2006, chapters 2 and 5) of standardised
 * costs. The kernel is Matérn 5/2 with a length scale for each axis, plus noise. Two different
 * choices are one unit apart, and so are a value and its absence.
 */
final class GaussianProcess {
  /** Rprop is near the optimum after so many steps, and a closer fit proposes no better. */
  private static final int FIT_STEPS = 20;

  /** Keeps the covariance matrix positive definite when points coincide. */
  private static final double LEAST_NOISE = 1e-6;

  /** The mean and deviation of the cost at a point, without the noise. */
  record Belief(double mean, double deviation) {}

  /**
   * The kernel's parameters.
   *
   * @param relevances for each axis, one over its squared length scale
   * @param signal the variance of the function, as {@code noise} is that of one result
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Kernel(boolean[] isChoice, double[] relevances, double signal, double noise) {
    double squaredGap(int axis, double[] one, double[] other) {
      double gap = one[axis] - other[axis];
      if (Double.isNaN(gap)) {
        return Double.isNaN(one[axis]) == Double.isNaN(other[axis]) ? 0 : 1;
      }
      return isChoice[axis] && gap != 0 ? 1 : gap * gap;
    }

    /** Returns the scaled distance times the root of 5. */
    double distance(double[] one, double[] other) {
      double sum = 0;
      for (int axis = 0; axis < relevances.length; axis++) {
        sum += relevances[axis] * squaredGap(axis, one, other);
      }
      return Math.sqrt(5 * sum);
    }

    double covariance(double[] one, double[] other) {
      double distance = distance(one, other);
      return signal * (1 + distance + distance * distance / 3) * FastMath.exp(-distance);
    }
  }

  private final Kernel kernel;
  private final List<double[]> points;
  private final CholeskyDecomposition cholesky;
  private final double[][] upper;
  private final double[] weights;

  /** Conditions on results, at points as {@link Space#features} gives them. */
  GaussianProcess(Kernel kernel, List<double[]> points, double[] costs) {
    this.kernel = kernel;
    this.points = points;
    double[][] covariance = new double[costs.length][costs.length];
    for (int row = 0; row < costs.length; row++) {
      for (int column = 0; column < row; column++) {
        covariance[row][column] = kernel.covariance(points.get(row), points.get(column));
        covariance[column][row] = covariance[row][column];
      }
      covariance[row][row] = kernel.signal + kernel.noise;
    }
    cholesky = new CholeskyDecomposition(new Array2DRowRealMatrix(covariance, false));
    upper = cholesky.getLT().getData();
    weights = cholesky.getSolver().solve(new ArrayRealVector(costs)).toArray();
  }

  /**
   * Returns the kernel with the highest posterior density, found by Rprop on the logarithms of its
   * parameters. The priors are those of Optuna's GPSampler, which keep a fit to ten results sane.
   */
  static Kernel fit(boolean[] isChoice, List<double[]> points, double[] costs) {
    int axes = isChoice.length;
    double[] logs = new double[axes + 2];
    logs[axes + 1] = StrictMath.log(0.01);
    double[] steps = new double[logs.length];
    Arrays.fill(steps, 0.5);
    double[] before = new double[logs.length];
    for (int round = 0; round < FIT_STEPS; round++) {
      double[] slopes = new GaussianProcess(kernel(isChoice, logs), points, costs).slopes();
      for (int at = 0; at < logs.length; at++) {
        double value = StrictMath.exp(logs[at]);
        // A relevance r has the log prior -0.1 (r + 1 / r), the signal Gamma(2, 1), the noise
        // Gamma(1.1, 30).
        slopes[at] +=
            at < axes ? 0.1 / value - 0.1 * value : at == axes ? 1 - value : 0.1 - 30 * value;
        steps[at] = Math.min(1, steps[at] * (slopes[at] * before[at] < 0 ? 0.5 : 1.2));
        logs[at] += Math.signum(slopes[at]) * steps[at];
      }
      before = slopes;
    }
    return kernel(isChoice, logs);
  }

  private static Kernel kernel(boolean[] isChoice, double[] logs) {
    double[] values = Arrays.stream(logs).map(StrictMath::exp).toArray();
    int axes = isChoice.length;
    return new Kernel(
        isChoice, Arrays.copyOf(values, axes), values[axes], LEAST_NOISE + values[axes + 1]);
  }

  /**
   * Returns the log likelihood's slope in the logarithm of each relevance, the signal and the
   * noise.
   */
  double[] slopes() {
    int axes = kernel.relevances.length;
    double[][] inverse = cholesky.getSolver().getInverse().getData();
    double[] slopes = new double[axes + 2];
    for (int row = 0; row < weights.length; row++) {
      double[] one = points.get(row);
      for (int column = 0; column < row; column++) {
        double[] other = points.get(column);
        double distance = kernel.distance(one, other);
        double shared =
            (weights[row] * weights[column] - inverse[row][column])
                * kernel.signal
                * FastMath.exp(-distance);
        slopes[axes] += shared * (1 + distance + distance * distance / 3);
        for (int axis = 0; axis < axes; axis++) {
          slopes[axis] -=
              shared
                  * 5
                  / 6
                  * (1 + distance)
                  * kernel.relevances[axis]
                  * kernel.squaredGap(axis, one, other);
        }
      }
      double own = (weights[row] * weights[row] - inverse[row][row]) / 2;
      slopes[axes] += own * kernel.signal;
      slopes[axes + 1] += own * kernel.noise;
    }
    return slopes;
  }

  /** Returns the mean at one of the points that it is conditioned on, whose cost is given. */
  double denoised(int point, double cost) {
    return cost - kernel.noise * weights[point];
  }

  Belief at(double[] point) {
    double[] rest = new double[weights.length];
    double mean = 0;
    for (int at = 0; at < rest.length; at++) {
      rest[at] = kernel.covariance(point, points.get(at));
      mean += rest[at] * weights[at];
    }
    double variance = kernel.signal;
    // Forward substitution by columns, whose inner loop the JIT compiler vectorises.
    for (int column = 0; column < rest.length; column++) {
      double[] factors = upper[column];
      double solved = rest[column] / factors[column];
      variance -= solved * solved;
      for (int row = column + 1; row < rest.length; row++) {
        rest[row] -= factors[row] * solved;
      }
    }
    return new Belief(mean, Math.sqrt(Math.max(variance, LEAST_NOISE * LEAST_NOISE)));
  }
}
