package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.Setting;
import org.ensgd.store.Chosen;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TestFolders;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;

/** Whatever a folder holds, every way of asking names the same winner, and the right one. */
class OneWinnerTest {
  private static final int SEEDS = 3;
  private static final int RATES = 6;
  private static final List<PlannedTrial> TRIALS =
      DigitTrials.sweep(
              "grid: {method: [none, ensgd], learning_rate: [0.01, 0.02, 0.03], seed: [0, 1, 2]}")
          .needs(Map.of())
          .trials();

  private enum Fate {
    DONE,
    FAILED,
    DIVERGED,
    PRUNED,
    MISSING
  }

  @Property(tries = 40)
  void everySurfaceNamesTheBestCurrentConfiguration(@ForAll long seed) throws IOException {
    Path path = Files.createTempDirectory("winner");
    try {
      check(new Random(seed), path);
    } finally {
      FileUtils.deleteDirectory(path.toFile());
    }
  }

  /** An error is its configuration's plus its seed's, and the seeds differ far more. */
  private static void check(Random random, Path path) throws IOException {
    ResultFolder folder = TestFolders.at(path);
    List<Integer> qualities = new ArrayList<>(IntStream.range(0, RATES).boxed().toList());
    Collections.shuffle(qualities, random);
    List<String> current = new ArrayList<>();
    Set<String> passedOver = new HashSet<>();
    Map<Integer, String> firstDoneByMerit = new TreeMap<>();
    for (int point = 0; point < RATES; point++) {
      // One of each method has all its seeds, which ties the seeds' effects together.
      boolean whole = point % 3 == 0;
      boolean outdated = !whole && random.nextInt(4) == 0;
      boolean lost = !whole && random.nextInt(4) == 0;
      List<String> done = new ArrayList<>();
      double diverged = 0;
      for (PlannedTrial trial : TRIALS.subList(point * SEEDS, (point + 1) * SEEDS)) {
        Fate fate = whole || random.nextBoolean() ? Fate.DONE : Fate.values()[random.nextInt(5)];
        double error = 0.01 * qualities.get(point) + 0.2 * trial.settings().seed();
        store(folder, trial.trial(), fate, error, 0.01 * random.nextDouble());
        diverged += fate == Fate.DIVERGED ? 1 : 0;
        if (fate == Fate.DONE) {
          done.add(trial.id());
        }
        if (!outdated) {
          current.add(trial.id());
        }
        if (lost) {
          passedOver.add(trial.id());
        }
      }
      if (!outdated && !lost && diverged == 0 && !done.isEmpty()) {
        firstDoneByMerit.put(qualities.get(point), done.get(0));
      }
    }
    folder.store(new StoredSweep("sweep", new SweepManifest(current, passedOver, List.of())));
    String winner = firstDoneByMerit.values().iterator().next();
    Parameters settings = Chosen.trial(folder, winner).settings();

    assertThat(Chosen.trial(folder, "best").id()).isEqualTo(winner);
    assertThat(SummaryText.ranking(folder)).contains("Its trial is " + winner);
    assertThat(Outcome.of("report", path).exitCode()).isZero();
    String page = Files.readString(path.resolve("report.html"));
    assertThat(page).contains("Open trial " + winner);
    byte[] packed =
        Base64.getDecoder().decode(StringUtils.substringBetween(page, "id=\"data\">", "<"));
    JsonNode first =
        new ObjectMapper()
            .readTree(new GZIPInputStream(new ByteArrayInputStream(packed)))
            .at("/groups/0");
    assertThat(first.at("/trials/id"))
        .map(JsonNode::asText)
        .elements(IntStream.range(0, first.at("/trialCount/0").asInt()).toArray())
        .contains(winner);
    assertThat(ParquetRows.of(path.resolve("summary")))
        .filteredOn(row -> "1".equals(row.get("rank")))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("method", settings.get(Setting.METHOD).toString())
                    .containsEntry(
                        "learning_rate", settings.get(Setting.LEARNING_RATE).toString()));
    assertThat(Outcome.of("compare", path).exitCode()).isZero();
    Map<String, String> contrast = ParquetRows.of(path.resolve("comparisons")).get(0);
    assertThat(List.of(contrast.get("candidate_trial_id"), contrast.get("baseline_trial_id")))
        .contains(winner);
  }

  private static void store(ResultFolder folder, Trial trial, Fate fate, double error, double test)
      throws IOException {
    TrialResult done = DigitTrials.scored(trial, error, test);
    switch (fate) {
      case DONE -> folder.store(done);
      case FAILED -> folder.store(TrialResult.failed(trial, "lost"));
      case PRUNED -> folder.store(DigitTrials.scored(trial, 0, 0).prunedAfter(1));
      case DIVERGED -> folder.store(DigitTrials.diverged(trial));
      case MISSING -> {}
    }
  }
}
