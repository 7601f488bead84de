package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.TestBlocks;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.ensgd.study.TrialSchema;
import org.jspecify.annotations.Nullable;

/**
 * The trials that differ only in their seed and fold: one row of the summary.
 *
 * @param results at least one, by rising seed and fold
 */
public record Configuration(List<TrialResult> results) {

  private static final String VALIDATION_SHARE = "validation_fraction";

  private static final Comparator<Trial> BY_CONFIGURATION =
      Comparator.comparing(Trial::settings, Configuration::compare)
          .thenComparing(Trial::pooledDataHash)
          .thenComparingInt(Trial::numericsVersion);

  /** The order of the tables: by settings, then by seed and fold. */
  public static final Comparator<TrialResult> ORDER =
      Comparator.comparing(TrialResult::trial, BY_CONFIGURATION)
          .thenComparingLong(result -> result.settings().seed())
          .thenComparingInt(result -> result.settings().fold())
          .thenComparing(TrialResult::id);

  /** Groups results. Those on other data or from other arithmetic are never averaged together. */
  public static List<Configuration> of(Collection<TrialResult> results) {
    List<TrialResult> sorted = results.stream().sorted(ORDER).toList();
    List<Configuration> configs = new ArrayList<>();
    int from = 0;
    for (int next = 1; next <= sorted.size(); next++) {
      if (next == sorted.size()
          || BY_CONFIGURATION.compare(sorted.get(from).trial(), sorted.get(next).trial()) != 0) {
        configs.add(new Configuration(sorted.subList(from, next)));
        from = next;
      }
    }
    return configs;
  }

  /** Returns the trial with the lowest seed, which stands for all in everything else. */
  public Trial first() {
    return results.get(0).trial();
  }

  public String dataHash() {
    return first().pooledDataHash();
  }

  public Parameters settings() {
    return first().settings();
  }

  public int count(Status status) {
    return (int) results.stream().filter(result -> result.status() == status).count();
  }

  /** Returns whether halving stopped all its trials, which leaves it without any figure. */
  public boolean isPruned() {
    return count(Status.PRUNED) == results.size();
  }

  public List<TrialResult> done() {
    return results.stream().filter(result -> result.status() == Status.DONE).toList();
  }

  /** Returns the test score, or without test rows the only one. */
  public SeedStatistics test(Metric metric) {
    return settings().hasTestRows()
        ? over(result -> result.test().get(metric))
        : validation(metric);
  }

  public SeedStatistics validation(Metric metric) {
    return validation(metric.name());
  }

  public SeedStatistics validation(String metric) {
    return over(result -> result.validation().get(metric));
  }

  /**
   * Returns the mean validation score with the sign that makes lower better; without one, infinity.
   */
  public double cost(Metric metric) {
    Double mean = validation(metric).mean();
    return mean == null ? Double.POSITIVE_INFINITY : metric.cost(mean);
  }

  /** Returns the mean test score of the trivial answer. */
  public @Nullable Double trivialTest(Metric metric) {
    return over(result -> result.trivialTest().get(metric)).mean();
  }

  public SeedStatistics bestEpoch() {
    return over(result -> (double) result.best().orElseThrow().number());
  }

  /**
   * Pools a score. One that some done trial lacks has no statistics, so that all cover the same
   * trials.
   */
  public SeedStatistics over(Function<TrialResult, @Nullable Double> score) {
    Map<Integer, List<Double>> byFold = new HashMap<>();
    for (TrialResult result : done()) {
      Double value = score.apply(result);
      if (value == null) {
        return SeedStatistics.of();
      }
      byFold.computeIfAbsent(result.settings().fold(), fold -> new ArrayList<>()).add(value);
    }
    return SeedStatistics.ofFolds(byFold.values(), byFold.size() > 1 ? overlap() : 0);
  }

  /** Returns whether every trial is known to have been tested on the same rows. */
  boolean sharesTestRows() {
    List<TrialResult> done = done();
    TestBlocks first = done.isEmpty() ? null : done.get(0).testBlocks();
    return first != null
        && done.stream()
            .map(TrialResult::testBlocks)
            .allMatch(blocks -> blocks != null && blocks.rows().equals(first.rows()));
  }

  /**
   * Returns the ratio of a fold's rows to the rows that are trained on. Where a fold is the test
   * part, the validation rows come out of the rest; where it is the validation part, nothing does.
   * Folds that roll forward in time train on 1 to K periods.
   */
  double overlap() {
    Parameters settings = settings();
    double trained = 1;
    for (Parameter parameter : settings.schema().parameters()) {
      if (parameter.key().equals(VALIDATION_SHARE)
          && settings.get(parameter) instanceof Double share
          && !sharesTestRows()) {
        trained -= share;
      }
    }
    double others =
        settings.origin().containsKey("time") ? (settings.folds() + 1) / 2.0 : settings.folds() - 1;
    return settings.folds() < 2 ? 0 : 1 / (others * trained);
  }

  /**
   * Returns the score that played no part in any choice. An objective without test rows may report
   * one as {@code test_NAME}.
   */
  public static @Nullable Double testScore(Parameters settings, Epoch epoch, Metric metric) {
    return settings.hasTestRows()
        ? epoch.test().get(metric)
        : epoch.validation().get("test_" + metric.name());
  }

  /** Returns that score at the best epoch of a trial that is done. */
  public static @Nullable Double testScore(TrialResult trial, Metric metric) {
    return trial.best().map(epoch -> testScore(trial.settings(), epoch, metric)).orElse(null);
  }

  /** Returns the metrics that a table of these configurations shows. */
  public static List<Metric> shownMetrics(List<Configuration> configs) {
    return configs.stream()
        .flatMap(config -> config.settings().shownMetrics().stream())
        .distinct()
        .toList();
  }

  /** Returns the parameters that tell these configurations apart, or could. */
  public static List<Parameter> parameters(List<Configuration> configs) {
    return TrialSchema.of(configs.stream().map(Configuration::settings)).distinguishing();
  }

  private static int compare(Parameters left, Parameters right) {
    for (Parameter parameter : left.schema().with(right.schema()).parameters()) {
      int order =
          parameter.affectsResult() && !parameter.isRepeat()
              ? compare(parameter, left.get(parameter), right.get(parameter))
              : 0;
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private static int compare(Parameter parameter, @Nullable Object left, @Nullable Object right) {
    return left == null || right == null
        ? Boolean.compare(left != null, right != null)
        : parameter.compare(left, right);
  }
}
