package org.ensgd.engine.vector;

/** What a parameterization remembers of past gradients, and the raw scales that follow from it. */
interface GradientHistory {
  /** Stands for raw scales that are all equal. */
  int ISOTROPIC = -1;

  /** Takes in {@code count} gradients for the parameters from {@code position} within a plane. */
  void observe(int position, int gradient, int count, long steps);

  /** Called once the whole gradient has been observed. */
  default void finishStep(long steps) {}

  /** Called before the layers' raw scales are asked for. */
  default void beginRefresh() {}

  /** Returns the plane with a layer's raw scales, which may be {@code spare}, or ISOTROPIC. */
  int rawScales(ParameterMatrix matrix, int spare, long steps);

  /** Returns what {@code normalization: literal} divides the latest raw scales by. */
  default double literalDivisor() {
    return 1;
  }

  /** Returns whether a tensor's raw scales are all one multiple of σ², to be taken as it is. */
  default boolean isUniform() {
    return false;
  }
}
