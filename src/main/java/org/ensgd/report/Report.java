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
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Standings;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Html;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.TrialResult;

/** All that is made from a folder's stored results for people to read. It needs no Spark. */
public final class Report {
  /** The page's name in the result folder. */
  public static final String FILE = "report.html";

  private static final String PLOTS = "plots/";

  private final ResultFolder folder;
  private final Map<String, TrialResult> resultsById;
  private final List<Configuration> points;
  private final List<StoredSweep> sweeps;
  private final List<DataGroup> groups;
  private final Palette palette;

  /** Reads the folder and changes nothing. */
  public Report(ResultFolder folder) throws IOException {
    this(folder, folder.resultsById());
  }

  /** Reports on results that were just read from the folder. */
  public Report(ResultFolder folder, Map<String, TrialResult> resultsById) throws IOException {
    this.folder = folder;
    this.resultsById = resultsById;
    this.points = Configuration.of(resultsById.values());
    this.sweeps = folder.sweeps();
    this.groups = DataGroup.of(points);
    this.palette = new Palette(points);
  }

  /** Writes report.html, {@code plots/} and the files of the supplement. */
  public void write(Optional<? extends Supplement> supplement) throws IOException {
    if (supplement.isPresent()) {
      supplement.get().write(folder);
    }
    writePlots(supplement);
    folder.writeFile(FILE, page(supplement, false).getBytes(UTF_8));
  }

  /** Returns the page for a server, from which it then asks for news. It writes nothing. */
  public String livePage(Optional<? extends Supplement> supplement) throws IOException {
    return page(supplement, true);
  }

  private String page(Optional<? extends Supplement> supplement, boolean live) throws IOException {
    ReportPage page = new ReportPage(supplement.map(Supplement::title).orElse(sweepNames()));
    supplement.ifPresent(
        more -> page.header().element("p", more.subtitle() + ". Sweeps: " + sweepNames() + "."));
    page.header().element("p", counts());
    Answer answer = new Answer(new Standings(resultsById.values(), StoredSweep.rosters(sweeps)));
    answer.addWarnings(page.header(), folder.damagedRecords().keySet());
    if (supplement.isPresent()) {
      supplement.get().addSections(page);
      page.figures(supplement.get().plots(palette), supplement.get().subtitle());
    }
    answer.addCards(page.section("Best"));
    page.explorer();
    if (!points.isEmpty()) {
      List<TrialResult> results = points.stream().flatMap(one -> one.results().stream()).toList();
      Html failures = page.section("Failures");
      SweepSheets.failures(results)
          .ifPresentOrElse(
              failures::sheet, () -> failures.element("p", "No trial failed or diverged."));
      page.section("Provenance").sheet(SweepSheets.provenance(results));
    }
    PageData data = new PageData(palette, sweeps, new HashSet<>(folder.listFiles("models")));
    return page.html(data.encode(groups, address(live)), live);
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

  private String counts() {
    Set<String> ids = new LinkedHashSet<>(resultsById.keySet());
    sweeps.forEach(sweep -> ids.addAll(sweep.trialIds()));
    Tally tally = Tally.of(List.copyOf(ids), resultsById);
    return Figures.count(ids.size(), "trial")
        + ": "
        + (tally.problems().isEmpty() ? "all done" : tally.done() + " done, " + tally.problems())
        + ".";
  }

  private void writePlots(Optional<? extends Supplement> supplement) throws IOException {
    List<Plot> plots = new ArrayList<>();
    supplement.ifPresent(more -> plots.addAll(more.plots(palette)));
    for (DataGroup group : groups) {
      if (!group.points().isEmpty()) {
        plots.addAll(AxisPlots.of(group, palette));
        plots.addAll(CurvePlots.of(group, palette));
        plots.add(ComputePlot.of(group, palette));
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
    String subtitle = supplement.map(Supplement::subtitle).orElse(sweepNames());
    for (Map.Entry<String, Plot> file : byFile.entrySet()) {
      folder.writeFile(
          PLOTS + file.getKey(), SvgPlot.draw(file.getValue(), subtitle).getBytes(UTF_8));
    }
    // The folder deletes only the files that ensgd wrote.
    for (String name : folder.listFiles("plots")) {
      if (name.endsWith(".svg") && !byFile.containsKey(name)) {
        folder.deleteFile(PLOTS + name);
      }
    }
  }
}
