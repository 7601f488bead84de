package org.ensgd.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Importance;
import org.ensgd.analysis.Ranking;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.analysis.Variation;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.Metric;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.TrialResult;
import org.jspecify.annotations.Nullable;

/**
 * What the page's script draws, as {@code page/data.js} reads it: for each data set, columns with a
 * row for each configuration, the best first. It is gzipped JSON in Base64, which holds no markup.
 */
final class PageData {
  /** A script may report hundreds, and trials/ has them all. */
  private static final int MOST_METRICS = 16;

  private final Palette palette;
  private final Set<String> files;
  private final ShortPaths paths;
  private final Costs costs;
  private final Map<Ranking, List<Importance>> importance;
  private final Map<String, String> sweepsByTrial;
  private final Map<String, Integer> positions = new HashMap<>();

  /** Takes, as {@code files}, the names in {@code models/} and {@code logs/}. */
  PageData(
      Palette palette,
      List<StoredSweep> sweeps,
      Set<String> files,
      ShortPaths paths,
      Costs costs,
      Map<Ranking, List<Importance>> importance) {
    this.palette = palette;
    this.files = files;
    this.paths = paths;
    this.costs = costs;
    this.importance = importance;
    sweepsByTrial = StoredSweep.namesByTrial(sweeps, ", ");
    sweeps.forEach(
        sweep -> sweep.trialIds().forEach(id -> positions.putIfAbsent(id, positions.size())));
  }

  /** Returns the data of a folder without results. */
  static String empty() throws IOException {
    return new PageData(
            new Palette(List.of()),
            List.of(),
            Set.of(),
            new ShortPaths(List.of()),
            new Costs(List.of()),
            Map.of())
        .encode(List.of(), "");
  }

