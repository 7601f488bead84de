package org.ensgd.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Suggestions;
import org.ensgd.common.Words;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * One value of a setting against the baseline's on the test rows. Each is represented by its first
 * configuration in the {@link Ranking}.
 *
 * @param pHolm the p-value after Holm's correction for all contrasts on the same data; null if
 *     there is no test
 */
public record Contrast(
    String by,
    Metric metric,
    Side candidate,
    Side baseline,
    PairedTest test,
    @Nullable Double pHolm) {
  private static final String METHOD = "method";

  /** Also stands for the trials on which the setting has no effect. */
  private static final String NONE = "none";

  /** The values that are baselines by nature, the plainest first. */
  private static final List<String> PLAIN = List.of(NONE, "linear");

  private static final String SWEEP = "sweep";

  /** A value, and the configuration that was chosen for it among so many. */
  public record Side(String value, Ranking ranking, Configuration configuration, int tried) {}

  /**
   * Compares on each current data set.
   *
   * @param by a setting, or {@value #SWEEP} for the winners of the sweeps
   * @param baseline null for {@code none}, else {@code linear}, else the first value
   * @throws BadInputException if there is nothing to compare
   */
  public static List<Contrast> of(Standings standings, String by, @Nullable String baseline) {
    List<Parameter> parameters =
        Configuration.parameters(standings.currentConfigurations()).stream()
            .filter(one -> !one.decidesData())
            .toList();
    for (Parameter parameter : parameters) {
      if (parameter.key().equalsIgnoreCase(by)) {
        return of(standings, ranking -> sides(ranking, parameter), parameter.key(), baseline);
      }
    }
    if (by.equalsIgnoreCase(SWEEP)) {
      return of(standings, ranking -> sides(ranking, standings.sweeps()), SWEEP, baseline);
    }
    List<String> keys =
        Stream.concat(parameters.stream().map(Parameter::key), Stream.of(SWEEP)).toList();
    throw new BadInputException("--by cannot be '" + by + "'; " + Suggestions.hint(by, keys));
  }

  private static List<Contrast> of(
      Standings standings,
      Function<Ranking, List<Side>> sidesOf,
      String by,
      @Nullable String baseline) {
    List<Contrast> contrasts = new ArrayList<>();
    Set<String> values = new LinkedHashSet<>();
    for (List<Side> sides : families(standings.current(), sidesOf)) {
      sides.forEach(side -> values.add(side.value()));
      contrasts.addAll(against(sides, by, baseline));
    }
    if (!contrasts.isEmpty()) {
      return contrasts;
    }
    if (baseline != null
        && values.size() > 1
        && values.stream().noneMatch(value -> isSame(value, baseline))) {
      throw new BadInputException(
          "--baseline cannot be '" + baseline + "'; " + Suggestions.hint(baseline, values));
    }
    throw new BadInputException(
        "no two values of "
            + by
            + " have finished trials on the same data; run more, or name another setting with --by"
            + (standings.earlierConfigurations().isEmpty()
                ? ""
                : ". Results that no current sweep asks for do not count; to keep a run current, give it a name of its own"));
  }

  /**
   * Returns the sides that are compared with each other. Values that were tuned by different
   * metrics can still meet on the test rows, unless some value was tuned by several.
   */
  private static List<List<Side>> families(
      List<Ranking> rankings, Function<Ranking, List<Side>> sidesOf) {
    Map<List<Object>, List<List<Side>>> byData = new LinkedHashMap<>();
    for (Ranking ranking : rankings) {
      Configuration any = ranking.winner();
      byData
          .computeIfAbsent(
              List.of(any.dataHash(), any.settings().plainMetric()), key -> new ArrayList<>())
          .add(sidesOf.apply(ranking));
    }
    List<List<Side>> families = new ArrayList<>();
    for (List<List<Side>> byMetric : byData.values()) {
      List<Side> all = byMetric.stream().flatMap(List::stream).toList();
      families.addAll(
          all.stream().map(Side::value).distinct().count() == all.size() ? List.of(all) : byMetric);
    }
    return families;
  }

  /**
   * Returns what is compared unless the user names it: the methods if they vary, else the sweeps if
   * there are several, else the first setting that varies and is no number.
   */
  public static String defaultSetting(
      List<Configuration> configs, Map<String, SweepManifest> sweeps) {
    List<String> varying =
        Variation.among(configs).settings().stream()
            .filter(one -> !one.isNumeric() && !one.decidesData())
            .map(Parameter::key)
            .toList();
    if (varying.contains(METHOD)) {
      return METHOD;
    }
    return sweeps.size() > 1 ? SWEEP : varying.stream().findFirst().orElse(METHOD);
  }

  /** Returns what {@code compare} finds in one ranking without flags. */
  public static List<Contrast> byDefault(Ranking ranking, Map<String, SweepManifest> sweeps) {
    String by = defaultSetting(ranking.configurations(), sweeps);
    return against(
        Configuration.parameters(ranking.configurations()).stream()
            .filter(parameter -> parameter.key().equals(by))
            .findFirst()
            .map(parameter -> sides(ranking, parameter))
            .orElseGet(() -> sides(ranking, sweeps)),
        by,
        null);
  }

  private static List<Side> sides(Ranking ranking, Map<String, SweepManifest> sweeps) {
    List<Side> sides = new ArrayList<>();
    sweeps.forEach(
        (name, sweep) -> {
          Set<String> ids = Set.copyOf(sweep.trialIds());
          List<Configuration> configs =
              ranking.configurations().stream()
                  .filter(
                      config ->
                          config.done().stream().anyMatch(result -> ids.contains(result.id())))
                  .toList();
          if (!configs.isEmpty()) {
            sides.add(new Side(name, ranking, configs.get(0), configs.size()));
          }
        });
    return sides;
  }

  private static List<Side> sides(Ranking ranking, Parameter parameter) {
    Map<Optional<Object>, List<Configuration>> byValue =
        ranking.configurations().stream()
            .collect(
                Collectors.groupingBy(
                    config -> Optional.ofNullable(config.settings().get(parameter)),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return byValue.entrySet().stream()
        .sorted(
            Comparator.comparing(
                entry -> entry.getKey().orElse(null), Comparator.nullsFirst(parameter::compare)))
        .map(
            entry ->
                new Side(
                    entry.getKey().map(Parameter::spell).orElse(NONE),
                    ranking,
                    entry.getValue().get(0),
                    entry.getValue().size()))
        .toList();
  }

  private static List<Contrast> against(List<Side> sides, String by, @Nullable String baseline) {
    List<String> wanted = baseline == null ? PLAIN : List.of(baseline);
    // The spelling comes first, as 1 and 1.0 can be two values.
    Side base =
        Stream.of(
                wanted.stream()
                    .flatMap(value -> sides.stream().filter(side -> side.value().equals(value))),
                sides.stream().filter(side -> isSame(side.value(), wanted.get(0))),
                sides.stream().filter(side -> baseline == null))
            .flatMap(found -> found)
            .findFirst()
            .orElse(null);
    if (base == null || sides.size() < 2) {
      return List.of();
    }
    Metric metric = base.configuration().settings().headline();
    for (Side side : sides) {
      requireTestScore(side.configuration().done().get(0), metric);
    }
    List<Side> candidates =
        sides.stream().filter(side -> !side.value().equals(base.value())).toList();
    List<PairedTest> tests = candidates.stream().map(side -> test(side, base, metric)).toList();
    double[] adjusted =
        Holm.adjust(
            tests.stream()
                .mapToDouble(test -> Objects.requireNonNullElse(test.p(), 1.0))
                .toArray());
    List<Contrast> contrasts = new ArrayList<>();
    for (int at = 0; at < tests.size(); at++) {
      contrasts.add(
          new Contrast(
              by,
              metric,
              candidates.get(at),
              base,
              tests.get(at),
              tests.get(at).p() == null ? null : adjusted[at]));
    }
    return contrasts;
  }

  /** The trials that did not diverge are no fair sample, so they prove nothing. */
  private static PairedTest test(Side candidate, Side base, Metric metric) {
    PairedTest test = PairedTest.of(candidate.configuration(), base.configuration(), metric);
    return diverging(candidate, base).isEmpty()
        ? test
        : new PairedTest(test.pairs(), test.difference(), null, null, test.limit());
  }

  private static Optional<Side> diverging(Side one, Side other) {
    return Stream.of(one, other)
        .filter(side -> side.configuration().count(Status.DIVERGED) > 0)
        .findFirst();
  }

  /** A score that chose the epoch and the configuration cannot also test them. */
  private static void requireTestScore(TrialResult trial, Metric metric) {
    if (!trial.settings().hasTestRows()
        && !trial.validation().names().contains("test_" + metric.name())) {
      throw new BadInputException(
          "compare needs a score that chose nothing; have the objective report test_"
              + metric.name()
              + " beside "
              + metric.name());
    }
  }

  private static boolean isSame(String value, String typed) {
    return value.equalsIgnoreCase(typed.strip())
        || NumberUtils.toDouble(value, Double.NaN) == NumberUtils.toDouble(typed, Double.NaN);
  }

  /** Returns the test score of one of the two sides. */
  public SeedStatistics testScore(Side side) {
    return side.configuration().over(result -> Configuration.testScore(result, metric));
  }

  /** Returns the finding in a word: better, worse or unclear. */
  public String outcome() {
    Double mean = test.difference();
    if (mean == null || pHolm == null || pHolm >= PairedTest.LEVEL) {
      return "unclear";
    }
    return metric.cost(mean) < 0 ? "better" : "worse";
  }

  /** Returns the finding, the two configurations that it is about, and what would decide it. */
  public String verdict() {
    String opening = "On " + baseline.ranking().data() + ", " + name(candidate);
    String compared = compared();
    String pairs = Words.count(test.pairs(), "pair");
    Double mean = test.difference();
    Double ci95 = test.ci95();
    if (mean == null || ci95 == null || pHolm == null) {
      String why =
          diverging(candidate, baseline)
              .map(
                  side ->
                      "for %s, %s diverged"
                          .formatted(name(side), Ranking.divergence(side.configuration())))
              .orElse(
                  test.pairs() < 2
                      ? "they have " + pairs + " of test scores; run more seeds of both"
                      : "every pair differs by the same amount, which leaves the noise unknown");
      return "%s cannot be tested against %s: %s.%s"
          .formatted(opening, name(baseline), why, compared);
    }
    boolean unclear = pHolm >= PairedTest.LEVEL;
    return "%s %s %s%s: its test %s is %s %s (95%% interval +/- %s, %s, %s).%s%s"
        .formatted(
            opening,
            unclear ? "is not clearly different from" : "is " + outcome() + " than",
            name(baseline),
            test.limit() == PairedTest.Limit.UNKNOWN ? " on these test rows" : "",
            metric.words(),
            metric.format(Math.abs(mean)),
            mean < 0 ? "lower" : "higher",
            metric.format(ci95),
            pairs,
            PairedTest.spell(pHolm) + (pHolm.equals(test.p()) ? "" : " after Holm's correction"),
            compared,
            unclear ? " " + advice() : "");
  }

  /** Names the two configurations, unless the compared values alone do. */
  private String compared() {
    List<String> one = candidate.ranking().variation().terms(candidate.configuration());
    List<String> other = baseline.ranking().variation().terms(baseline.configuration());
    if (one.equals(List.of(name(candidate))) && other.equals(List.of(name(baseline)))) {
      return "";
    }
    List<String> shared = one.stream().filter(other::contains).toList();
    return " This compares %s with %s%s."
        .formatted(
            own(candidate, one, shared),
            own(baseline, other, shared),
            shared.isEmpty() ? "" : ", both at " + String.join(" ", shared));
  }

  private String own(Side side, List<String> terms, List<String> shared) {
    return StringUtils.defaultIfEmpty(
        String.join(" ", ListUtils.removeAll(terms, shared)), name(side));
  }

  private String name(Side side) {
    for (Parameter parameter : side.configuration().settings().schema().parameters()) {
      Object value =
          parameter.key().equals(by) ? side.configuration().settings().get(parameter) : null;
      if (value != null) {
        return by + "=" + parameter.brief(value);
      }
    }
    return by + "=" + side.value();
  }

  private String advice() {
    return switch (test.limit()) {
      case SEEDS -> "If a difference of this size is real, more seeds would decide it.";
      case ROWS -> "More seeds would not decide it; more rows could.";
      case UNKNOWN -> "More seeds would narrow the interval, but only for these test rows.";
    };
  }
}
