package org.ensgd.data.examples;

import org.ensgd.data.Target;

/** Labelled examples. Trials share them, so nobody writes to the arrays they return. */
public sealed interface Examples
    permits PixelExamples, FloatExamples, SparseExamples, MappedExamples {
  Shape shape();

  int count();

  /** Returns the example's class, from 0; 0 in a regression. */
  int label(int example);

  /** Returns a regression's label, standardised as {@link Target} says; 0 without targets. */
  float target(int example);

  /** Returns how much the example counts in the loss and the metrics; 1 without weights. */
  default float weight(int example) {
    return 1;
  }

  /** Returns a number that the examples of one group share; -1 without groups. */
  default int group(int example) {
    return -1;
  }

  /** Says whether these are the examples of a regression. */
  boolean hasTargets();

  /** Returns the same features with one target for each example. Keeps the array. */
  Examples withTargets(float[] targets);

  /** Writes what the network sees, in channel, row, column order, from {@code target[at]} on. */
  void copyFeatures(int example, float[] target, int at);
}
