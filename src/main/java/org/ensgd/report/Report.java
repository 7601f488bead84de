package org.ensgd.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ensgd.report.paper.Reproduction;
import org.ensgd.report.paper.Tally;
import org.ensgd.report.text.Figures;
import org.ensgd.report.text.Html;
import org.ensgd.report.text.Sheet;
import org.ensgd.store.GridPoint;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TrivialCheck;
import org.ensgd.trial.TrialResult;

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
  private final Optional<Reproduction> reproduction;

  /** Reads the folder and changes nothing. */
  public Report(ResultFolder folder) throws IOException {
    this.folder = folder;
    this.resultsById = folder.resultsById();
    this.points = GridPoint.of(resultsById.values());
    this.sweeps = folder.sweeps();
    this.reproduction = Reproduction.in(folder, resultsById);
  }

  public Optional<Reproduction> reproduction() {
    return reproduction;
  }

  /** Writes report.html, {@code plots/} and, after {@code reproduce}, {@code tables/}. */
  public void write() throws IOException {
    List<String> introduction = new ArrayList<>();
    String names = String.join(", ", sweeps.stream().map(StoredSweep::name).toList());
    String title = names.isEmpty() ? "Results" : names;
    ReportPage page;
    if (reproduction.isPresent()) {
      Reproduction paper = reproduction.get();
      paper.write(folder);
      page = new ReportPage("The paper's experiments", paper.budgetText());
      introduction.add(paper.budgetText() + ". Sweeps: " + title + ".");
      addPaper(page, paper);
    } else {
      page = new ReportPage(title, title);
    }
    introduction.add(counts());
    for (TrivialCheck check : TrivialCheck.of(points)) {
      introduction.add((check.beaten() ? "" : "Warning: ") + check.sentence());
    }
    if (!points.isEmpty()) {
      addSweep(page);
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

  private static void addPaper(ReportPage page, Reproduction paper) {
    Html tables = page.section("Tables");
    paper.layouts().forEach(tables::sheet);
    folded(tables, "Every figure of each cell", paper.details());
    Html verdicts = page.section("Verdicts").sheet(paper.verdicts());
    folded(verdicts, "The comparisons behind the verdicts", List.of(paper.comparisons()));
  }

  private void addSweep(ReportPage page) {
    Sheet summary = SweepSheets.summary(points);
    if (points.size() > LONGEST_OPEN_SUMMARY) {
      folded(page.section("Summary"), Figures.count(points.size(), "grid point"), List.of(summary));
    } else {
      page.section("Summary").sheet(summary);
    }
    List<DataGroup> groups = DataGroup.of(points);
    List<Plot> againstSettings = new ArrayList<>();
    reproduction.map(PaperPlot::ofTable1).ifPresent(againstSettings::addAll);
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

  private static void folded(Html html, String summary, List<Sheet> sheets) {
    html.markup("<details>").element("summary", summary);
    sheets.forEach(html::sheet);
    html.markup("</details>");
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
