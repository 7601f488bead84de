package org.ensgd.model;

/**
 * How the learning rate and σ change over a trial. Steps count from 0.
 *
 * @param steps how many the trial takes unless it stops early
 */
public record Schedule(Rate rate, long warmupSteps, Fading fading, long steps) {
  public static final Schedule CONSTANT = new Schedule(Rate.CONSTANT, 0, Fading.CONSTANT, 1);

  /** How the learning rate falls after its warm-up. */
  public enum Rate {
    CONSTANT,
    COSINE,
    LINEAR,
    /** Four waves from 0 up and down again, each twice as long as the last (RealMLP's coslog4). */
    COSLOG
  }

  /** How σ falls. */
  public enum Fading {
    CONSTANT,
    LINEAR
  }

  /** Returns the share of the learning rate that a step uses. No step has none. */
  public double rateShare(long step) {
    if (step < warmupSteps) {
      return (step + 1.0) / warmupSteps;
    }
    double progress = Math.min(1, (double) (step - warmupSteps) / Math.max(1, steps - warmupSteps));
    return switch (rate) {
      case CONSTANT -> 1;
      case COSINE -> (1 + StrictMath.cos(Math.PI * progress)) / 2;
      case LINEAR -> 1 - progress;
      case COSLOG -> {
        double middle = progress + 0.5 / Math.max(1, steps - warmupSteps);
        yield (1 - StrictMath.cos(2 * Math.PI * StrictMath.log1p(15 * middle) / StrictMath.log(2)))
            / 2;
      }
    };
  }

  /** Returns the share of σ that a step uses. */
  public double sigmaShare(long step) {
    return fading == Fading.CONSTANT ? 1 : Math.max(0, 1 - (double) step / Math.max(1, steps - 1));
  }
}
