package org.ensgd.model;

/**
 * How training perturbs the weights. The formulas are in docs/method.md.
 *
 * @param samples the draws that each step averages over
 * @param parameterization a name that {@link Parameterizations} knows
 * @param scaleGradient whether the gradient flows through ENSGD's noise scale
 */
public record Noise(
    Method method,
    double sigma,
    int samples,
    String parameterization,
    Normalization normalization,
    ConvNoise convNoise,
    boolean scaleGradient) {

  public static final Noise NONE =
      new Noise(
          Method.NONE, 0, 1, Parameterizations.ISOTROPIC, Normalization.MEAN, ConvNoise.NONE, true);

  /** Added to a unit's variance under diagonal ENSGD, so that its root can be divided by. */
  public static final float VARIANCE_EPSILON = 1e-30f;

  /** The noise in dense layers. */
  public enum Method {
    NONE,
    NSGD,
    ENSGD
  }

  /** How raw scales become deviations. Only under {@code AUTHORS} do they scale variances. */
  public enum Normalization {
    MEAN,
    LITERAL,
    AUTHORS
  }

  /** The noise in convolutions, under either noisy method. */
  public enum ConvNoise {
    NONE,
    SHARED,
    PER_EXAMPLE,
    PER_POSITION
  }

  /** Returns {@link #NONE} if nothing is perturbed: averaging equal draws would round. */
  public Noise effective() {
    return method == Method.NONE || sigma == 0 ? NONE : this;
  }

  public boolean isIsotropic() {
    return parameterization.equals(Parameterizations.ISOTROPIC);
  }

  /** Returns the least variance of an output's noise. Where it binds, it passes no gradient. */
  public float varianceFloor() {
    return normalization == Normalization.AUTHORS ? 1e-12f : 0;
  }
}
