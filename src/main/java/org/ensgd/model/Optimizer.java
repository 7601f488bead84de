package org.ensgd.model;

import java.util.List;
import org.ensgd.kernel.StepRule;
import org.ensgd.kernel.Updates;

/** The update rule, as PyTorch defines it. Only {@code SGD} takes a momentum. */
public record Optimizer(
    Kind kind, double learningRate, double weightDecay, double momentum, double beta2) {
  public static final double ADAM_BETA1 = 0.9;
  public static final double ADAM_BETA2 = 0.999;
  public static final double ADAM_EPSILON = 1e-8;

  private static final String VELOCITY = "velocity";

  /** The rules. */
  public enum Kind {
    ADAM,
    /** Adam whose weight decay shrinks the weights, and is not added to the gradient. */
    ADAMW,
    SGD
  }

  public Optimizer(Kind kind, double learningRate, double weightDecay, double momentum) {
    this(kind, learningRate, weightDecay, momentum, ADAM_BETA2);
  }

  public Optimizer(Kind kind, double learningRate, double weightDecay) {
    this(kind, learningRate, weightDecay, 0);
  }

  /** Returns the multiple of the weights that is added to their gradient. */
  public double gradientDecay() {
    return kind == Kind.ADAMW ? 0 : weightDecay;
  }

  /** Names the arrays, of one float for each parameter, that a checkpoint must hold. */
  public List<String> moments() {
    return switch (kind) {
      case ADAM, ADAMW -> List.of(TrainerState.ADAM_MEAN, TrainerState.ADAM_SQUARE);
      case SGD -> momentum == 0 ? List.of() : List.of(VELOCITY);
    };
  }

  /** Returns the rule for one layer. A decoupled decay keeps its pace at any rate factor. */
  public StepRule ruleFor(Layer layer) {
    double factor = kind == Kind.SGD ? 1 : layer.rateFactor();
    return new StepRule(
        learningRate * factor,
        gradientDecay(),
        (weightDecay - gradientDecay()) / factor,
        kind == Kind.SGD ? momentum : ADAM_BETA1,
        beta2,
        ADAM_EPSILON);
  }

  /** Returns whether {@link #updateWithoutGradient} may stand in where the gradient is zero. */
  public boolean updatesWithoutGradient() {
    return kind != Kind.SGD && gradientDecay() == 0;
  }

  /** Gives the bits of {@link #update} for a gradient of zeros, with less to compute. */
  public void updateWithoutGradient(
      Updates kernels, StepRule rule, int weights, int moments, int stride, int count) {
    kernels.adamWithoutGradient(rule, weights, moments, moments + stride, count);
  }

  /** Moves a run of weights. The arrays of {@link #moments} lie {@code stride} apart. */
  public void update(
      Updates kernels,
      StepRule rule,
      int weights,
      int gradient,
      int moments,
      int stride,
      int count) {
    switch (kind) {
      case ADAM, ADAMW -> kernels.adam(rule, weights, gradient, moments, moments + stride, count);
      case SGD -> {
        if (momentum == 0) {
          kernels.descend(rule, weights, gradient, count);
        } else {
          kernels.descendWithMomentum(rule, weights, gradient, moments, count);
        }
      }
    }
  }
}