  String encode(List<DataGroup> groups, String folder) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (JsonGenerator json =
        new JsonFactory().createGenerator(new GZIPOutputStream(packed, 1 << 16))) {
      json.writeStartObject();
      json.writeStringField("folder", folder);
      texts(json, "series", palette.series().stream().map(paths).toList());
      texts(json, "markers", SvgPen.MARKERS);
      texts(json, "dashes", SvgPen.DASHES);
      texts(json, "arrows", List.of(SvgPen.ARROW_UP, SvgPen.ARROW_DOWN));
      json.writeNumberField("mostLevels", PlotChoice.MOST_LEVELS);
      json.writeNumberField("mostCurves", Plot.MOST_SERIES);
      json.writeNumberField("mostOfAColour", PlotChoice.MOST_OF_A_COLOUR);
      json.writeNumberField("widestLinearCurves", PlotChoice.WIDEST_LINEAR_CURVES);
      json.writeNumberField("widestLinearSeconds", PlotChoice.WIDEST_LINEAR_SECONDS);
      int trials = groups.stream().mapToInt(DataGroup::trials).sum();
      json.writeArrayFieldStart("groups");
      for (DataGroup group : groups) {
        group(json, group, trials);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
    return new String(Base64.getEncoder().encode(packed.toByteArray()), ISO_8859_1);
  }

  private static void texts(JsonGenerator json, String name, List<String> all) throws IOException {
    new JsonColumns<>(json, all).texts(name, text -> text);
  }

  private void group(JsonGenerator json, DataGroup group, int allTrials) throws IOException {
    List<Configuration> rows = new ArrayList<>(group.ranked());
    rows.addAll(unscoredBestFirst(group));
    Set<Metric> directed = new LinkedHashSet<>(List.of(group.ranking()));
    directed.addAll(Configuration.shownMetrics(rows));
    rows.get(0).settings().schema().metrics().stream()
        .filter(
            metric ->
                group.configurations().stream()
                    .anyMatch(config -> config.done().get(0).validation().get(metric) != null))
        .forEach(directed::add);
    List<Metric> metrics =
        Stream.concat(directed.stream(), otherReported(rows, directed))
            .limit(MOST_METRICS)
            .toList();
    JsonColumns<Configuration> columns = new JsonColumns<>(json, rows);
    json.writeStartObject();
    json.writeStringField("name", group.name());
    json.writeBooleanField("hasTestRows", group.hasTestRows());
    json.writeBooleanField(
        "replayable", rows.get(0).settings().objective().equals(ObjectiveKinds.DEFAULT));
    json.writeBooleanField("severalMachines", Costs.machines(group.configurations()).size() > 1);
    json.writeBooleanField("current", group.current());
    columns.numbers("place", DataGroup.places(group.rankings())::get);
    mark(columns, "pareto", group.rankings().stream().flatMap(one -> one.front().stream()));
    mark(
        columns,
        "passedOver",
        group.rankings().stream()
            .flatMap(one -> one.configurations().stream().filter(one::isPassedOver)));
    mark(columns, "warmUp", group.configurations().stream().filter(costs::mayHoldWarmUp));
    List<Importance> shares = group.shares(importance);
    texts(json, "plots", PlotChoice.of(group, shares).stream().map(PlotChoice::key).toList());
    json.writeObjectFieldStart("importance");
    json.writeNumberField("configurations", shares.isEmpty() ? 0 : shares.get(0).configurations());
    new JsonColumns<>(json, shares).texts("keys", one -> one.setting().key());
    new JsonColumns<>(json, shares).rounded("shares", 3, Importance::share);
    json.writeEndObject();
    columns.numbers("series", config -> palette.colour(config.settings()));
    columns.numbers("trialCount", config -> config.results().size());
    columns.numbers("order", plannedOrder(rows)::get);
    columns.rounded(
        "coreSeconds", 3, config -> config.done().isEmpty() ? null : costs.coreSeconds(config));
    columns.coded("sweeps", config -> sweepsByTrial.get(config.first().id()));
    json.writeArrayFieldStart("parameters");
    List<Parameters> settings = rows.stream().map(Configuration::settings).toList();
    List<Parameter> varying = Variation.among(rows).settings();
    for (Parameter parameter : Configuration.parameters(rows)) {
      List<@Nullable Object> values = new ArrayList<>(settings.size());
      settings.forEach(one -> values.add(one.get(parameter)));
      parameter(json, parameter, values, varying.contains(parameter));
    }
    json.writeEndArray();
    json.writeArrayFieldStart("metrics");
    for (Metric metric : metrics) {
      metric(json, group, rows, metric, directed.contains(metric));
    }
    json.writeEndArray();
    json.writeFieldName("trials");
    new TrialColumns(rows, metrics, allTrials).write(json, files, paths);
    json.writeEndObject();
  }

  private static void mark(
      JsonColumns<Configuration> columns, String name, Stream<Configuration> marked)
      throws IOException {
    Set<String> ids = marked.map(config -> config.first().id()).collect(Collectors.toSet());
    columns.numbers(name, config -> ids.contains(config.first().id()) ? 1 : 0);
  }

  /**
   * Returns what a user's objective reports beside its goals. A test score goes with its metric.
   */
  private static Stream<Metric> otherReported(List<Configuration> rows, Set<Metric> directed) {
    Set<String> names = new LinkedHashSet<>();
    rows.stream()
        .filter(config -> !config.settings().hasTestRows())
        .flatMap(config -> config.done().stream())
        .forEach(trial -> names.addAll(trial.validation().names()));
    return names.stream()
        .filter(name -> directed.stream().noneMatch(metric -> metric.name().equals(name)))
        .filter(
            name -> !(name.startsWith("test_") && names.contains(name.substring("test_".length()))))
        .map(name -> Metric.unbounded(name, Metric.Direction.MINIMIZE));
  }

  private static List<Configuration> unscoredBestFirst(DataGroup group) {
    Metric metric = group.ranking();
    return DataGroup.sorted(
        group.unscored(),
        config -> {
          Double score = validation(config, metric).mean();
          return score == null ? Double.POSITIVE_INFINITY : metric.cost(score);
        });
  }

  /**
   * Numbers the configurations as their sweep lists them, which for a search is as it proposed
   * them. Each sweep, and each leading value in it, counts from 1, so that their searches lie side
   * by side.
   */
  private IdentityHashMap<Configuration, Integer> plannedOrder(List<Configuration> rows) {
    List<Configuration> byTime = new ArrayList<>(rows);
    byTime.sort(Comparator.comparing(PageData::finishedAt));
    Variation leading = new Variation(List.of());
    Map<List<String>, Integer> counts = new HashMap<>();
    IdentityHashMap<Configuration, Integer> order = new IdentityHashMap<>();
    for (Configuration config :
        DataGroup.sorted(byTime, one -> positions.getOrDefault(one.first().id(), -1))) {
      String sweep = sweepsByTrial.getOrDefault(config.first().id(), "");
      order.put(config, counts.merge(List.of(sweep, leading.label(config)), 1, Integer::sum));
    }
    return order;
  }

  private static Instant finishedAt(Configuration config) {
    return config.results().get(0).provenance().finishedAt();
  }

  private void parameter(
      JsonGenerator json, Parameter parameter, List<@Nullable Object> values, boolean varies)
      throws IOException {
    Object any = values.stream().filter(Objects::nonNull).findFirst().orElse(null);
    if (any == null) {
      return;
    }
    json.writeStartObject();
    json.writeStringField("key", parameter.key());
    json.writeStringField("symbol", parameter.symbol());
    json.writeBooleanField("varies", varies);
    if (!varies && !values.contains(null)) {
      json.writeStringField("shared", paths.apply(Parameter.spell(any)));
    } else if (parameter.isNumeric() && !parameter.has(Parameter.Trait.NOMINAL)) {
      json.writeBooleanField("log", parameter.has(Parameter.Trait.LOG_SCALE));
      indexes(json, values).numbers("values", row -> (Number) values.get(row));
    } else {
      List<Object> levels =
          values.stream().filter(Objects::nonNull).distinct().sorted(parameter::compare).toList();
      Map<@Nullable Object, Integer> codes = new HashMap<>();
      levels.forEach(level -> codes.put(level, codes.size()));
      new JsonColumns<>(json, levels).texts("levels", level -> paths.apply(Parameter.spell(level)));
      new JsonColumns<>(json, levels).texts("briefs", level -> paths.apply(parameter.brief(level)));
      indexes(json, values).numbers("values", row -> codes.get(values.get(row)));
    }
    json.writeEndObject();
  }

  private static JsonColumns<Integer> indexes(JsonGenerator json, List<?> values) {
    return new JsonColumns<>(json, IntStream.range(0, values.size()).boxed().toList());
  }

  private static void metric(
      JsonGenerator json,
      DataGroup group,
      List<Configuration> rows,
      Metric metric,
      boolean directed)
      throws IOException {
    json.writeStartObject();
    json.writeBooleanField("directed", directed);
    json.writeBooleanField("goal", rows.get(0).settings().goals().contains(metric));
    json.writeStringField("name", metric.name());
    json.writeStringField("words", metric.words());
    json.writeBooleanField("maximize", metric.direction() == Metric.Direction.MAXIMIZE);
    if (Double.isFinite(metric.least())) {
      json.writeNumberField("least", metric.least());
    }
    if (Double.isFinite(metric.most())) {
      json.writeNumberField("most", metric.most());
    }
    Double trivial = group.trivial(metric);
    json.writeObjectFieldStart("validation");
    scores(
        json,
        rows.stream().map(config -> validation(config, metric)).toList(),
        directed ? metric : null,
        trivial);
    json.writeEndObject();
    json.writeObjectFieldStart("test");
    List<SeedStatistics> tests =
        rows.stream()
            .map(config -> config.over(trial -> Configuration.testScore(trial, metric)))
            .toList();
    scores(json, tests, directed ? metric : null, trivial);
    json.writeEndObject();
    json.writeEndObject();
  }

  /** Without a metric, neither end is known to be the bad one, so no score is an outlier. */
  private static void scores(
      JsonGenerator json,
      List<SeedStatistics> scores,
      @Nullable Metric metric,
      @Nullable Double trivial)
      throws IOException {
    JsonColumns<SeedStatistics> columns = new JsonColumns<>(json, scores);
    columns.rounded("mean", JsonColumns.SCORE_DIGITS, SeedStatistics::mean);
    columns.rounded("ci95", JsonColumns.SCORE_DIGITS, SeedStatistics::ci95);
    double[] means =
        scores.stream()
            .mapToDouble(score -> Objects.requireNonNullElse(score.mean(), Double.NaN))
            .toArray();
    Double limit = metric == null ? null : Outliers.limit(means, metric, trivial);
    if (limit != null) {
      json.writeNumberField("limit", limit);
    }
  }

  /**
   * A configuration that halving stopped has the score that it had reached, without an interval.
   */
  private static SeedStatistics validation(Configuration config, Metric metric) {
    if (!config.isPruned()) {
      return config.validation(metric);
    }
    double sum = 0;
    for (TrialResult trial : config.results()) {
      sum += Objects.requireNonNullElse(TrialColumns.validation(trial, metric), Double.NaN);
    }
    int trials = config.results().size();
    return new SeedStatistics(trials, Double.isNaN(sum) ? null : sum / trials, null, null);
  }
}
