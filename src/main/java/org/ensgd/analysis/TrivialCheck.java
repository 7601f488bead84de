package org.ensgd.analysis;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;

/**
 * The best configuration on some data beside the trivial answer, both on the test rows. The
 * validation rows would flatter the trials, which chose their best epoch on them.
 */
public record TrivialCheck(
    String dataset,
    String dataHash,
    Metric metric,
    String answer,
    double trivial,
    double best,
    String remedy) {

  /** A model that finds one rare row in a hundred beats the commonest answer, and is no use. */
  private static final double CLEAR_GAIN = 0.05;

  /** Returns a check for each data set and headline metric that has a trivial answer stored. */
  public static List<TrivialCheck> of(List<Configuration> configs) {
    return configs.stream()
        .filter(config -> config.test(config.settings().headline()).mean() != null)
        .collect(
            Collectors.groupingBy(
                config -> List.of(config.dataHash(), config.settings().headline()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .flatMap(rivals -> among(rivals).stream())
        .distinct()
        .toList();
  }

  /** Passes on each check's sentence: as a notice if the trials pass it, and else as a warning. */
  public static void tell(
      List<TrialResult> results, Consumer<String> notices, Consumer<String> warnings) {
    of(Configuration.of(results))
        .forEach(check -> (check.beaten() ? notices : warnings).accept(check.sentence()));
  }

  private static Optional<TrivialCheck> among(List<Configuration> rivals) {
    Metric metric = rivals.get(0).settings().headline();
    double best =
        rivals.stream()
            .map(config -> Objects.requireNonNull(config.test(metric).mean()))
            .min(Comparator.comparingDouble(metric::cost))
            .orElseThrow();
    for (Configuration config : rivals) {
      Double trivial = config.trivialTest(metric);
      if (trivial != null) {
        String answer = Objects.requireNonNull(config.done().get(0).trivial()).answer();
        return Optional.of(
            new TrivialCheck(
                config.settings().dataset(),
                config.dataHash(),
                metric,
                answer,
                trivial,
                best,
                config.settings().remedy()));
      }
    }
    return Optional.empty();
  }

  public boolean beaten() {
    return metric.cost(best) < metric.cost(trivial) - CLEAR_GAIN * Math.abs(trivial);
  }

  /** Returns a statement if some trials beat the answer, or else the text of a warning. */
  public String sentence() {
    String score = "a test " + metric.words() + " of " + metric.format(trivial);
    if (beaten()) {
      return "On %s, always answering %s has %s.".formatted(dataset, answer, score);
    }
    return ("on %s, no trial clearly beats always answering %s: that has %s, and the best mean is"
            + " %s. %s.")
        .formatted(dataset, answer, score, metric.format(best), remedy);
  }
}
