package org.ensgd.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.collections4.ListUtils;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Importance;
import org.ensgd.analysis.Ranking;
import org.ensgd.analysis.Standings;
import org.ensgd.common.Words;
import org.ensgd.store.AnalysisTables;
import org.ensgd.store.Explanation;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TrialNote;
import org.ensgd.study.TrialResult;

/** All that is made from a folder's stored results for people to read. It needs no Spark. */
public final class Report {
  /** The page's name in the result folder. */
  public static final String FILE = "report.html";

  private static final String PLOTS = "plots/";

  private final ResultFolder folder;
  private final Map<String, TrialResult> resultsById;
  private final Standings standings;
  private final ShortPaths paths;
  private final Costs costs;
  private final Map<Ranking, List<Importance>> importance = new LinkedHashMap<>();
  private final List<StoredSweep> sweeps;
  private final List<DataGroup> groups;
  private final Palette palette;

  /** Writes a folder's report, and returns the extension that it has. */
  public static Optional<? extends ReportExtension> write(ResultFolder folder) throws IOException {
    Map<String, TrialResult> results = folder.resultsById();
    Optional<? extends ReportExtension> extension = ReportExtension.of(folder, results);
    new Report(folder, results).write(extension);
    return extension;
  }

  /** Reports on results that were just read from the folder. */
  private Report(ResultFolder folder, Map<String, TrialResult> resultsById) throws IOException {
    this.folder = folder;
    this.resultsById = resultsById;
    this.sweeps = folder.sweeps();
    this.standings = new Standings(resultsById.values(), StoredSweep.manifests(sweeps));
    List<Configuration> configs =
        ListUtils.union(standings.currentConfigurations(), standings.earlierConfigurations());
    this.paths = new ShortPaths(configs);
    this.costs = new Costs(configs);
    this.groups = DataGroup.of(standings, paths);
    this.palette = new Palette(configs);
    standings
        .current()
        .forEach(
            ranking ->
                importance.put(ranking, Importance.of(ranking, standings.currentConfigurations())));
  }

  /**
   * Writes report.html, {@code plots/}, {@code setting_importance/} and the files of the extension.
   */
  private void write(Optional<? extends ReportExtension> extension) throws IOException {
    if (extension.isPresent()) {
      extension.get().write(folder);
    }
    writePlots(extension);
    AnalysisTables.writeImportance(
        importance.values().stream().flatMap(List::stream).toList(), folder);
    folder.writeFile(FILE, page(extension, false).getBytes(UTF_8));
  }

  /** Returns the page for a server, from which it then asks for news. It writes nothing. */
  public static String livePage(ResultFolder folder, Map<String, TrialResult> results)
      throws IOException {
    return new Report(folder, results).page(ReportExtension.of(folder, results), true);
  }

  /** Returns the live page of a folder that is still to be made. */
  public static String waitingPage(String folder) throws IOException {
    ReportPage page = new ReportPage("Waiting for results");
    page.header()
        .element("p", "No run has started in " + folder + " yet. This page fills when one does.");
    return page.html(PageData.empty(), true, new ShortPaths(List.of()));
  }

  private String page(Optional<? extends ReportExtension> extension, boolean live)
      throws IOException {
    ReportPage page = new ReportPage(extension.map(ReportExtension::title).orElse(sweepNames()));
    extension.ifPresent(
        more -> page.header().element("p", more.subtitle() + ". Sweeps: " + sweepNames() + "."));
    page.header().element("p", counts());
    SummaryCard answer = new SummaryCard(standings);
    answer.addWarnings(page.header(), folder.damagedRecords().keySet());
    if (extension.isPresent()) {
      extension.get().addSections(page);
      page.figures(extension.get().plots(palette), extension.get().subtitle());
    }
    answer.addCards(page.section("Best"));
    for (Explanation explanation : Explanation.readAll(folder)) {
      TrialResult explained = resultsById.get(explanation.trialId());
      if (explained != null && standings.isCurrent(explained)) {
        ColumnBars.add(page.section("Columns"), explanation, explained);
      }
    }
    page.explorer();
    if (!standings.earlierConfigurations().isEmpty()) {
      answer.addEarlier(page.section("Earlier results"));
    }
    List<TrialResult> results =
        standings.currentConfigurations().stream().flatMap(one -> one.results().stream()).toList();
    if (!results.isEmpty()) {
      Failure.addAll(page.section("Failures"), results, paths);
      page.section("Provenance").sheet(ProvenanceSheet.of(results));
    }
    Set<String> files = new HashSet<>(folder.listFiles("models"));
    files.addAll(folder.listFiles("logs"));
    PageData data = new PageData(palette, sweeps, files, paths, costs, importance);
    return page.html(data.encode(groups, address(live)), live, paths);
  }

