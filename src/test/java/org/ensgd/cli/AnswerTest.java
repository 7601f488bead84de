package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TestFolders;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Provenance;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ranking, {@code best} and {@code compare}, on made-up scores. */
class AnswerTest {
  @TempDir Path path;

  @Test
  void choosesOnValidationAndTestsOnTest() throws IOException {
    store("method: none", 0.20, 0.30, 0.31, 0.32);
    String best = store("sigma: 0.01", 0.10, 0.20, 0.22, 0.21);
    store("sigma: 0.02", 0.15, 0.01, 0.01, 0.01);
    ResultFolder folder = TestFolders.at(path);

    assertThat(Chosen.trial(folder, "best").id()).isEqualTo(best);
    assertThat(SummaryText.ranking(folder)).contains("Best: method=ensgd sigma=0.01,", best);
    assertThat(Outcome.of("compare", path).out())
        .contains(
            "method=ensgd is better than method=none on these test rows: its test error is 0.1000 lower",
            "3 pairs",
            "best of 2 configurations");
    assertThat(Outcome.of("compare", path, "--baseline", "ensgd").out())
        .contains("method=none is worse than");
    assertThat(Outcome.of("compare", path, "--by", "sigma", "--baseline", "1e-2").out())
        .contains("sigma=0.02 is better than sigma=0.01", "Holm");
    assertThat(path.resolve("comparisons/comparisons.parquet")).exists();
    assertThat(TestFolders.unlisted(path)).isEmpty();
  }

  @Test
  void comparesTheBestPointsOfSweeps() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    store("method: none", 0.20, 0.30, 0.31, 0.32);
    store("method: none, dropout: 0.1", 0.10, 0.20, 0.22, 0.21);
    store("method: none, dropout: 0.5", 0.15, 0.01, 0.01, 0.01);
    folder.store(new StoredSweep("none", SweepManifest.of(ids("method: none"))));
    folder.store(
        new StoredSweep("dropout", SweepManifest.of(ids("method: none, dropout: [0.1, 0.5]"))));

