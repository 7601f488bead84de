package org.ensgd.data.examples;

/** Labelled examples. Trials share them, so nobody writes to the arrays they return. */
public sealed interface Examples
    permits PixelExamples, FloatExamples, SparseExamples, MappedExamples, PickedExamples {
  Shape shape();

  Labels labels();

  /** Returns the same features with other labels. */
  Examples with(Labels labels);

  /** Writes what the network sees, in channel, row, column order, from {@code target[at]} on. */
  void copyFeatures(int example, float[] target, int at);

  /** Estimates the memory that the features take, on the heap or mapped. */
  long bytes();

  default int count() {
    return labels().classes().length;
  }

  /** Returns the example's class, from 0; 0 in a regression. */
  default int label(int example) {
    return labels().classes()[example];
  }

  /** Returns a regression's standardised label; 0 without targets. */
  default float target(int example) {
    float[] targets = labels().targets();
    return targets == null ? 0 : targets[example];
  }

  /** Returns how much the example counts in the loss and the metrics; 1 without weights. */
  default float weight(int example) {
    float[] weights = labels().weights();
    return weights == null ? 1 : weights[example];
  }

  /** Returns a number that the examples of one group share; -1 without groups. */
  default int group(int example) {
    int[] groups = labels().groups();
    return groups == null ? -1 : groups[example];
  }

  /** Says whether these are the examples of a regression. */
  default boolean hasTargets() {
    return labels().targets() != null;
  }

  /** Returns the same features with one target for each example. Keeps the array. */
  default Examples withTargets(float[] targets) {
    return with(new Labels(new int[count()], targets, labels().weights(), labels().groups()));
  }
}
