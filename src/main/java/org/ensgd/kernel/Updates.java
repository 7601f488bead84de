package org.ensgd.kernel;

/**
 * Optimizers and gradient statistics. The moments of rare words and dead units decay towards
 * denormals, so values far too small to move a weight are set to 0.
 */
public interface Updates {
  float SMALLEST_GRADIENT = 1e-17f;
  float SMALLEST_MEAN = 1e-30f;
  float SMALLEST_SQUARE = 1e-35f;

  /** How many gradients {@link #trackVariance} looks at. */
  int WINDOW = 5;

  /** One step of Adam, as PyTorch defines it. */
  void adam(StepRule rule, int weights, int gradient, int mean, int square, int count);

  /** As {@link #adam} where the gradient is zero, for a rule that adds no decay to it. */
  void adamWithoutGradient(StepRule rule, int weights, int mean, int square, int count);

  /** One step of plain gradient descent. */
  void descend(StepRule rule, int weights, int gradient, int count);

  /** One step of gradient descent with momentum. */
  void descendWithMomentum(StepRule rule, int weights, int gradient, int velocity, int count);

  /** average += share·((gradient + decay·weights)² − average). */
  void trackSquare(int average, int gradient, int weights, float decay, float share, int count);

  /** average += share·(variance − average), of {@link #WINDOW} gradients {@code stride} apart. */
  void trackVariance(int average, int gradients, int stride, float share, int count);

  /** target = Σ (gradient − their mean)², over {@code slots} gradients {@code stride} apart. */
  void scatter(int target, int gradients, int stride, int slots, int count);
}
