package org.ensgd.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Importance;
import org.ensgd.analysis.Ranking;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.analysis.Standings;
import org.ensgd.common.Words;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * The configurations on one data set and by one monitored metric, which is what one plot may
 * compare.
 *
 * @param current false for results that no sweep asks for any more
 * @param rankings one for each split of the data
 * @param configurations those that have a score, in the order of their settings
 * @param ranked the same, by their places in the rankings
 * @param unscored those of which no trial is done
 * @param shown the metric that the files in {@code plots/} show
 * @param ranking the monitored metric
 */
record DataGroup(
    String name,
    boolean current,
    List<Ranking> rankings,
    List<Configuration> configurations,
    List<Configuration> ranked,
    List<Configuration> unscored,
    Metric shown,
    Metric ranking) {
  private static final int LONGEST_FILE_NAME = 40;

  /** Returns the current groups, then the earlier ones, each with a name of its own. */
  static List<DataGroup> of(Standings standings, ShortPaths paths) {
    List<DataGroup> groups = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (boolean current : List.of(true, false)) {
      List<Configuration> configs =
          current ? standings.currentConfigurations() : standings.earlierConfigurations();
      List<Ranking> rankings = current ? standings.current() : standings.earlier();
      Map<String, List<List<Configuration>>> byName =
          split(
                  configs,
                  config -> List.of(config.settings().dataset(), config.settings().monitor()))
              .flatMap(
                  named ->
                      hasVersions(named) ? split(named, Configuration::dataHash) : Stream.of(named))
              .collect(
                  Collectors.groupingBy(
                      some -> name(some, standings), LinkedHashMap::new, Collectors.toList()));
      byName.forEach(
          (data, byMetric) -> {
            for (List<Configuration> some : byMetric) {
              String base =
                  (current ? "" : "Earlier: ")
                      + paths.apply(data)
                      + (byMetric.size() > 1
                          ? " by " + some.get(0).settings().monitor().words()
                          : "");
              String name = base;
              for (int copy = 2; !names.add(name); copy++) {
                name = base + " (" + copy + ")";
              }
              groups.add(of(name, current, some, rankings));
            }
          });
    }
    groups.sort(
        Comparator.comparing((DataGroup group) -> !group.current)
            .thenComparingInt(group -> -group.configurations().size()));
    return groups;
  }

  private static DataGroup of(
      String name, boolean current, List<Configuration> all, List<Ranking> candidates) {
    Set<Configuration> own = Collections.newSetFromMap(new IdentityHashMap<>());
    own.addAll(all);
    List<Ranking> rankings =
        candidates.stream()
            .filter(one -> one.configurations().stream().anyMatch(own::contains))
            .toList();
    IdentityHashMap<Configuration, Integer> places = places(rankings);
    List<Configuration> scored = all.stream().filter(places::containsKey).toList();
    Parameters any = all.get(0).settings();
    boolean agreed =
        scored.stream()
            .allMatch(
                config ->
                    config.settings().headline().equals(any.headline())
                        && config.validation(any.headline()).mean() != null);
    return new DataGroup(
        name,
        current,
        rankings,
        scored,
        sorted(scored, config -> places.getOrDefault(config, 0)),
        all.stream().filter(config -> !places.containsKey(config)).toList(),
        agreed ? any.headline() : any.plainMetric(),
        any.monitor());
  }

  private static Stream<List<Configuration>> split(
      List<Configuration> configs, Function<Configuration, Object> key) {
    return configs.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  private static String name(List<Configuration> configs, Standings standings) {
    String note = standings.dataNote(configs.get(0));
    return configs.get(0).settings().dataset() + (note.isEmpty() ? "" : " (" + note + ")");
  }

  /** Returns each configuration's place in its ranking, from 1. */
  static IdentityHashMap<Configuration, Integer> places(List<Ranking> rankings) {
    IdentityHashMap<Configuration, Integer> places = new IdentityHashMap<>();
    for (Ranking ranking : rankings) {
      for (int at = 0; at < ranking.configurations().size(); at++) {
        places.put(ranking.configurations().get(at), at + 1);
      }
    }
    return places;
  }

  /** Sorts by a cost that is worked out once for each configuration. */
  static List<Configuration> sorted(
      List<Configuration> configs, ToDoubleFunction<Configuration> cost) {
    IdentityHashMap<Configuration, Double> costs = new IdentityHashMap<>();
    configs.forEach(config -> costs.put(config, cost.applyAsDouble(config)));
    return configs.stream().sorted(Comparator.comparing(costs::get)).toList();
  }

  /** Returns whether the same settings met other data content in some of these. */
  private static boolean hasVersions(List<Configuration> configs) {
    List<Parameter> settings =
        Configuration.parameters(configs).stream().filter(Parameter::decidesData).toList();
    return split(configs, config -> settings.stream().map(config.settings()::get).toList())
        .anyMatch(alike -> alike.stream().map(Configuration::dataHash).distinct().count() > 1);
  }

  boolean hasTestRows() {
    return (configurations.isEmpty() ? unscored : configurations).get(0).settings().hasTestRows();
  }

  /** Returns the importances of the first of its rankings that has any. */
  List<Importance> shares(Map<Ranking, List<Importance>> byRanking) {
    return rankings.stream()
        .map(one -> byRanking.getOrDefault(one, List.of()))
        .filter(some -> !some.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  int trials() {
    return Stream.concat(configurations.stream(), unscored.stream())
        .mapToInt(config -> config.results().size())
        .sum();
  }

  /** Returns the trivial answer's test score, which stands for chance on validation too. */
  @Nullable Double trivial(Metric metric) {
    return configurations.stream()
        .map(config -> config.trivialTest(metric))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Returns what the plots show of a configuration. A test score would invite tuning on it. */
  SeedStatistics score(Configuration config) {
    return config.validation(shown);
  }

  /** Returns the shown score's name at the start of a title. */
  String scoreTitle() {
    return (hasTestRows() ? "Validation " : "Best ") + shown.words();
  }

  Plot.Axis scoreAxis(List<Plot.Series> series) {
    String title = hasTestRows() ? "validation " + shown.words() : shown.words();
    return Plot.Axis.ofScores(title, shown, series, trivial(shown));
  }

  /** Says what the means of these configurations are taken over. */
  static String repeats(List<Configuration> configs) {
    return configs.stream().anyMatch(config -> config.settings().folds() > 0)
        ? "seeds and folds"
        : "seeds";
  }

  /** Returns a sentence for a caption if some of the configurations lack seeds, or else nothing. */
  static String incomplete(List<Configuration> configs) {
    int lost =
        configs.stream()
            .mapToInt(config -> config.count(Status.DIVERGED) + config.count(Status.FAILED))
            .sum();
    return lost == 0
        ? ""
        : " The means leave out " + Words.count(lost, "trial") + " that diverged or failed.";
  }

  String fileName() {
    return fileName(name);
  }

  static String fileName(String text) {
    String safe = text.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-");
    return StringUtils.defaultIfEmpty(
        StringUtils.strip(StringUtils.left(safe, LONGEST_FILE_NAME), "-_"), "data");
  }
}
