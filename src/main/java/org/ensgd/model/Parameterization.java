package org.ensgd.model;

/**
 * A rule that scales each parameter's noise from its past gradients. This is supported API: list an
 * implementation in {@code META-INF/services/org.ensgd.model.Parameterization} and name it in the
 * {@code parameterization} setting.
 *
 * <p>A parameter with raw scale r gets the deviation σ·r / mean(r), the mean taken over its layer,
 * or σ·r under {@code normalization: literal}. Under {@code authors} its variance is σ²·r /
 * mean(r), with weights and biases averaged apart. An implementation keeps no state of its own: all
 * of it goes in {@code history}, which checkpoints save. Results are stored under the name, so a
 * changed rule needs a new name.
 */
public interface Parameterization {
  /**
   * Names the rule.
   *
   * @return lower-case letters, digits and underscores
   */
  String name();

  /**
   * Sizes the history.
   *
   * @return how many floats are kept for each parameter
   */
  int historySlots();

  /**
   * Takes in one layer's gradient after a step.
   *
   * @param steps the steps taken, this one included
   * @param gradient the loss gradient of the layer's weights, then of its biases
   * @param history [slot][parameter], zero at first; update it in place
   */
  void observe(long steps, float[] gradient, float[][] history);

  /**
   * Gives one layer's raw scales for the next step. It is first called after one step.
   *
   * @param steps the steps taken
   * @param history as {@link #observe} left it; do not change it
   * @param scales receives a finite value of at least 0 for each parameter
   * @return false to keep the noise isotropic, while there is too little history
   */
  boolean rawScales(long steps, float[][] history, float[] scales);
}
