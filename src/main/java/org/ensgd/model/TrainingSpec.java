package org.ensgd.model;

/** All that decides what a step does to the weights, given its batch. */
public record TrainingSpec(
    Network network,
    Loss loss,
    Noise noise,
    Optimizer optimizer,
    Schedule schedule,
    Regularizers regularizers,
    int batchSize,
    long seed) {
  public TrainingSpec(
      Network network, Loss loss, Noise noise, Optimizer optimizer, int batchSize, long seed) {
    this(network, loss, noise, optimizer, Schedule.CONSTANT, Regularizers.NONE, batchSize, seed);
  }

  /** Describes a classifier with the plain cross-entropy. */
  public TrainingSpec(Network network, Noise noise, Optimizer optimizer, int batchSize, long seed) {
    this(network, Loss.CROSS_ENTROPY, noise, optimizer, batchSize, seed);
  }

  /** Returns the rate at which a layer's outputs are dropped, after its activation. */
  public double dropoutAfter(PlacedLayer placed) {
    if (placed.layer() instanceof Layer.Dropout dropout) {
      return dropout.rate();
    }
    boolean hidden = placed.layer() instanceof Layer.Dense && !placed.equals(network.outputLayer());
    return hidden ? regularizers.dropout() : 0;
  }
}
