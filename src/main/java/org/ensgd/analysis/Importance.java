package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.apache.commons.math3.util.MathArrays;
import org.ensgd.study.EpochBudget;
import org.ensgd.study.Parameter;
import org.ensgd.study.TrialResult.Status;

/**
 * How much a setting matters in a ranking. A {@link Forest} learns the configurations' ranks, which
 * keep one trial at chance from deciding all, and the setting is then shuffled. A {@link FullGrid}
 * needs no forest.
 *
 * @param share the rise in the forest's squared error, over twice the variance of the ranks, which
 *     estimates the total Sobol index. The shares are scaled down if they add up to more than 1. It
 *     is 0 unless it is two standard errors above 0, and the forest needs the setting.
 * @param configurations how many the forest learnt from
 */
public record Importance(Ranking ranking, Parameter setting, double share, int configurations) {
  /** With fewer, a tree has nothing to learn from once some are left out. */
  private static final int LEAST_ROWS = 8;

  /** Idle settings were seen to reach 5%, so a share far above that needs no second forest. */
  private static final double DOUBTFUL_SHARE = 0.25;

  /** These bound the time, to about a second. */
  private static final int MOST_ROWS = 1000;

  private static final int MOST_LEVELS = 64;

  /**
   * Returns the settings that vary, the weightiest first; none if there is too little to go by.
   *
   * @param all the configurations of the folder, of which the pruned and diverged ones also teach
   */
  public static List<Importance> of(Ranking ranking, List<Configuration> all) {
    List<Configuration> rivals =
        new ArrayList<>(
            all.stream()
                .filter(
                    config ->
                        config.dataHash().equals(ranking.winner().dataHash())
                            && config.settings().monitor().equals(ranking.metric()))
                .filter(config -> config.count(Status.FAILED) < config.results().size())
                .toList());
    Random random = new Random(0);
    Collections.shuffle(rivals, random);
    List<Configuration> rows = rivals.subList(0, Math.min(MOST_ROWS, rivals.size()));
    List<Parameter> settings =
        rows.size() < LEAST_ROWS ? List.of() : Variation.among(rows).settings();
    if (settings.size() < 2) {
      return List.of();
    }
    double[] shares =
        FullGrid.shares(rows, settings).orElseGet(() -> byForest(rows, settings, random));
    return IntStream.range(0, shares.length)
        .mapToObj(at -> new Importance(ranking, settings.get(at), shares[at], rows.size()))
        .sorted(Comparator.comparingDouble(one -> -one.share))
        .toList();
  }

  private static double[] byForest(
      List<Configuration> rows, List<Parameter> settings, Random random) {
    double[] ranks = ranks(rows);
    double[] clear =
        rises(settings.stream().map(setting -> input(rows, setting, random)).toList(), ranks);
    double whole = Math.max(StatUtils.sum(clear), 2 * StatUtils.populationVariance(ranks));
    return Arrays.stream(clear).map(rise -> rise > 0 ? rise / whole : 0).toArray();
  }

  /**
   * Returns each input's rise in error, or 0. Where a search has closed in, the values that an idle
   * setting happens to have there tell a little about the rank, and shuffling them hurts. So, from
   * the weakest on, an input is dropped if a forest does as well without it (Guyon's recursive
   * feature elimination).
   */
  private static double[] rises(List<Forest.Input> inputs, double[] ranks) {
    Forest all = new Forest(inputs, ranks);
    List<Integer> kept =
        IntStream.range(0, inputs.size())
            .boxed()
            .filter(at -> isAboveZero(all.increases(at), 2))
            .toList();
    Forest forest =
        kept.size() == inputs.size()
            ? all
            : new Forest(kept.stream().map(inputs::get).toList(), ranks);
    double doubtful = DOUBTFUL_SHARE * 2 * StatUtils.populationVariance(ranks);
    for (Integer candidate :
        kept.stream()
            .filter(at -> StatUtils.mean(all.increases(at)) < doubtful)
            .sorted(Comparator.comparingDouble(at -> StatUtils.mean(all.increases(at))))
            .toList()) {
      List<Integer> others = ListUtils.removeAll(kept, List.of(candidate));
      Forest without = new Forest(others.stream().map(inputs::get).toList(), ranks);
      if (!isAboveZero(MathArrays.ebeSubtract(without.errors(), forest.errors()), 1)) {
        kept = others;
        forest = without;
      }
    }
    double[] rises = new double[inputs.size()];
    for (int at = 0; at < kept.size(); at++) {
      rises[kept.get(at)] = Math.max(0, StatUtils.mean(forest.increases(at)));
    }
    return rises;
  }

  private static boolean isAboveZero(double[] values, int standardErrors) {
    return StatUtils.mean(values)
        > standardErrors * Math.sqrt(StatUtils.variance(values) / values.length);
  }

  /**
   * Ranks by the mean cost, with a diverged trial as the worst. Under halving all are judged at the
   * first rung, since whether one was pruned also depends on when it was proposed.
   */
  private static double[] ranks(List<Configuration> rows) {
    int epochs =
        rows.stream()
            .flatMap(config -> config.results().stream())
            .filter(trial -> trial.status() == Status.PRUNED)
            .mapToInt(trial -> trial.epochs().size())
            .min()
            .orElse(EpochBudget.WHOLE.epochs());
    // Rounded, as equal ratios of counts can differ in their last bits.
    return new NaturalRanking()
        .rank(
            rows.stream()
                .mapToDouble(
                    config ->
                        (float)
                            config.results().stream()
                                .flatMapToDouble(trial -> trial.costAfter(epochs).stream())
                                .average()
                                .orElse(Contest.DIVERGED))
                .toArray());
  }

  /**
   * A row without the setting gets another row's value, so that its absence cannot stand in for the
   * cause of that.
   */
  private static Forest.Input input(List<Configuration> rows, Parameter setting, Random random) {
    List<Object> present =
        rows.stream().flatMap(config -> Stream.ofNullable(config.settings().get(setting))).toList();
    List<Object> levels = present.stream().distinct().sorted(setting::compare).toList();
    boolean ordered =
        levels.stream().allMatch(Number.class::isInstance) && !setting.has(Parameter.Trait.NOMINAL);
    int count = ordered ? Math.min(MOST_LEVELS, levels.size()) : levels.size();
    Map<Object, Integer> codes = new HashMap<>();
    levels.forEach(level -> codes.put(level, codes.size() * count / levels.size()));
    return new Forest.Input(
        rows.stream()
            .mapToInt(
                config ->
                    codes.getOrDefault(
                        Objects.requireNonNullElseGet(
                            config.settings().get(setting),
                            () -> present.get(random.nextInt(present.size()))),
                        0))
            .toArray(),
        count,
        ordered);
  }
}
