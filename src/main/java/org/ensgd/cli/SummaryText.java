package org.ensgd.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.DataNotes;
import org.ensgd.analysis.Ranking;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.analysis.Standings;
import org.ensgd.common.Words;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/** The summary for a terminal: a row for each configuration, with the settings that differ. */
final class SummaryText {
  private static final int MOST_ROWS = 200;
  private static final int MOST_RANKED = 5;
  private static final int MOST_ON_FRONT = 10;
  private static final String ABSENT = "-";

  /** Further metrics follow it, so that scripts find the first columns in their places. */
  private static final int BEST_EPOCH_AT = 4;

  private SummaryText() {}

  static String of(List<TrialResult> results) {
    List<Configuration> configs =
        Configuration.of(results).stream().filter(config -> !config.isPruned()).toList();
    if (configs.isEmpty()) {
      return "";
    }
    List<Parameter> shown =
        Configuration.parameters(configs).stream()
            .filter(setting -> varies(setting, configs))
            .toList();
    List<String> heading = new ArrayList<>(shown.stream().map(Parameter::key).toList());
    List<Metric> metrics = Configuration.shownMetrics(configs);
    heading.add("seeds");
    for (Metric metric : metrics) {
      heading.addAll(
          configs.get(0).settings().hasTestRows()
              ? List.of("validation_" + metric.name(), "test_" + metric.name(), "ci95")
              : List.of(metric.name(), "ci95"));
    }
    heading.add(Math.min(heading.size(), shown.size() + BEST_EPOCH_AT), "best_epoch");
    TextTable table = new TextTable().row(heading);
    DataNotes notes = new DataNotes(configs);
    configs.stream()
        .limit(MOST_ROWS)
        .forEach(config -> table.row(row(config, shown, metrics, notes.of(config))));
    int hidden = configs.size() - MOST_ROWS;
    return table + (hidden > 0 ? "and " + Words.count(hidden, "more row") + " in summary/\n" : "");
  }

  /**
   * Returns the leading configurations of the folder's current sweeps, and what {@code best} is.
   */
  static String ranking(ResultFolder folder) throws IOException {
    Standings standings = Chosen.standings(folder);
    StringBuilder text = new StringBuilder();
    for (Ranking ranking : standings.current()) {
      Metric metric = ranking.metric();
      TextTable table = new TextTable();
      for (int place = 0; place < Math.min(MOST_RANKED, ranking.configurations().size()); place++) {
        Configuration config = ranking.configurations().get(place);
        table.row(
            "  " + (place + 1) + ".",
            score(metric, config.validation(metric).mean()),
            Words.count(config.done().size(), "trial"),
            ranking.label(config),
            config.count(Status.DIVERGED) > 0 ? config.count(Status.DIVERGED) + " diverged" : "");
      }
      text.append('\n')
          .append(
              TextTable.printable(
                  "Ranking on %s by %s:".formatted(ranking.data(), ranking.score())))
          .append('\n')
          .append(table);
      ranking
          .sentences()
          .forEach(sentence -> text.append(TextTable.printable(sentence)).append('\n'));
      text.append(front(ranking));
    }
    int earlier =
        standings.earlierConfigurations().stream()
            .mapToInt(config -> config.results().size())
            .sum();
    if (earlier > 0) {
      text.append("The folder also keeps ")
          .append(Words.count(earlier, "trial"))
          .append(" of earlier runs, which the report shows apart.\n");
    }
    return text.toString();
  }

  private static String front(Ranking ranking) {
    List<Configuration> front = ranking.front();
    if (front.isEmpty()) {
      return "";
    }
    TextTable table = new TextTable();
    for (Configuration config : front.subList(0, Math.min(MOST_ON_FRONT, front.size()))) {
      List<String> cells = new ArrayList<>(List.of("  " + config.done().get(0).id()));
      ranking
          .goals()
          .forEach(
              goal -> cells.add(goal.name() + " " + score(goal, config.validation(goal).mean())));
      cells.add(ranking.label(config));
      table.row(cells);
    }
    int hidden = front.size() - MOST_ON_FRONT;
    return "The Pareto front, which nothing beats in one metric without losing in another:\n"
        + table
        + (hidden > 0 ? "  and " + hidden + " more in summary/\n" : "");
  }

  private static boolean varies(Parameter setting, List<Configuration> configs) {
    long values =
        configs.stream()
            .map(config -> config.settings().get(setting))
            .filter(Objects::nonNull)
            .distinct()
            .count();
    return values > (setting.has(Parameter.Trait.ALWAYS_SHOWN) ? 0 : 1);
  }

  private static List<String> row(
      Configuration config, List<Parameter> shown, List<Metric> metrics, String dataNote) {
    List<String> cells = new ArrayList<>();
    for (Parameter setting : shown) {
      Object value = config.settings().get(setting);
      cells.add(value == null ? ABSENT : Parameter.spell(value));
    }
    cells.add(Integer.toString(config.count(Status.DONE)));
    for (Metric metric : metrics) {
      SeedStatistics test = config.test(metric);
      if (config.settings().hasTestRows()) {
        cells.add(score(metric, config.validation(metric).mean()));
      }
      cells.add(score(metric, test.mean()));
      cells.add(score(metric, test.ci95()));
    }
    Double epoch = config.bestEpoch().mean();
    cells.add(
        Math.min(cells.size(), shown.size() + BEST_EPOCH_AT),
        epoch == null ? ABSENT : Words.decimals(epoch, 1));
    List<String> leftOut = new ArrayList<>();
    for (Status status : List.of(Status.DIVERGED, Status.FAILED, Status.PRUNED)) {
      if (config.count(status) > 0) {
        leftOut.add(config.count(status) + " " + status.key());
      }
    }
    if (!dataNote.isEmpty()) {
      leftOut.add(dataNote);
    }
    cells.add(String.join(", ", leftOut));
    return cells;
  }

  static String score(Metric metric, @Nullable Double value) {
    return value == null ? ABSENT : metric.format(value);
  }
}
