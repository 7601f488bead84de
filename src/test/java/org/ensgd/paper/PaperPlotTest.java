package org.ensgd.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ensgd.analysis.Configuration;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.report.Palette;
import org.ensgd.report.Plot;
import org.ensgd.report.SvgPlot;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PaperPlotTest {
  @TempDir Path out;

  /** Validation prefers the first of two epochs. */
  private static TrialResult overfitting(TrialSettings trial) {
    double sigma = trial.label().contains(" none ") ? 0 : trial.noise().sigma();
    return MadeUpResults.done(trial, 0.5, 0.6 - sigma, 0.9, 0.8 - 2 * sigma);
  }

  private List<Plot> plotsAfter(PaperTable table, String epochs) throws IOException {
    ResultFolder folder =
        new MadeUpResults(
                Budget.REDUCED, List.of(table), PaperPlotTest::overfitting, "sigma=0.05", epochs)
            .storeIn(out);
    return plots(folder);
  }

  private static List<Plot> plots(ResultFolder folder) throws IOException {
    return PaperPlot.ofTable1(
        Reproduction.in(folder, folder.resultsById()).orElseThrow(),
        new Palette(Configuration.of(folder.results())));
  }

  private static List<Plot.Point> points(Plot plot, String label) {
    return plot.series().stream()
        .filter(series -> series.label().equals(label))
        .findFirst()
        .orElseThrow()
        .points();
  }

  private static double height(Plot plot, String label) {
    return points(plot, label).get(0).y();
  }

  @Test
  void bothEpochsArePlottedAgainstNoNoise() throws IOException {
    assertThat(plotsAfter(PaperTable.TABLE3, "epochs=2")).isEmpty();
    List<Plot> plots = plotsAfter(PaperTable.TABLE1, "epochs=2");
    assertThat(plots).extracting(Plot::name).containsExactly("table1", "table1-last-epoch");
    assertThat(height(plots.get(0), "ENSGD")).isCloseTo(0.55, within(1e-12));
    assertThat(height(plots.get(0), "no noise")).isCloseTo(0.6, within(1e-12));
    assertThat(height(plots.get(1), "ENSGD")).isCloseTo(0.7, within(1e-12));
    assertThat(height(plots.get(1), "no noise")).isCloseTo(0.8, within(1e-12));
  }

  @Test
  void aRivalHasAnIntervalOnlyWhenFinishedAndIsChosenOnValidation() throws IOException {
    ResultFolder folder =
        new MadeUpResults(Budget.REDUCED, List.of(PaperTable.TABLE2), trial -> null).storeIn(out);
    assertThat(allPlots(folder)).isEmpty();
    // Validation prefers the first of each rival's two points, and the test rows the second.
    storeRival(folder, "rival-sam", "sam_rho", 3, List.of());
    storeRival(folder, "rival-dropout", "dropout", 2, List.of("0123456789abcdef"));
    storeRival(folder, "rival-weight-decay", "weight_decay", 1, List.of());

    Plot plot = allPlots(folder).get(0);
    assertThat(plot.title()).endsWith("1 of 8 finished");
    assertThat(plot.x().names()).contains("ENSGD\nnot run", "dropout\n2 seeds", "SAM\n3 seeds");
    List<Plot.Point> points = points(plot, "tuned on validation");
    assertThat(points)
        .extracting(
            Plot.Point::x, point -> Math.round(1000 * point.y()), point -> point.caveat() == null)
        .containsExactly(tuple(2.0, 605L, false), tuple(3.0, 600L, false), tuple(5.0, 610L, true));
    assertThat(points.get(0).halfWidth()).isNull();
    // Student's t with two degrees of freedom, for a deviation of 0.01.
    assertThat(points.get(2).halfWidth()).isCloseTo(4.3027 * 0.01 / Math.sqrt(3), within(1e-5));
    assertThat(SvgPlot.draw(plot, "")).contains(">not run<", ">SAM<");
  }

  private static List<Plot> allPlots(ResultFolder folder) throws IOException {
    return Reproduction.in(folder, folder.resultsById())
        .orElseThrow()
        .plots(new Palette(Configuration.of(folder.results())));
  }

  private static void storeRival(
      ResultFolder folder, String name, String setting, int seeds, List<String> pending)
      throws IOException {
    String grid = "grid: [{%s: 0.1, seed: {range: [0, %s]}}, {%s: 0.2}]";
    List<String> ids = new ArrayList<>(pending);
    for (PlannedTrial planned :
        DigitTrials.sweep(grid.formatted(setting, seeds, setting)).needs(Map.of()).trials()) {
      TrialSettings trial = (TrialSettings) planned.trial().settings();
      TrialResult result =
          trial.label().contains(setting + "=0.1")
              ? MadeUpResults.done(trial, 0.4, 0.6 + 0.01 * trial.seed())
              : MadeUpResults.done(trial, 0.5, 0.1);
      folder.store(result);
      ids.add(result.id());
    }
    folder.store(new StoredSweep(name, SweepManifest.of(ids)));
  }

  @Test
  void aBaselineThatRanWithOtherSettingsIsLeftOut() throws IOException {
    plotsAfter(PaperTable.TABLE3, "epochs=3");
    assertThat(plotsAfter(PaperTable.TABLE1, "epochs=2").get(0).series())
        .extracting(Plot.Series::label)
        .containsExactly("NSGD", "ENSGD", "NSGD in all layers");
  }

  @Test
  void anUnfinishedTableShowsWhatItHasBesideThePapersWholeCurve() throws IOException {
    String finished = ".* ensgd (sigma=0.04 .*|sigma=0.01 .*seed=[01])";
    ResultFolder folder =
        new MadeUpResults(
                Budget.REDUCED,
                List.of(PaperTable.TABLE1),
                trial -> trial.label().matches(finished) ? overfitting(trial) : null)
            .storeIn(out);
    Plot plot = plots(folder).get(0);
    assertThat(plot.series())
        .extracting(Plot.Series::label)
        .containsExactly("ENSGD", "ENSGD in the paper");
    assertThat(points(plot, "ENSGD"))
        .extracting(Plot.Point::x, Plot.Point::caveat, point -> point.halfWidth() != null)
        .containsExactly(tuple(0.01, "incomplete", false), tuple(0.04, null, true));
    assertThat(points(plot, "ENSGD in the paper"))
        .extracting(Plot.Point::y)
        .containsExactly(0.6909, 0.6796, 0.6623, 0.6356, 0.6241, 0.6258, 0.6759);
    assertThat(SvgPlot.draw(plot, "")).contains(">incomplete<");
  }
}
