package org.ensgd.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.report.text.Figures;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * The configurations on one data set, which is what one plot may compare.
 *
 * @param points those that have a score, in the order of their settings
 * @param ranked the same, the best on validation first
 * @param unscored those of which no trial is done
 * @param shown the metric that the files in {@code plots/} show
 * @param ranking the metric whose validation score says which points are best
 */
record DataGroup(
    String name,
    List<Configuration> points,
    List<Configuration> ranked,
    List<Configuration> unscored,
    Metric shown,
    Metric ranking) {
  private static final int LONGEST_FILE_NAME = 40;
  private static final int SHORT_HASH = 8;

  static List<DataGroup> of(List<Configuration> points) {
    Map<List<Object>, List<Configuration>> byName =
        points.stream()
            .collect(
                Collectors.groupingBy(
                    point -> List.of(point.settings().dataset(), point.settings().plainMetric()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<DataGroup> groups = new ArrayList<>();
    for (List<Configuration> named : byName.values()) {
      String name = named.get(0).settings().dataset();
      if (hasVersions(named)) {
        named.stream()
            .collect(
                Collectors.groupingBy(DataGroup::version, LinkedHashMap::new, Collectors.toList()))
            .forEach((version, some) -> groups.add(of(name + " " + version, some)));
      } else {
        groups.add(of(name, named));
      }
    }
    groups.sort(Comparator.comparingInt(group -> -group.points().size()));
    return groups;
  }

  private static DataGroup of(String name, List<Configuration> all) {
    Metric plain = all.get(0).settings().plainMetric();
    List<Configuration> scored = new ArrayList<>();
    List<Configuration> unscored = new ArrayList<>();
    for (Configuration point : all) {
      (point.validation(plain).mean() == null ? unscored : scored).add(point);
    }
    Metric ranking = shared(scored, Parameters::monitor, plain);
    List<Configuration> ranked =
        sorted(
            scored,
            point -> ranking.cost(Objects.requireNonNull(point.validation(ranking).mean())));
    return new DataGroup(
        name, scored, ranked, unscored, shared(scored, Parameters::headline, plain), ranking);
  }

  /** Where the points disagree, they still have the plain metric in common. */
  private static Metric shared(
      List<Configuration> points, Function<Parameters, Metric> metric, Metric plain) {
    List<Metric> all = points.stream().map(Configuration::settings).map(metric).distinct().toList();
    boolean agreed =
        all.size() == 1
            && !all.get(0).equals(plain)
            && points.stream().allMatch(point -> point.validation(all.get(0)).mean() != null);
    return agreed ? all.get(0) : plain;
  }

  /** Sorts by a cost that is worked out once for each point. */
  static List<Configuration> sorted(
      List<Configuration> points, ToDoubleFunction<Configuration> cost) {
    IdentityHashMap<Configuration, Double> costs = new IdentityHashMap<>();
    points.forEach(point -> costs.put(point, cost.applyAsDouble(point)));
    return points.stream().sorted(Comparator.comparing(costs::get)).toList();
  }

  /** Returns whether the same settings met other data content or arithmetic in some of these. */
  private static boolean hasVersions(List<Configuration> points) {
    List<Parameter> settings =
        Configuration.parameters(points).stream()
            .filter(setting -> setting.decidesData() || setting.has(Parameter.Trait.ARITHMETIC))
            .toList();
    return points.stream()
        .collect(
            Collectors.groupingBy(
                point -> settings.stream().map(point.settings()::get).toList(),
                Collectors.mapping(
                    point -> List.of(point.dataHash(), point.first().numericsVersion()),
                    Collectors.toSet())))
        .values()
        .stream()
        .anyMatch(versions -> versions.size() > 1);
  }

  private static String version(Configuration point) {
    return "(data %s, numerics %s)"
        .formatted(StringUtils.left(point.dataHash(), SHORT_HASH), point.first().numericsVersion());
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
        : " The means leave out " + Figures.count(lost, "trial") + " that diverged or failed.";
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