  /** Names the folder for commands. A stored page gets passed on, so it has no machine's path. */
  private String address(boolean live) {
    URI uri = folder.uri();
    if (!"file".equals(uri.getScheme())) {
      return folder.toString().replaceFirst("//[^/:]*:[^/]*@", "//");
    }
    Path path = Path.of(uri).normalize();
    Path here = Path.of("").toAbsolutePath();
    if (live) {
      return path.toString();
    }
    return path.startsWith(here) ? Path.of(".").resolve(here.relativize(path)).toString() : "DIR";
  }

  private String sweepNames() {
    String names = String.join(", ", sweeps.stream().map(StoredSweep::name).toList());
    return names.isEmpty() ? "Results" : names;
  }

  private String counts() throws IOException {
    Set<String> ids = new LinkedHashSet<>();
    resultsById.values().stream()
        .filter(standings::isCurrent)
        .forEach(result -> ids.add(result.id()));
    int earlier = resultsById.size() - ids.size();
    sweeps.forEach(sweep -> ids.addAll(sweep.trialIds()));
    int all = ids.size();
    List<String> states = new ArrayList<>();
    if (!folder.activity().activeRuns().isEmpty()) {
      Set<String> running =
          folder.activity().runningTrials().stream()
              .map(TrialNote::trialId)
              .filter(
                  id ->
                      ids.contains(id)
                          && !(resultsById.containsKey(id)
                              && resultsById.get(id).status().isFinal()))
              .collect(Collectors.toSet());
      ids.removeIf(id -> running.contains(id) || !resultsById.containsKey(id));
      int waiting = all - ids.size() - running.size();
      states.add(running.isEmpty() ? "" : running.size() + " running");
      states.add(waiting == 0 ? "" : waiting + " waiting");
    }
    Tally tally = Tally.of(List.copyOf(ids), resultsById);
    states.add(tally.problems());
    String others =
        states.stream().filter(state -> !state.isEmpty()).collect(Collectors.joining(", "));
    return Words.count(all, "trial")
        + ": "
        + (others.isEmpty() ? "all done" : tally.done() + " done, " + others)
        + "."
        + (earlier == 0
            ? ""
            : " The folder also keeps " + Words.count(earlier, "trial") + " of earlier runs.");
  }

  private void writePlots(Optional<? extends ReportExtension> extension) throws IOException {
    List<Plot> plots = new ArrayList<>();
    extension.ifPresent(more -> plots.addAll(more.plots(palette)));
    for (DataGroup group : groups) {
      if (group.current() && !group.configurations().isEmpty()) {
        PlotChoice.of(group, group.shares(importance))
            .forEach(choice -> plots.addAll(choice.files(group, palette, costs)));
      }
    }
    Map<String, Plot> byFile = new LinkedHashMap<>();
    for (Plot plot : plots) {
      String file = plot.name() + ".svg";
      for (int copy = 2; byFile.containsKey(file); copy++) {
        file = plot.name() + "-" + copy + ".svg";
      }
      byFile.put(file, plot);
    }
    String subtitle = extension.map(ReportExtension::subtitle).orElse(sweepNames());
    for (Map.Entry<String, Plot> file : byFile.entrySet()) {
      folder.writeFile(
          PLOTS + file.getKey(),
          SvgPlot.draw(file.getValue().withTexts(paths), subtitle).getBytes(UTF_8));
    }
    // The folder deletes only the files that ensgd wrote.
    for (String name : folder.listFiles("plots")) {
      if (name.endsWith(".svg") && !byFile.containsKey(name)) {
        folder.deleteFile(PLOTS + name);
      }
    }
  }
}
