package org.ensgd.paper;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.score.Metrics;
import org.ensgd.study.TrialResult;

/**
 * One regulariser on the paper's CIFAR-100 network, as far as its sweep in conf/published/rivals
 * has run. That sweep tries six points with one seed, and gives further seeds to the best on
 * validation.
 *
 * @param testError of the point that got the further seeds, or until then of the best on validation
 * @param finished whether the choice is made and all its seeds are done
 */
record Rival(String name, SeedStatistics testError, boolean finished) {
  /** Each one's sweep, and its name in a figure. */
  private static final List<Map.Entry<String, String>> SWEEPS =
      List.of(
          Map.entry("rival-none", "none"),
          Map.entry("rival-ensgd", "ENSGD"),
          Map.entry("rival-dropout", "dropout"),
          Map.entry("rival-weight-decay", "weight\ndecay"),
          Map.entry("rival-label-smoothing", "label\nsmooth."),
          Map.entry("rival-sam", "SAM"),
          Map.entry("rival-flip-crop", "flip_crop"),
          Map.entry("rival-flip-crop-ensgd", "flip_crop\n+ ENSGD"));

  /** Returns all eight, also those that have not started. */
  static List<Rival> all(Map<String, List<String>> idsBySweep, Map<String, TrialResult> results) {
    return SWEEPS.stream()
        .map(
            sweep ->
                of(sweep.getValue(), idsBySweep.getOrDefault(sweep.getKey(), List.of()), results))
        .toList();
  }

  private static Rival of(String name, List<String> ids, Map<String, TrialResult> results) {
    List<TrialResult> stored = ids.stream().filter(results::containsKey).map(results::get).toList();
    return Configuration.of(stored).stream()
        .filter(tried -> !tried.done().isEmpty())
        .min(
            Comparator.comparingInt((Configuration tried) -> -tried.results().size())
                .thenComparingDouble(tried -> tried.cost(Metrics.ERROR)))
        .map(
            chosen ->
                new Rival(
                    name,
                    chosen.test(Metrics.ERROR),
                    stored.size() == ids.size()
                        && chosen.results().size() > 1
                        && chosen.done().size() == chosen.results().size()))
        .orElseGet(() -> new Rival(name, SeedStatistics.of(), false));
  }
}
