package org.ensgd.model;

import java.util.List;

/** What training minimises, as a mean over the examples of a batch. */
public sealed interface Loss {
  Loss CROSS_ENTROPY = new CrossEntropy(List.of());

  /**
   * The cross-entropy of the outputs' softmax.
   *
   * @param classWeights the factor of each class's examples; empty to count all alike
   * @param smoothing the share of each label that is spread evenly over all classes
   */
  record CrossEntropy(List<Double> classWeights, double smoothing) implements Loss {
    public CrossEntropy(List<Double> classWeights) {
      this(classWeights, 0);
    }

    public double weightOf(int label) {
      return classWeights.isEmpty() ? 1 : classWeights.get(label);
    }
  }

  /** The squared distance of the one output from the example's target. */
  record SquaredError() implements Loss {}
}
