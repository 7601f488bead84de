package org.ensgd.kernel;

/** The optimizer's constants for the current step. It is reused, so steps allocate nothing. */
public final class StepRule {
  final float beta1;
  final float beta2;
  final float gain1;
  final float gain2;
  final float epsilon;
  final float decay;
  float rate;

  /** The share of each weight that decoupled decay leaves. */
  float kept;

  /** The learning rate with the mean's bias correction. */
  float adamRate;

  /** The square's bias correction, as a factor of its root. */
  float rootFactor;

  private final double learningRate;
  private final double decoupledDecay;
  private final double exactBeta1;
  private final double exactBeta2;

  /**
   * {@code decay} is added to the gradient. {@code beta1} is also the momentum of plain descent.
   */
  public StepRule(
      double learningRate,
      double decay,
      double decoupledDecay,
      double beta1,
      double beta2,
      double epsilon) {
    this.learningRate = learningRate;
    this.decoupledDecay = decoupledDecay;
    this.exactBeta1 = beta1;
    this.exactBeta2 = beta2;
    this.rate = (float) learningRate;
    this.decay = (float) decay;
    this.beta1 = (float) beta1;
    this.beta2 = (float) beta2;
    this.gain1 = (float) (1 - beta1);
    this.gain2 = (float) (1 - beta2);
    this.epsilon = (float) epsilon;
  }

  /** Readies the step with this number, from 1, which uses a share of the learning rate. */
  public void moveTo(long step, double share) {
    rate = (float) (learningRate * share);
    kept = (float) (1 - learningRate * share * decoupledDecay);
    adamRate = (float) (learningRate * share / (1 - power(exactBeta1, step)));
    rootFactor = (float) (1 / Math.sqrt(1 - power(exactBeta2, step)));
  }

  /** Math.pow may differ between JVMs, and StrictMath.pow allocates. */
  private static double power(double base, long exponent) {
    double result = 1;
    double square = base;
    for (long bits = exponent; bits > 0; bits >>= 1) {
      result *= (bits & 1) == 1 ? square : 1;
      square *= square;
    }
    return result;
  }
}
