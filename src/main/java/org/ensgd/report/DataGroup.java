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
 * @param points those that have a score, in the order of their settings
 * @param ranked the same, by their places in the rankings
 * @param unscored those of which no trial is done
 * @param shown the metric that the files in {@code plots/} show
 * @param ranking the monitored metric
 */
record DataGroup(
    String name,
    boolean current,
    List<Ranking> rankings,
    List<Configuration> points,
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
      List<Configuration> points = current ? standings.currentPoints() : standings.earlierPoints();
      List<Ranking> rankings = current ? standings.current() : standings.earlier();
      Map<String, List<List<Configuration>>> byName =
          split(points, point -> List.of(point.settings().dataset(), point.settings().monitor()))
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
            .thenComparingInt(group -> -group.points().size()));
    return groups;
  }

  private static DataGroup of(
      String name, boolean current, List<Configuration> all, List<Ranking> candidates) {
    Set<Configuration> own = Collections.newSetFromMap(new IdentityHashMap<>());
    own.addAll(all);
    List<Ranking> rankings =
        candidates.stream().filter(one -> one.points().stream().anyMatch(own::contains)).toList();
    IdentityHashMap<Configuration, Integer> places = places(rankings);
    List<Configuration> scored = all.stream().filter(places::containsKey).toList();
    Parameters any = all.get(0).settings();
    boolean agreed =
        scored.stream()
            .allMatch(
                point ->
                    point.settings().headline().equals(any.headline())
                        && point.validation(any.headline()).mean() != null);
    return new DataGroup(
        name,
        current,
        rankings,
        scored,
        sorted(scored, point -> places.getOrDefault(point, 0)),
        all.stream().filter(point -> !places.containsKey(point)).toList(),
        agreed ? any.headline() : any.plainMetric(),
        any.monitor());
  }

  private static Stream<List<Configuration>> split(
      List<Configuration> points, Function<Configuration, Object> key) {
    return points.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream();
  }

  private static String name(List<Configuration> points, Standings standings) {
    String note = standings.dataNote(points.get(0));
    return points.get(0).settings().dataset() + (note.isEmpty() ? "" : " (" + note + ")");
  }

  /** Returns each configuration's place in its ranking, from 1. */
  static IdentityHashMap<Configuration, Integer> places(List<Ranking> rankings) {
    IdentityHashMap<Configuration, Integer> places = new IdentityHashMap<>();
    for (Ranking ranking : rankings) {
      for (int at = 0; at < ranking.points().size(); at++) {
        places.put(ranking.points().get(at), at + 1);
      }
    }
    return places;
  }

  /** Sorts by a cost that is worked out once for each point. */
  static List<Configuration> sorted(
      List<Configuration> points, ToDoubleFunction<Configuration> cost) {
    IdentityHashMap<Configuration, Double> costs = new IdentityHashMap<>();
    points.forEach(point -> costs.put(point, cost.applyAsDouble(point)));
    return points.stream().sorted(Comparator.comparing(costs::get)).toList();
  }

  /** Returns whether the same settings met other data content in some of these. */
  private static boolean hasVersions(List<Configuration> points) {
    List<Parameter> settings =
        Configuration.parameters(points).stream().filter(Parameter::decidesData).toList();
    return split(points, point -> settings.stream().map(point.settings()::get).toList())
        .anyMatch(alike -> alike.stream().map(Configuration::dataHash).distinct().count() > 1);
  }

  boolean hasTestRows() {
    return (points.isEmpty() ? unscored : points).get(0).settings().hasTestRows();
  }

  int trials() {
    return Stream.concat(points.stream(), unscored.stream())
        .mapToInt(point -> point.results().size())
        .sum();
  }

  /** Returns the trivial answer's test score, which stands for chance on validation too. */
  @Nullable Double trivial(Metric metric) {
    return points.stream()
        .map(point -> point.trivialTest(metric))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Returns what the plots show of a point. A test score would invite tuning on it. */
  SeedStatistics score(Configuration point) {
    return point.validation(shown);
  }

  /** Returns the shown score's name at the start of a title. */
  String scoreTitle() {
    return (hasTestRows() ? "Validation " : "Best ") + shown.words();
  }

  Plot.Axis scoreAxis(List<Plot.Series> series) {
    String title = hasTestRows() ? "validation " + shown.words() : shown.words();
    return Plot.Axis.ofScores(title, shown, series, trivial(shown));
  }

  /** Says what the means of these points are taken over. */
  static String repeats(List<Configuration> points) {
    return points.stream().anyMatch(point -> point.settings().folds() > 0)
        ? "seeds and folds"
        : "seeds";
  }

  /** Returns a sentence for a caption if some of the points lack seeds, or else nothing. */
  static String incomplete(List<Configuration> points) {
    int lost =
        points.stream()
            .mapToInt(point -> point.count(Status.DIVERGED) + point.count(Status.FAILED))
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
