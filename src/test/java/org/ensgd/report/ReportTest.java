package org.ensgd.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ensgd.paper.MadeUpResults.AWKWARD_NAME;
import static org.ensgd.paper.MadeUpResults.HADOOP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Standings;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.paper.MadeUpResults;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.definition.SweepReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path out;

  /** Stores a sweep in which seed 2 failed and seed 3 has not run. */
  static ResultFolder sweep(Path path, String grid) throws IOException {
    ResultFolder folder = ResultFolder.create(Location.of(path.toString(), HADOOP), HADOOP);
    List<String> ids = new ArrayList<>();
    String yaml = "base: {dataset: {format: csv, train: '<i>a$b$.csv', label: y}}\ngrid: " + grid;
    for (TrialSettings trial :
        MadeUpResults.resolve(SweepReader.parse(yaml, "", MadeUpResults.HERE, List.of())).first()) {
      double error = 0.3 - trial.noise().sigma() + 0.01 * trial.seed();
      TrialResult result =
          trial.seed() == 2
              ? MadeUpResults.unscored(trial, TrialResult.Status.FAILED)
              : MadeUpResults.done(trial, 0.5, 0.5, error, error);
      ids.add(result.id());
      if (trial.seed() != 3) {
        folder.store(result);
      }
    }
    folder.store(new StoredSweep(AWKWARD_NAME, SweepManifest.of(ids)));
    folder.writeResultTables();
    return folder;
  }

  private String text(String file) throws IOException {
    return Files.readString(out.resolve(file));
  }

  private List<Path> plots() throws IOException {
    try (Stream<Path> files = Files.list(out.resolve("plots"))) {
      return files.sorted().toList();
    }
  }

  @Test
  void anySweepGetsItsPlotsFailuresAndProvenance() throws Exception {
    Report.write(
        sweep(
            out,
            "{method: [none, ensgd], sigma: [0.01, 0.1], epochs: [2, 3], seed: [0, 1, 2, 3]}"));
    assertThat(text("report.html"))
        .contains("<h1>&lt;script&gt;50%_&amp;</h1>", "24 trials: 12 done, 6 failed, 6 missing.")
        .contains("0.2050 ± 0.0635", "&lt;b&gt;it broke", "made up")
        .doesNotContain("<script>50", "<b>it", "<i>a");
    assertThat(plots())
        .extracting(plot -> plot.getFileName().toString().replace("i-a-b-csv-", ""))
        .containsExactly(
            "compute.svg", "epochs.svg", "error-curves.svg", "loss-curves.svg", "sigma.svg");
    for (Path plot : plots()) {
      assertThat(
              DocumentBuilderFactory.newDefaultInstance()
                  .newDocumentBuilder()
                  .parse(plot.toFile())
                  .getDocumentElement()
                  .getTextContent())
          .contains(AWKWARD_NAME, "<i>a$b$.csv", "ensgd");
    }
  }

  @Test
  void thePageOpensWithWarningsTheBestAndTheVerdict() throws Exception {
    ResultFolder folder = sweep(out, "{method: [none, ensgd], sigma: [0.01, 0.1], seed: [0, 1]}");
    Files.writeString(out.resolve("records/" + "0".repeat(16) + ".json"), "{");
    Report.write(folder);
    assertThat(text("report.html"))
        .containsSubsequence(
            "Warning:</b> records/0000000000000000.json is damaged",
            "Best of 3 configurations",
            "method=ensgd sigma=0.1<",
            "method=ensgd cannot be tested against method=none: every pair differs by the same",
            "<h2>Ranking")
        .doesNotContain(out.toString());
  }

  @Test
  void sigmaIsOnALogScaleWithNoNoiseAsALevel() throws Exception {
    Plot plot = sigmaPlot("{method: [none, nsgd], sigma: [0, 0.1, 0.01], seed: [0, 1]}");
    assertThat(plot.x().logarithmic()).isTrue();
    assertThat(plot.series())
        .extracting(series -> series.mark() + " " + series.label())
        .containsExactly("JOINED_POINTS nsgd", "LEVEL none", "LEVEL nsgd, σ=0");
    assertThat(plot.series().get(0).points()).extracting(Plot.Point::x).containsExactly(0.01, 0.1);
  }

  @Test
  void aLongLegendSaysOnceWhatMostOfItsEntriesShare() throws Exception {
    Plot plot =
        sigmaPlot(
            """
            [&noise {method: ensgd, sigma: [0.01, 0.1], patience: 4},
             {<<: *noise, dropout: 0.2},
             {<<: *noise, label_smoothing: 0.1},
             {<<: *noise, weight_decay: 0.5},
             {<<: *noise, patience: 7}]""");
    assertThat(plot.series())
        .extracting(Plot.Series::label)
        .containsExactlyInAnyOrder(
            "ensgd",
            "ensgd, dropout=0.2",
            "ensgd, label_smoothing=0.1",
            "ensgd, weight_decay=0.5",
            "ensgd, patience=7");
    assertThat(SvgPlot.draw(plot, ""))
        .contains("Unless named above: weight_decay=0, dropout=0,", "patience=4");
  }

  @Test
  void aLinesOwnBaselineIsDrawnBeforeOthers() throws Exception {
    Plot plot =
        sigmaPlot(
            """
            [{method: none, dropout: [0.1, 0.2, 0.3, 0.4]},
             {method: ensgd, sigma: [0.01, 0.1], dropout: [0.2, 0.4]}]""");
    assertThat(plot.series())
        .filteredOn(series -> series.mark() == Plot.Mark.LEVEL)
        .extracting(Plot.Series::label)
        .containsExactlyInAnyOrder("none, dropout=0.2", "none, dropout=0.4");
  }

  @Test
  void eachPlotOfAnAxisHasTheBaselinesOfItsOwnLines() throws Exception {
    List<Plot> plots =
        axisPlots(
            "{method: [none, ensgd], sigma: [0.01, 0.1], epochs: [2, 3, 4, 5, 6, 7, 8, 9]}",
            Setting.SIGMA);
    assertThat(plots).hasSize(2);
    assertThat(plots.get(1).series())
        .extracting(Plot.Series::label)
        .containsExactlyInAnyOrder(
            "ensgd, epochs=8", "ensgd, epochs=9", "none, epochs=8", "none, epochs=9");
  }

  @Test
  void aLineWithoutItsOwnBaselineGetsTheNearestOfItsMethod() throws Exception {
    String grid =
        """
        [{method: none, optimizer: adamw, weight_decay: [0.1, 0.4], dropout: [0.2, 0.4]},
         {method: [ensgd, none], sigma: 0.1, optimizer: adam, dropout: [0.1, 0.2, 0.3, 0.4]}]""";
    assertThat(axisPlots(grid, Setting.WEIGHT_DECAY).get(0).series())
        .filteredOn(series -> series.mark() == Plot.Mark.LEVEL)
        .extracting(Plot.Series::label)
        .containsExactlyInAnyOrder(
            "none, optimizer=adam, weight_decay=0, dropout=0.2",
            "none, optimizer=adam, weight_decay=0, dropout=0.4");
  }

  private Plot sigmaPlot(String grid) throws IOException {
    return axisPlots(grid, Setting.SIGMA).get(0);
  }

  private List<Plot> axisPlots(String grid, Setting axis) throws IOException {
    ResultFolder folder = sweep(out, grid);
    List<Configuration> points = Configuration.of(folder.results());
    DataGroup data =
        DataGroup.of(new Standings(folder.results(), Map.of()), new ShortPaths(points)).get(0);
    return AxisPlots.of(data, new Palette(points), axis);
  }

  @Test
  void aFolderWithoutAnyScoreStillGetsAReport() throws Exception {
    Report.write(sweep(out, "{seed: 3}"));
    assertThat(text("report.html")).contains("1 trial: 0 done, 1 missing.");
    Report.write(sweep(out, "{seed: 2}"));
    assertThat(text("report.html")).contains("it broke", "No trial is done yet.");
  }

  @Test
  void aRebuildGivesTheSamePageAndRemovesOnlyItsOwnOldPlots() throws Exception {
    ResultFolder folder = sweep(out, "{seed: 0}");
    Report.write(folder);
    String page = text("report.html");
    folder.writeFile(
        "plots/old-compute.svg", "<svg viewBox= class=\"plt-container\"/>".getBytes(UTF_8));
    Path old = out.resolve("plots/old-compute.svg");
    Path users = Files.writeString(out.resolve("plots/mine.svg"), "<svg/>");
    Report.write(folder);
    assertThat(text("report.html")).isEqualTo(page);
    assertThat(plots()).contains(users).doesNotContain(old);
  }

  @Test
  void aReproductionOpensWithItsTablesAndEveryOutputNamesTheBudget() throws Exception {
    Report.write(MadeUpResults.troubled().storeIn(out));
    assertThat(text("report.html"))
        .containsSubsequence("<h2>Verdicts", "Table 1", "Table 2", "Table 3", "<svg", "<h2>Best")
        .containsPattern("\\+0\\.\\d{4} ± 0\\.\\d{4}; about \\d+ seeds to decide")
        .doesNotContain("<script>50");
    for (String name : List.of("table1", "table2", "table3", "claims")) {
      assertThat(text("tables/" + name + ".md"))
          .contains("Budget: reduced", "&lt;script&gt;50%\\_&amp;");
      assertThat(text("tables/" + name + ".tex")).contains("Budget: reduced", "50\\%");
      assertThat(out.resolve("tables/" + name + "/" + name + ".parquet")).isNotEmptyFile();
    }
    for (Path plot : plots()) {
      assertThat(plot).content().contains("Budget: reduced");
    }
  }

  /** This is what release 0.1.0 stored, and every later one must read it. */
  @Test
  void aPlanInFormat1IsRead() throws Exception {
    ResultFolder folder = sweep(out, "{seed: 3}");
    Files.writeString(
        Files.createDirectories(out.resolve("tables/plan")).resolve("table2.json"),
        """
        {"format": 1, "table": "TABLE2", "name": "table2", "budget": "REDUCED", "overrides": [],
         "cells": [{
           "key": {"table": "TABLE2", "dataset": "cifar100", "row": "ensgd", "column": "2"},
           "method": "ensgd", "parameterization": "isotropic", "samples": 2, "paperError": 0.6198,
           "scoring": [{"trialId": "0a", "sigma": 0.01, "seed": 0}],
           "deciding": [{"trialId": "0b", "sigma": 0.01, "seed": 0}]}]}
        """);
    Report.write(folder);
    assertThat(text("tables/table2.md"))
        .contains("Budget: reduced", "paper 0.6198<br>σ not chosen<br>1 missing");
  }

  @Test
  void aDamagedOrNewerPlanIsRefusedByName() throws Exception {
    ResultFolder folder = sweep(out, "{seed: 0}");
    for (String plan : List.of("", "{\"format\": 1", "{\"format\": 1}", "{\"format\": 2}")) {
      Files.writeString(
          Files.createDirectories(out.resolve("tables/plan")).resolve("table2.json"), plan);
      assertThatThrownBy(() -> Report.write(folder))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("table2.json", plan.contains("2") ? "upgrade" : "damaged");
    }
  }
}
