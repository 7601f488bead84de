package org.ensgd.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.report.text.Figures;
import org.ensgd.store.GridPoint;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.TrialResult.Status;

/**
 * The grid points that have a score on one data set, which is what one plot may compare.
 *
 * @param shown the metric that the plots show
 * @param ranking the metric whose validation score says which points are best
 */
record DataGroup(String name, List<GridPoint> points, Metric shown, Metric ranking) {
  private static final int LONGEST_FILE_NAME = 40;
  private static final int SHORT_HASH = 8;

  static List<DataGroup> of(List<GridPoint> points) {
    Map<List<Object>, List<GridPoint>> byName =
        points.stream()
            .filter(point -> point.test(point.settings().plainMetric()).mean() != null)
            .collect(
                Collectors.groupingBy(
                    point -> List.of(point.settings().dataset(), point.settings().plainMetric()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<DataGroup> groups = new ArrayList<>();
    byName.forEach(
        (key, named) -> {
          String name = named.get(0).settings().dataset();
          if (hasVersions(named)) {
            named.stream()
                .collect(
                    Collectors.groupingBy(
                        DataGroup::version, LinkedHashMap::new, Collectors.toList()))
                .forEach((version, some) -> groups.add(of(name + " " + version, some)));
          } else {
            groups.add(of(name, named));
          }
        });
    groups.sort(Comparator.comparingInt(group -> -group.points().size()));
    return groups;
  }

  private static DataGroup of(String name, List<GridPoint> points) {
    return new DataGroup(
        name, points, shared(points, Parameters::headline), shared(points, Parameters::monitor));
  }

  /** Where the points disagree, they still have the plain metric in common. */
  private static Metric shared(List<GridPoint> points, Function<Parameters, Metric> metric) {
    List<Metric> all = points.stream().map(GridPoint::settings).map(metric).distinct().toList();
    Parameters first = points.get(0).settings();
    boolean allHaveIt = points.stream().allMatch(point -> point.test(all.get(0)).mean() != null);
    return all.size() == 1 && allHaveIt ? all.get(0) : first.plainMetric();
  }

  /** Returns whether the same settings met other data content or arithmetic in some of these. */
  static boolean hasVersions(List<GridPoint> points) {
    List<Parameter> settings =
        GridPoint.parameters(points).stream()
            .filter(setting -> setting.decidesData() || setting.has(Parameter.Trait.ARITHMETIC))
            .toList();
    return points.stream()
        .collect(
            Collectors.groupingBy(
                point -> settings.stream().map(point.settings()::get).toList(),
                Collectors.mapping(DataGroup::version, Collectors.toSet())))
        .values()
        .stream()
        .anyMatch(versions -> versions.size() > 1);
  }

  static String version(GridPoint point) {
    return "(data %s, numerics %s)"
        .formatted(StringUtils.left(point.dataHash(), SHORT_HASH), point.first().numericsVersion());
  }

  boolean hasTestRows() {
    return points.get(0).settings().hasTestRows();
  }

  /** Returns the shown score's name at the start of a title. */
  String scoreTitle() {
    return (hasTestRows() ? "Test " : "Best ") + shown.words();
  }

  Plot.Axis scoreAxis() {
    return hasTestRows() ? Plot.Axis.ofTest(shown) : new Plot.Axis(shown.words(), false, List.of());
  }

  List<GridPoint> bestFirst(List<GridPoint> some) {
    return some.stream()
        .sorted(
            Comparator.comparingDouble(
                point -> ranking.cost(Objects.requireNonNull(point.validation(ranking).mean()))))
        .toList();
  }

  /** Says what the means of these points are taken over. */
  static String repeats(List<GridPoint> points) {
    return points.stream().anyMatch(point -> point.settings().folds() > 0)
        ? "seeds and folds"
        : "seeds";
  }

  /** Returns a sentence for a caption if some of the points lack seeds, or else nothing. */
  static String incomplete(List<GridPoint> points) {
    int lost =
        points.stream()
            .mapToInt(point -> point.count(Status.DIVERGED) + point.count(Status.FAILED))
            .sum();
    return lost == 0
        ? ""
        : " The means leave out " + Figures.count(lost, "trial") + " that diverged or failed.";
  }

  String fileName() {
    String safe = name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-");
    return StringUtils.defaultIfEmpty(
        StringUtils.strip(StringUtils.left(safe, LONGEST_FILE_NAME), "-_"), "data");
  }
}
