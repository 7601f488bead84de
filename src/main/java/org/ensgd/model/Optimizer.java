package org.ensgd.model;

import java.util.List;
import org.ensgd.kernel.StepRule;
import org.ensgd.kernel.Updates;

/** The update rule. Weight decay is added to the gradient, as in PyTorch. */
public record Optimizer(Kind kind, double learningRate, double weightDecay) {
  public static final double ADAM_BETA1 = 0.9;
  public static final double ADAM_BETA2 = 0.999;
  public static final double ADAM_EPSILON = 1e-8;

  /** The rules. Each names the arrays that it keeps, and moves a run of weights. */
  public enum Kind {
    ADAM {
      @Override
      public List<String> moments() {
        return List.of(TrainerState.ADAM_MEAN, TrainerState.ADAM_SQUARE);
      }

      @Override
      public void update(
          Updates kernels,
          StepRule rule,
          int weights,
          int gradient,
          int moments,
          int stride,
          int count) {
        kernels.adam(rule, weights, gradient, moments, moments + stride, count);
      }
    },
    SGD {
      @Override
      public List<String> moments() {
        return List.of();
      }

      @Override
      public void update(
          Updates kernels,
          StepRule rule,
          int weights,
          int gradient,
          int moments,
          int stride,
          int count) {
        kernels.descend(rule, weights, gradient, count);
      }
    };

    /** Names the arrays, of one float for each parameter, that a checkpoint must hold. */
    public abstract List<String> moments();

    /** Takes a step. The arrays of {@link #moments} lie {@code stride} apart. */
    public abstract void update(
        Updates kernels,
        StepRule rule,
        int weights,
        int gradient,
        int moments,
        int stride,
        int count);
  }
}
