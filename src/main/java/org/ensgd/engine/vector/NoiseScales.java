package org.ensgd.engine.vector;

import java.util.Arrays;
import org.ensgd.model.Layer;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Noise;
import org.ensgd.model.Parameterizations;
import org.jspecify.annotations.Nullable;

/** Each parameter's amount of noise in the coming step. Nothing else in the engine reads σ. */
final class NoiseScales {
  /**
   * The plane of variances where noise is drawn for outputs, and of deviations where it is drawn
   * for weights. Isotropic ENSGD in dense layers alone needs none.
   */
  final int plane;

  private final Setup setup;
  private final PlaneSums sums;
  private final @Nullable GradientHistory history;
  private final ParameterMatrix[] perturbed;
  private double sigma;

  NoiseScales(Setup setup, ParameterBuffers parameters) {
    this.setup = setup;
    sigma = setup.noise.sigma();
    sums = new PlaneSums(setup, parameters);
    history = historyFor(setup, parameters, sums);
    perturbed =
        Arrays.stream(parameters.weighted).filter(this::readsPlane).toArray(ParameterMatrix[]::new);
    plane = perturbed.length > 0 ? parameters.reservePlane() : 0;
    setup.atStart(0, () -> Arrays.stream(perturbed).forEach(this::writeIsotropic));
  }

  private static @Nullable GradientHistory historyFor(
      Setup setup, ParameterBuffers parameters, PlaneSums sums) {
    String name = setup.noise.parameterization();
    return switch (name) {
      case Parameterizations.ISOTROPIC -> null;
      case Parameterizations.MOVING ->
          setup.noise.normalization() == Noise.Normalization.AUTHORS
              ? new TensorVarianceHistory(setup, parameters, sums)
              : new VarianceHistory(setup, parameters);
      case Parameterizations.SQGRAD -> new SquareHistory(setup, parameters, sums, false);
      case Parameterizations.INVSQGRAD -> new SquareHistory(setup, parameters, sums, true);
      default -> new PluginHistory(setup, parameters, Parameterizations.plugin(name).orElseThrow());
    };
  }

  /** Returns the deviation of isotropic noise. */
  float sigma() {
    return (float) sigma;
  }

  /** Returns whether all of a tensor's parameters get the same amount. */
  boolean isUniform() {
    return history == null || history.isUniform();
  }

  /** Returns whether {@link #observe} must see every gradient. */
  boolean observes() {
    return history != null;
  }

  void observe(int position, int gradient, int count, long steps) {
    if (history != null) {
      history.observe(position, gradient, count, steps);
    }
  }

  void finishStep(long steps) {
    if (history != null) {
      history.finishStep(steps);
    }
  }

  /** Brings the plane up to date with the schedule and the history after this many steps. */
  void refresh(long steps) {
    double before = sigma;
    sigma = setup.noise.sigma() * setup.spec.schedule().sigmaShare(steps);
    if (history == null) {
      for (int i = 0; i < perturbed.length && sigma != before; i++) {
        writeIsotropic(perturbed[i]);
      }
      return;
    }
    history.beginRefresh();
    boolean authors = setup.noise.normalization() == Noise.Normalization.AUTHORS;
    for (ParameterMatrix matrix : perturbed) {
      int raw = steps == 0 ? GradientHistory.ISOTROPIC : history.rawScales(matrix, plane, steps);
      if (authors && steps == 0) {
        setup.arena.fill(plane + matrix.offset(), matrix.size(), 0f);
      } else if (raw == GradientHistory.ISOTROPIC) {
        writeIsotropic(matrix);
      } else if (authors) {
        scaleVariances(matrix, raw, 0, matrix.rows() - 1);
        scaleVariances(matrix, raw, matrix.rows() - 1, matrix.rows());
      } else {
        scaleDeviations(matrix, raw, history.literalDivisor());
      }
    }
  }

  /** Gives the deviation σ·r / mean(r), or σ·r / {@code literalDivisor}. */
  private void scaleDeviations(ParameterMatrix matrix, int raw, double literalDivisor) {
    boolean literal = setup.noise.normalization() == Noise.Normalization.LITERAL;
    double divisor = literal ? literalDivisor : sums.mean(matrix, raw, 0, matrix.rows());
    if (divisor < Parameterizations.SMALLEST_MEAN) {
      writeIsotropic(matrix);
      return;
    }
    int at = plane + matrix.offset();
    setup
        .kernels
        .elementwise()
        .scale(at, raw + matrix.offset(), (float) (sigma / divisor), matrix.size());
    if (holdsVariances(matrix)) {
      setup.kernels.elementwise().multiply(at, at, at, matrix.size());
    }
  }

  /** Gives the tensor in these rows the variance σ²·r / mean(r). */
  private void scaleVariances(ParameterMatrix matrix, int raw, int from, int to) {
    double divisor = isUniform() ? 1 : sums.mean(matrix, raw, from, to);
    int at = matrix.offset() + from * matrix.stride();
    int count = (to - from) * matrix.stride();
    if (divisor < Parameterizations.SMALLEST_MEAN) {
      setup.arena.fill(plane + at, count, sigma() * sigma());
    } else {
      setup
          .kernels
          .elementwise()
          .scale(plane + at, raw + at, (float) (sigma * sigma / divisor), count);
    }
    if (!holdsVariances(matrix)) {
      setup.kernels.elementwise().root(plane + at, plane + at, 0f, 0f, count);
    }
  }

  private void writeIsotropic(ParameterMatrix matrix) {
    float value = holdsVariances(matrix) ? sigma() * sigma() : sigma();
    setup.arena.fill(plane + matrix.offset(), matrix.size(), value);
  }

  private boolean holdsVariances(ParameterMatrix matrix) {
    return matrix.layer().layer().noise(setup.noise) == LayerNoise.OUTPUTS;
  }

  private boolean readsPlane(ParameterMatrix matrix) {
    Layer layer = matrix.layer().layer();
    boolean sigmaIsEnough =
        setup.noise.isIsotropic() && layer instanceof Layer.Dense && holdsVariances(matrix);
    return layer.noise(setup.noise) != LayerNoise.NONE && !sigmaIsEnough;
  }
}
