package org.ensgd.analysis;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ensgd.study.Metric;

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
  public static List<TrivialCheck> of(List<Configuration> points) {
    return points.stream()
        .filter(point -> point.test(point.settings().headline()).mean() != null)
        .collect(
            Collectors.groupingBy(
                point -> List.of(point.dataHash(), point.settings().headline()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .stream()
        .flatMap(rivals -> among(rivals).stream())
        .distinct()
        .toList();
  }

  private static Optional<TrivialCheck> among(List<Configuration> rivals) {
    Metric metric = rivals.get(0).settings().headline();
    double best =
        rivals.stream()
            .map(point -> Objects.requireNonNull(point.test(metric).mean()))
            .min(Comparator.comparingDouble(metric::cost))
            .orElseThrow();
    for (Configuration point : rivals) {
      Double trivial = point.trivialTest(metric);
      if (trivial != null) {
        String answer = Objects.requireNonNull(point.done().get(0).trivial()).answer();
        return Optional.of(
            new TrivialCheck(
                point.settings().dataset(),
                point.dataHash(),
                metric,
                answer,
                trivial,
                best,
                point.settings().remedy()));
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
