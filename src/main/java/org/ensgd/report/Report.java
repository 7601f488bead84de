package org.ensgd.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Html;
import org.ensgd.report.text.Sheet;
import org.ensgd.store.GridPoint;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TrivialCheck;
import org.ensgd.study.TrialResult;

/** All that is made from a folder's stored results for people to read. It needs no Spark. */
public final class Report {
  /** The page's name in the result folder. */
  public static final String FILE = "report.html";

  private static final String PLOTS = "plots/";
  private static final int LONGEST_OPEN_SUMMARY = 40;

  private final ResultFolder folder;
  private final Map<String, TrialResult> resultsById;
  private final List<GridPoint> points;
  private final List<StoredSweep> sweeps;

  /** Reads the folder and changes nothing. */
  public Report(ResultFolder folder) throws IOException {
    this.folder = folder;
    this.resultsById = folder.resultsById();
    this.points = GridPoint.of(resultsById.values());
    this.sweeps = folder.sweeps();
  }

  /** Writes report.html, {@code plots/} and the files of the supplement. */
  public void write(Optional<? extends Supplement> supplement) throws IOException {
    List<String> introduction = new ArrayList<>();
    String names = String.join(", ", sweeps.stream().map(StoredSweep::name).toList());
    String title = names.isEmpty() ? "Results" : names;
    ReportPage page;
    if (supplement.isPresent()) {
      Supplement more = supplement.get();
      more.write(folder);
      page = new ReportPage(more.title(), more.subtitle());
      introduction.add(more.subtitle() + ". Sweeps: " + title + ".");
      more.addSections(page);
    } else {
      page = new ReportPage(title, title);
    }
    introduction.add(counts());
    for (TrivialCheck check : TrivialCheck.of(points)) {
      introduction.add((check.beaten() ? "" : "Warning: ") + check.sentence());
    }
    if (!points.isEmpty()) {
      addSweep(page, supplement.map(Supplement::plots).orElse(List.of()));
    }
    writePlots(page.plotFiles());
    folder.writeFile(FILE, page.html(introduction).getBytes(UTF_8));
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

  private void addSweep(ReportPage page, List<Plot> first) {
    Sheet summary = SweepSheets.summary(points);
    if (points.size() > LONGEST_OPEN_SUMMARY) {
      page.section("Summary").folded(Figures.count(points.size(), "grid point"), List.of(summary));
    } else {
      page.section("Summary").sheet(summary);
    }
    List<DataGroup> groups = DataGroup.of(points);
    List<Plot> againstSettings = new ArrayList<>(first);
    groups.forEach(group -> againstSettings.addAll(AxisPlots.of(group)));
    page.plots("Error against settings", againstSettings);
    page.plots(
        "Learning curves",
        groups.stream().flatMap(group -> CurvePlots.of(group).stream()).toList());
    page.plots("Error against compute", groups.stream().map(ComputePlot::of).toList());
    List<TrialResult> results = points.stream().flatMap(point -> point.results().stream()).toList();
    Html failures = page.section("Failures");
    SweepSheets.failures(results)
        .ifPresentOrElse(
            failures::sheet, () -> failures.element("p", "No trial failed or diverged."));
    page.section("Provenance").sheet(SweepSheets.provenance(results));
  }

  private void writePlots(Map<String, String> plots) throws IOException {
    for (Map.Entry<String, String> plot : plots.entrySet()) {
      folder.writeFile(PLOTS + plot.getKey(), plot.getValue().getBytes(UTF_8));
    }
    // The folder deletes only the files that ensgd wrote.
    for (String name : folder.listFiles("plots")) {
      if (name.endsWith(".svg") && !plots.containsKey(name)) {
        folder.deleteFile(PLOTS + name);
      }
    }
  }
}
