package org.ensgd.analysis;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import org.ensgd.study.EpochBudget;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * The candidates among which {@code select} or a search picks one, by their mean validation cost. A
 * cost is the monitored score, with the sign that makes lower better.
 *
 * @param <T> what stands for a trial
 */
public record Contest<T>(List<Candidate<T>> candidates) {
  /** The cost of a trial that diverged. */
  public static final double DIVERGED = Double.POSITIVE_INFINITY;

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
    return order(validationCost).stream().findFirst();
  }

  /** Returns the candidates that could win, the best first; none while nobody wins. */
  public List<Candidate<T>> order(Function<T, OptionalDouble> validationCost) {
    IdentityHashMap<Candidate<T>, RankKey> keys = new IdentityHashMap<>();
    for (Candidate<T> candidate : candidates) {
      OptionalDouble cost = candidate.cost(validationCost);
      if (cost.isEmpty()) {
        return List.of();
      }
      if (cost.getAsDouble() < DIVERGED) {
        keys.put(candidate, new RankKey(0, false, cost.getAsDouble()));
      }
    }
    return RankKey.sorted(candidates.stream().filter(keys::containsKey).toList(), keys::get);
  }

  /**
   * Returns the candidates whose other trials are to run: the winner, and after each one of whose
   * other trials has diverged, the next best.
   */
  public List<Candidate<T>> toConfirm(
      Function<T, OptionalDouble> validationCost, Predicate<T> hasDiverged) {
    List<Candidate<T>> order = order(validationCost);
    long fallen =
        order.stream().takeWhile(one -> one.others().stream().anyMatch(hasDiverged)).count();
    return order.subList(0, Math.min(order.size(), (int) fallen + 1));
  }

  /**
   * Returns a trial's cost for {@code select}. A failed one has none, because a grid retries it.
   */
  public static OptionalDouble costOf(@Nullable TrialResult result) {
    return result == null || result.status() == TrialResult.Status.FAILED
        ? OptionalDouble.empty()
        : result.costAfter(EpochBudget.WHOLE.epochs());
  }
}
