package org.ensgd.model;

/** All that decides what a step does to the weights, given its batch. */
public record TrainingSpec(
    Network network, Loss loss, Noise noise, Optimizer optimizer, int batchSize, long seed) {
  /** Describes a classifier with the plain cross-entropy. */
  public TrainingSpec(Network network, Noise noise, Optimizer optimizer, int batchSize, long seed) {
    this(network, Loss.CROSS_ENTROPY, noise, optimizer, batchSize, seed);
  }
}
