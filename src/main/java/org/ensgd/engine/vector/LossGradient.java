package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.model.Loss;

/** The loss of one draw, and its gradient at the network's outputs. */
final class LossGradient {
  /** A product of softmax sums, each at most the class count, stays finite below this. */
  private static final double LARGEST_PRODUCT = 1e280;

  private final Setup setup;
  private final Tiles outputs;
  private final int weights;
  private final int largest;
  private final int sums;

  LossGradient(Setup setup, Tiles outputs) {
    this.setup = setup;
    this.outputs = outputs;
    weights = setup.arena.reserve(1, setup.width);
    largest = setup.arena.reserve(1, setup.width);
    sums = setup.arena.reserve(1, setup.width);
  }

  /** Overwrites the gradient of the step's mean loss, and returns this draw's summed loss. */
  double compute() {
    double share = 1.0 / setup.batch.count() / setup.noise.samples();
    return setup.spec.loss() instanceof Loss.CrossEntropy entropy
        ? crossEntropy(entropy, share)
        : squaredError(share);
  }

  private double crossEntropy(Loss.CrossEntropy entropy, double share) {
    float[] m = setup.arena.floats();
    int count = setup.batch.count();
    for (int lane = 0; lane < setup.width; lane++) {
      m[weights + lane] = lane < count ? (float) (share * weight(entropy, lane)) : 0;
    }
    int classes = outputs.layout().size();
    for (int tile = 0; tile < setup.tiles(); tile++) {
      int at = tile * GROUP;
      setup
          .kernels
          .transcendentals()
          .softmax(
              outputs.gradient(tile),
              outputs.values(tile),
              weights + at,
              largest + at,
              sums + at,
              classes,
              GROUP);
    }
    double loss = 0;
    // One logarithm of a product stands for many: the only repeatable one is slow.
    double product = 1;
    for (int lane = 0; lane < count; lane++) {
      int target = outputs.at(lane, setup.batch.label(lane));
      m[outputs.gradient + target] -= (float) (1 - entropy.smoothing()) * m[weights + lane];
      double margin = m[largest + lane] - (1 - entropy.smoothing()) * m[outputs.values + target];
      if (entropy.smoothing() > 0) {
        margin -= smooth(lane, entropy.smoothing() / classes);
      }
      double weight = weight(entropy, lane);
      if (weight != 1) {
        loss += weight * (margin + StrictMath.log(m[sums + lane]));
        continue;
      }
      loss += margin;
      product *= m[sums + lane];
      if (product > LARGEST_PRODUCT) {
        loss += StrictMath.log(product);
        product = 1;
      }
    }
    return loss + StrictMath.log(product);
  }

  private double weight(Loss.CrossEntropy entropy, int lane) {
    return entropy.weightOf(setup.batch.label(lane)) * setup.batch.weight(lane);
  }

  /** Gives every class this share of the label, and returns the logits' sum times the share. */
  private double smooth(int lane, double share) {
    float[] m = setup.arena.floats();
    float part = (float) share * m[weights + lane];
    double sum = 0;
    for (int at = outputs.at(lane, 0), end = at + outputs.tileSize(); at < end; at += GROUP) {
      m[outputs.gradient + at] -= part;
      sum += m[outputs.values + at];
    }
    return share * sum;
  }

  private double squaredError(double share) {
    float[] m = setup.arena.floats();
    double loss = 0;
    for (int lane = 0; lane < setup.width; lane++) {
      int at = outputs.at(lane, 0);
      double error =
          lane < setup.batch.count()
              ? (double) m[outputs.values + at] - setup.batch.target(lane)
              : 0;
      double weighted = error * setup.batch.weight(lane);
      m[outputs.gradient + at] = (float) (2 * weighted * share);
      loss += weighted * error;
    }
    return loss;
  }
}
