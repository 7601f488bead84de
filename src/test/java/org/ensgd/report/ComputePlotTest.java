package org.ensgd.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Costs;
import org.ensgd.analysis.Standings;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.paper.MadeUpResults;
import org.ensgd.study.Provenance;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.definition.SweepReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComputePlotTest {
  private static final Provenance USUAL = machine("big", "vector-8");
  private static final double[] ONE_EPOCH = {0.5, 0.5};

  private static Provenance machine(String cpu, String kernel) {
    return new Provenance("1", "0", "17", "Linux", cpu, kernel, 1, Instant.EPOCH);
  }

  private static Plot plot(String grid, Function<TrialSettings, Provenance> where) {
    return plot(grid, where, trial -> ONE_EPOCH);
  }

  private static Plot plot(
      String grid,
      Function<TrialSettings, Provenance> where,
      Function<TrialSettings, double[]> errors) {
    String yaml = "base: {dataset: cifar100, model: lenet}\ngrid: " + grid;
    List<TrialResult> results =
        MadeUpResults.resolve(SweepReader.parse(yaml, "", MadeUpResults.HERE, List.of()))
            .first()
            .stream()
            .map(
                trial ->
                    DigitTrials.moved(
                        MadeUpResults.done(trial, errors.apply(trial)), where.apply(trial)))
            .toList();
    List<Configuration> points = Configuration.of(results);
    return ComputePlot.of(
        DataGroup.of(new Standings(results, Map.of()), new ShortPaths(points)).get(0),
        new Palette(points),
        new Costs(points));
  }

  @ParameterizedTest
  @CsvSource({"small, vector-8", "big, vector-16"})
  void oneSeedTimedElsewhereMakesItsPointHollow(String cpu, String kernel) {
    Plot plot =
        plot(
            "{sigma: [0.01, 0.02], seed: [0, 1, 2]}",
            trial ->
                trial.noise().sigma() == 0.01 && trial.seed() == 1 ? machine(cpu, kernel) : USUAL);
    assertThat(plot.series().stream().flatMap(series -> series.points().stream()))
        .extracting(Plot.Point::caveat)
        .containsExactly("other CPU or kernel", null);
    assertThat(plot.caption()).contains("Filled points ran on big with kernel vector-8.");
    assertThat(SvgPlot.draw(plot, "")).contains(">other CPU or kernel<");
  }

  @Test
  void oneMachineNeedsNoCaveat() {
    Plot plot = plot("{sigma: [0.01, 0.02]}", trial -> USUAL);
    assertThat(plot.caption() + SvgPlot.draw(plot, "")).doesNotContain("Hollow", "other CPU");
  }

  @Test
  void theAxisTitleIsWholeOnALogScale() {
    double[] twentyEpochs = new double[40];
    Plot plot =
        plot(
            "{sigma: [0.01, 0.02]}",
            trial -> USUAL,
            trial -> trial.noise().sigma() == 0.01 ? ONE_EPOCH : twentyEpochs);
    assertThat(SvgPlot.draw(plot, "")).contains("(log scale)").doesNotContain("…");
  }

  @Test
  void convolutionNoiseHasItsOwnColour() {
    assertThat(
            plot("{method: [none, ensgd], conv_noise: [none, per_example]}", trial -> USUAL)
                .series())
        .extracting(Plot.Series::label)
        .containsExactly("none", "ensgd", "ensgd, conv_noise=per_example");
  }

  @Test
  void kindsThatWouldOutnumberTheColoursShareThem() {
    String grid =
        "{parameterization: [isotropic, moving, sqgrad], conv_noise: [none, shared, per_example]}";
    assertThat(plot(grid, trial -> USUAL).series())
        .extracting(Plot.Series::label)
        .containsExactlyInAnyOrder("ensgd, isotropic", "ensgd, moving", "ensgd, sqgrad");
  }
}
