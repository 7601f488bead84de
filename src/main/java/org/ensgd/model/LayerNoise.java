package org.ensgd.model;

/** The forms that noise takes in a layer with weights. docs/method.md has the formulas. */
public enum LayerNoise {
  NONE,
  /** One perturbation of the weights for the whole batch: the paper's Algorithm 1. */
  SHARED_WEIGHTS,
  /** One perturbation of the weights for each example. */
  OWN_WEIGHTS,
  /** A draw for each output value, as wide as the weights' noise would make it: Algorithm 2. */
  OUTPUTS
}
