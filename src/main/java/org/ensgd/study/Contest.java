package org.ensgd.study;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * The candidates of one group, of which the validation cost picks one. That is the monitored score,
 * with the sign that makes lower better.
 *
 * @param <T> what stands for a trial
 */
public record Contest<T>(List<Candidate<T>> candidates) {
  /** The cost of a trial that diverged. */
  public static final double DIVERGED = Double.POSITIVE_INFINITY;

  // Errors are ratios of counts, so means that differ by a smaller share are equal but for
  // rounding.
  private static final double TIE = 1e-12;

  /**
   * One value of the chosen settings.
   *
   * @param name such as "sigma=0.02"
   * @param deciding the trials whose mean cost is compared
   * @param others the trials that run only if this candidate wins
   */
  public record Candidate<T>(String name, List<T> deciding, List<T> others) {
    /** Returns the mean cost of the deciding trials, once all have one. */
    public OptionalDouble cost(Function<T, OptionalDouble> validationCost) {
      double sum = 0;
      for (T trial : deciding) {
        OptionalDouble cost = validationCost.apply(trial);
        if (cost.isEmpty()) {
          return cost;
        }
        sum += cost.getAsDouble();
      }
      return OptionalDouble.of(sum / deciding.size());
    }
  }

  /**
   * Picks the lowest mean cost; of equal ones, the first listed. A candidate with a diverged trial
   * cannot win. While a deciding trial has no result nobody wins, because the winner must not
   * depend on which trials happened to fail.
   *
   * @param validationCost {@link #DIVERGED} for a diverged trial; empty if missing or failed
   */
  public Optional<Candidate<T>> winner(Function<T, OptionalDouble> validationCost) {
    Candidate<T> best = null;
    double lowest = DIVERGED;
    for (Candidate<T> candidate : candidates) {
      OptionalDouble cost = candidate.cost(validationCost);
      if (cost.isEmpty()) {
        return Optional.empty();
      }
      double mean = cost.getAsDouble();
      if (mean + TIE * Math.abs(mean) < lowest) {
        lowest = mean;
        best = candidate;
      }
    }
    return Optional.ofNullable(best);
  }
}
