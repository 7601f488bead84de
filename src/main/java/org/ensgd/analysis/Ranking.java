package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/**
 * The configurations with the same data and monitored metric, in the order of their {@link
 * RankKey}. Test scores play no part.
 */
public final class Ranking {
  private final String data;
  private final Metric metric;
  private final List<Configuration> configs;
  private final IdentityHashMap<Configuration, RankKey> keys = new IdentityHashMap<>();
  private final Variation variation;

  /** Takes configurations that each have a trial that is done, in the order that breaks ties. */
  Ranking(String data, List<Configuration> rivals, Predicate<Configuration> passedOver) {
    this.data = data;
    this.metric = rivals.get(0).settings().monitor();
    this.variation = Variation.among(rivals);
    RepeatEffects effects =
        new RepeatEffects(rivals.stream().filter(passedOver.negate()).toList(), metric);
    for (Configuration rival : rivals) {
      double diverged = rival.count(Status.DIVERGED);
      boolean lost = passedOver.test(rival);
      keys.put(
          rival,
          new RankKey(
              diverged / (diverged + rival.count(Status.DONE)),
              lost,
              lost ? rival.cost(metric) : effects.cost(rival)));
    }
    this.configs = RankKey.sorted(rivals, this::rankKey);
  }

  /** Names the data for people. */
  public String data() {
    return data;
  }

  public Metric metric() {
    return metric;
  }

  /** Returns at least one configuration, the best first. */
  public List<Configuration> configurations() {
    return configs;
  }

  public Configuration winner() {
    return configs.get(0);
  }

  /** Returns the winner's first seed that is done. */
  public TrialResult best() {
    return winner().done().get(0);
  }

  /**
   * Returns whether a search or a selection preferred another, and ran no further seeds of this.
   */
  public boolean isPassedOver(Configuration config) {
    return rankKey(config).passedOver();
  }

  /** Returns the metrics that the objective wants better, the ranking's own first. */
  public List<Metric> goals() {
    return winner().settings().goals();
  }

  /**
   * Returns the Pareto front of the mean validation scores, in the ranking's order; with one goal,
   * nothing. A configuration with a diverged trial or without some goal's score is not on it.
   */
  public List<Configuration> front() {
    List<Metric> goals = goals();
    if (goals.size() < 2) {
      return List.of();
    }
    return Pareto.front(
        configs.stream()
            .filter(config -> rankKey(config).diverged() == 0)
            .filter(config -> goals.stream().allMatch(goal -> Double.isFinite(config.cost(goal))))
            .toList(),
        config -> goals.stream().mapToDouble(config::cost).toArray());
  }

  /** Names what the configurations are ranked by. */
  public String score() {
    return winner().settings().monitorWords();
  }

  /** Returns the settings in which the configurations differ. */
  public Variation variation() {
    return variation;
  }

  /** Returns the settings in which a configuration differs from its rivals. */
  public String label(Configuration config) {
    return variation.brief(config);
  }

  /** Names the winner and its trial, and says how sure its lead is. */
  public List<String> sentences() {
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "Best: %s, with a mean %s of %s. Its trial is %s."
            .formatted(label(winner()), score(), mean(winner()), best().id()));
    sentences.addAll(caveats());
    return sentences;
  }

  /** Says how sure the winner's lead is, and why a better mean did not win. */
  public List<String> caveats() {
    List<String> sentences = new ArrayList<>();
    RankKey first = rankKey(winner());
    if (first.diverged() > 0) {
      sentences.add(
          "Every configuration has diverged trials; this one has the fewest, %s."
              .formatted(divergence(winner())));
    }
    if (configs.size() > 1
        && rankKey(configs.get(1)).diverged() == first.diverged()
        && isPassedOver(configs.get(1)) == first.passedOver()) {
      sentences.add(lead(configs.get(1)));
    }
    Configuration lowest =
        RankKey.sorted(configs, config -> new RankKey(0, false, config.cost(metric))).get(0);
    if (!lowest.equals(winner())) {
      String why =
          rankKey(lowest).diverged() > first.diverged()
              ? divergence(lowest) + " diverged"
              : isPassedOver(lowest)
                  ? "the sweep chose on fewer trials and did not confirm it"
                  : "it is behind on the seeds and folds that both have";
      sentences.add(
          "%s has a better mean, %s, but %s."
              .formatted(variation.brief(lowest), mean(lowest), why));
    }
    return sentences;
  }

  private String lead(Configuration second) {
    long tied = configs.stream().filter(config -> rankKey(config).ties(rankKey(winner()))).count();
    if (tied > 1) {
      return "It is a tie: %s configurations have that score.".formatted(tied);
    }
    Double p = PairedTest.ofValidation(winner(), second, metric).p();
    if (p == null) {
      return "Its lead over the second may be noise; more seeds would tell.";
    }
    if (p >= PairedTest.LEVEL) {
      return "Its lead over the second is within noise (%s).".formatted(PairedTest.spell(p));
    }
    return "Its lead over the second is beyond noise on these validation rows (%s)."
        .formatted(PairedTest.spell(p));
  }

  private RankKey rankKey(Configuration config) {
    return Objects.requireNonNull(keys.get(config));
  }

  private String mean(Configuration config) {
    return metric.format(Objects.requireNonNull(config.validation(metric).mean()));
  }

  static String divergence(Configuration config) {
    int diverged = config.count(Status.DIVERGED);
    return "%s of its %s trials".formatted(diverged, diverged + config.count(Status.DONE));
  }
}
