package org.ensgd.model;

import java.util.List;

/**
 * A named array of a layer.
 *
 * <p>A tensor that is not trained is a running average of a statistic of the batches. In a gradient
 * it holds its own value minus that statistic, and each step moves it {@link #RUNNING_RATE} of the
 * way.
 *
 * @param centre the middle of the range that its first values are drawn from
 * @param bound half the width of that range
 */
public record Tensor(String name, int length, boolean trained, float centre, float bound) {
  public static final double RUNNING_RATE = 0.1;

  static List<Tensor> weightsAndBiases(int units, int fanIn) {
    float bound = (float) (1 / Math.sqrt(fanIn));
    return List.of(
        new Tensor("weights", Math.multiplyExact(units, fanIn), true, 0, bound),
        new Tensor("biases", units, true, 0, bound));
  }

  static Tensor trained(String name, int length, float start) {
    return new Tensor(name, length, true, start, 0);
  }

  static Tensor running(String name, int length, float start) {
    return new Tensor(name, length, false, start, 0);
  }
}