    // The half-width is 4.3027 * 0.01 / sqrt(3).
    assertThat(Outcome.of("compare", path, "--by", "sweep").out())
        .contains(
            "sweep=dropout is better than sweep=none on these test rows: its test error is 0.1000 lower")
        .containsPattern(
            "dropout +0.2100 \\+/- 0.0248 +0.500 s an epoch +best of 2 configurations");
  }

  @Test
  void timesFromDifferentMachinesAreNotCompared() throws IOException {
    store("method: none", 0.20, 0.30, 0.31, 0.32);
    store("sigma: 0.01", 0.10, 0.20, 0.22);
    TrialResult third =
        DigitTrials.scored(DigitTrials.planned("sigma: 0.01, seed: 2").trial(), 0.10, 0.21);
    TestFolders.at(path).store(DigitTrials.moved(third, Provenance.here("vector-16", 1)));

    assertThat(Outcome.of("compare", path).out())
        .contains("3 pairs", "timed on different machines")
        .doesNotContain("an epoch");
  }

  @Test
  void everyRivalHasTheSameBudget() throws IOException {
    DataCatalog catalog =
        new DataCatalog(new DataLoader(null, DigitTrials.HADOOP), Location::of, warning -> {});
    try (Stream<Path> files = Files.list(Path.of("conf/rivals"))) {
      assertThat(files.filter(Files::isRegularFile))
          .hasSize(7)
          .map(file -> SweepReader.read(Location.ofLocal(file), List.of()))
          .map(sweep -> PreparedSweep.of(sweep, catalog).expected(Map.of()).size())
          .as("twelve proposals, and four more seeds of the winner")
          .containsOnly(16);
    }
  }

  @Test
  void severalSweepsShareTrialsAndNeedAFolderAndNames() throws IOException {
    String yaml = "objective: {command: [train], minimize: loss}\ngrid: {seed: %s}";
    Path first = Files.writeString(path.resolve("a.yaml"), yaml.formatted("[0, 1]"));
    Path second = Files.writeString(path.resolve("b.yaml"), yaml.formatted("[1, 2]"));

    assertThat(Outcome.of("plan", first, second, "--out", path).out())
        .containsPattern("trials +3\n");
    assertThat(Outcome.of("plan", first, second).err()).contains("name it with --out");
    assertThat(Outcome.of("plan", first, first, "--out", path).err())
        .contains("are both named 'a'");
  }

  @Test
  void saysWhenTheLeadIsATieOrUnproven() throws IOException {
    store("method: none", 0.2, 0.3);
    store("sigma: 0.01", 0.2, 0.1);
    assertThat(SummaryText.ranking(TestFolders.at(path))).contains("a tie: 2 configurations");
    assertThat(Outcome.of("compare", path).out()).contains("cannot be tested", "1 pair ");
    store("sigma: 0.02", 0.1, 0.1);
    assertThat(SummaryText.ranking(TestFolders.at(path))).contains("may be noise");
  }

  @Test
  void aDivergedSeedCountsAgainstAConfigurationAndVoidsItsVerdict() throws IOException {
    String safe = store("method: none", 0.3, 0.30, 0.31, 0.33);
    store("sigma: 0.01", 0.1, 0.1, 0.12);
    ResultFolder folder = TestFolders.at(path);
    folder.store(DigitTrials.diverged(DigitTrials.planned("sigma: 0.01, seed: 2").trial()));
    assertThat(SummaryText.ranking(folder))
        .contains(
            "Its trial is " + safe, "has a better mean, 0.1000, but 1 of its 3 trials diverged");
    assertThat(Outcome.of("compare", path).out())
        .contains("cannot be tested", "1 of its 3 trials diverged");
  }

  @Test
  void differentMetricsAreNeverRankedTogether() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    for (PlannedTrial trial :
        DigitTrials.sweep("grid: {monitor: [error, loss], seed: [0, 1], epochs: 1}")
            .needs(Map.of())
            .trials()) {
      folder.store(DigitTrials.train(trial));
    }
    assertThatThrownBy(() -> Chosen.trial(folder, "best"))
        .hasMessageContainingAll("by validation error", "by validation loss");
    assertThat(Outcome.of("compare", path, "--by", "monitor").out())
        .contains("monitor=loss", "monitor=error");
  }

  @Test
  void theWinnerOfAnOlderReleasesSearchIsTheOneWithMoreSeeds() throws IOException {
    String confirmed = store("sigma: 0.01", 0.2, 0.2, 0.2, 0.2);
    String lucky = store("sigma: 0.02", 0.1, 0.1);
    ResultFolder folder = TestFolders.at(path);
    List<String> ids = ListUtils.union(ids("sigma: 0.01"), List.of(lucky));
    folder.store(new StoredSweep("old", new SweepManifest(ids, null, List.of())));
    assertThat(Chosen.trial(folder, "best").id()).isEqualTo(confirmed);
    folder.store(new StoredSweep("old", SweepManifest.of(ids)));
    assertThat(Chosen.trial(folder, "best").id()).isEqualTo(lucky);
  }

  @Test
  void aRerunWithoutALeakingColumnLeadsWithTheHonestResult() throws IOException {
    Random random = new Random(0);
    StringBuilder table = new StringBuilder("leak,x,y\n");
    for (int row = 0; row < 300; row++) {
      table
          .append(row % 2 == 0 ? "a," : "b,")
          .append(random.nextInt(100))
          .append(row % 2 == 0 ? ",up\n" : ",down\n");
    }
    Files.writeString(path.resolve("t.csv"), table);
    Path out = path.resolve("r");
    Outcome run = null;
    for (String keys : List.of("", ", ignore: leak")) {
      String yaml =
          "base: {dataset: {train: t.csv, label: y%s}, epochs: 9, learning_rate: 0.1}\ngrid: {model: [linear, dense 4], seed: [0, 1, 2]}";
      run =
          Outcome.of(
              "run", Files.writeString(path.resolve("s.yaml"), yaml.formatted(keys)), "--out", out);
    }
    TrialResult best = Chosen.trial(TestFolders.at(out), "best");
    assertThat(best.settings().origin()).containsKey("ignore");
    assertThat(run.out())
        .contains("Its trial is " + best.id(), "also keeps 6 trials of earlier runs");
    String page = Files.readString(out.resolve("report.html"));
    assertThat(StringUtils.substringBefore(page, "<h2>Ranking"))
        .contains("Open trial " + best.id())
        .doesNotContain("no ignore", "'leak'", "&apos;leak&apos;");
    assertThat(page)
        .containsSubsequence("<h2>Earlier results", "t.csv (no ignore)")
        .doesNotContain(path.toString());
    assertThat(Outcome.of("compare", out, "--by", "model").out())
        .contains("is not clearly different from")
        .doesNotContain("on these test rows");
  }

  @Test
  void refusesWhatHasNoAnswer() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    assertThatThrownBy(() -> Chosen.trial(folder, "best"))
        .hasMessageContaining("no trial that is done");
    store("method: none", 0.2, 0.3);
    assertThat(Outcome.of("compare", path).err()).contains("no two values of method");
    assertThat(Outcome.of("compare", path, "--by", "metod").err())
        .contains("did you mean 'method'");
    String other = store("max_examples: 100", 0.1, 0.1);
    assertThat(Outcome.of("replay", path, "best").err())
        .contains(other + " is best on digits (max_examples=100)");
  }

  @Test
  void rowsOnOtherDataSayHowItDiffers() throws IOException {
    List<TrialResult> results = List.of(onTable(0, ""), onTable(0, ", ignore: b"), onTable(1, ""));

    assertThat(SummaryText.of(results).lines().skip(1))
        .hasSize(3)
        .anyMatch(row -> row.matches(".*ignore=\\[?b]?"))
        .filteredOn(row -> row.contains("no ignore, files as of"))
        .hasSize(2);
  }

  private static List<String> ids(String grid) {
    return DigitTrials.sweep("grid: {seed: [0, 1, 2], " + grid + "}")
        .needs(Map.of())
        .trials()
        .stream()
        .map(PlannedTrial::id)
        .toList();
  }

  private TrialResult onTable(int version, String keys) throws IOException {
    Files.writeString(
        path.resolve("t.csv"),
        "a,b,y\n"
            + IntStream.range(0, 60 + version)
                .mapToObj(row -> row % 7 + "," + row % 11 + "," + row % 2 + "\n")
                .collect(Collectors.joining()));
    SweepDefinition sweep =
        SweepReader.parse(
            "base: {monitor: error, dataset: {train: t.csv, label: y" + keys + "}}",
            "t.yaml",
            Location.of(path.toString(), DigitTrials.HADOOP),
            List.of());
    DataCatalog catalog =
        new DataCatalog(new DataLoader(null, DigitTrials.HADOOP), Location::of, warning -> {});
    return DigitTrials.scored(
        PreparedSweep.of(sweep, catalog).needs(Map.of()).trials().get(0).trial(), 0.1, 0.1);
  }

  /** Stores one seed for each test error, and returns the id of the first. */
  private String store(String settings, double validation, double... tests) throws IOException {
    for (int seed = 0; seed < tests.length; seed++) {
      TestFolders.at(path)
          .store(
              DigitTrials.scored(
                  DigitTrials.planned(settings + ", seed: " + seed).trial(),
                  validation,
                  tests[seed]));
    }
    return DigitTrials.planned(settings).id();
  }

  @Test
  void withOneMethodAndOneSweepTheModelsAreComparedWithTheLinearOne() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    for (PlannedTrial planned :
        DigitTrials.sweep("grid: {model: [linear, 'dense 8'], seed: [0, 1, 2]}")
            .needs(Map.of())
            .trials()) {
      double error =
          (planned.settings().label().contains("linear")
              ? 0.3
              : 0.1 - 0.001 * planned.settings().seed());
      folder.store(
          DigitTrials.madeUp(
              planned.trial(), List.of(DigitTrials.epoch(1, 1, error, error, 1)), 1));
    }

    assertThat(Outcome.of("compare", path).out()).contains("is better than model=linear");
  }
}
