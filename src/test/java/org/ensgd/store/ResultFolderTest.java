package org.ensgd.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.ensgd.common.BadInputException;
import org.ensgd.export.StoredModel;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.objective.network.Training;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
  @TempDir Path path;

  @Test
  void resultReadsBackEqual() throws IOException {
    TrialResult result = DigitTrials.train(DigitTrials.planned("epochs: 2, sigma: 2e-23"));

    TestFolders.at(path).store(result);

    assertThat(TestFolders.at(path).results()).containsExactly(result);
  }

  @Test
  void trialHasOneRowHoweverOftenItIsStoredAndLateFailuresDoNotHideIt() throws IOException {
    Trial trial = trial("seed: 0");
    TestFolders.at(path).store(TrialResult.failed(trial, "first try"));
    TestFolders.at(path).store(DigitTrials.scored(trial, 0.2, 0.3));
    TestFolders.at(path).store(DigitTrials.scored(trial, 0.2, 0.3));
    TestFolders.at(path).store(TrialResult.failed(trial, "a duplicate died"));

    TestFolders.at(path).writeResultTables();

    assertThat(ParquetRows.of(path.resolve("trials")))
        .singleElement()
        .satisfies(row -> assertThat(row).containsEntry("status", "done"));
  }

  @Test
  void summaryGivesTheStatisticsOfDoneSeedsAndCountsTheOthers() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    folder.store(DigitTrials.scored(trial("seed: 0"), 0.1, 0.5));
    folder.store(DigitTrials.scored(trial("seed: 1"), 0.1, 0.6));
    folder.store(DigitTrials.scored(trial("seed: 2"), 0.4, 0.7));
    folder.store(TrialResult.failed(trial("seed: 3"), "it threw"));
    folder.store(DigitTrials.scored(trial("method: none"), 0.1, 0.9));

    folder.writeResultTables();

    List<Map<String, String>> rows = ParquetRows.of(path.resolve("summary"));
    assertThat(rows).extracting(row -> row.get("method")).containsExactly("none", "ensgd");
    assertThat(rows.get(0))
        .containsEntry("test_error_mean", "0.9")
        .doesNotContainKeys("sigma", "test_error_sd", "test_error_ci95");
    Map<String, String> three = rows.get(1);
    assertThat(three).containsEntry("seeds", "3").containsEntry("failed", "1");
    assertThat(Double.valueOf(three.get("validation_error_mean"))).isCloseTo(0.2, within(1e-12));
    assertThat(Double.valueOf(three.get("test_error_mean"))).isCloseTo(0.6, within(1e-12));
    assertThat(Double.valueOf(three.get("test_error_sd"))).isCloseTo(0.1, within(1e-12));
    assertThat(Double.valueOf(three.get("test_error_ci95"))).isCloseTo(0.2484, within(5e-5));
  }

  @Test
  void trialsOnChangedDataAreNotAveragedWithTheOldOnes() {
    Trial old = trial("seed: 0");
    Trial changed = new Trial("00", trial("seed: 1").settings(), "other", old.numericsVersion());

    assertThat(
            org.ensgd.analysis.Configuration.of(
                List.of(DigitTrials.scored(old, 0.1, 0.1), DigitTrials.scored(changed, 0.1, 0.1))))
        .hasSize(2);
  }

  @Test
  void truncatedOrMisnamedRecordCountsAsNotStored() throws IOException {
    Trial cut = trial("seed: 0");
    Trial whole = trial("seed: 1");
    TestFolders.at(path).store(DigitTrials.scored(cut, 0.1, 0.1));
    TestFolders.at(path).store(DigitTrials.scored(whole, 0.1, 0.1));
    String misnamed = "records/" + "0".repeat(16) + ".json";
    TestFolders.cutInHalf(path.resolve("records/" + cut.id() + ".json"));
    Files.copy(path.resolve("records/" + whole.id() + ".json"), path.resolve(misnamed));

    ResultFolder folder = TestFolders.at(path);

    assertThat(folder.results()).extracting(TrialResult::id).containsExactly(whole.id());
    assertThat(folder.damagedRecords()).containsOnlyKeys("records/" + cut.id() + ".json", misnamed);
  }

  @Test
  void refusesNewerFormatsUntouched() throws IOException {
    Files.writeString(path.resolve("ensgd.json"), "{\"format\": 2, \"more\": true}");
    Map<String, String> before = TestFolders.fingerprint(path);

    assertThatThrownBy(() -> TestFolders.at(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(path.toString(), "format 2", "upgrade");
    assertThat(TestFolders.fingerprint(path)).isEqualTo(before);
  }

  @Test
  void refusesToMixResultsWithSomebodyElsesFolders() throws IOException {
    Files.createDirectory(path.resolve("checkpoints"));

    assertThatThrownBy(() -> TestFolders.at(path)).hasMessageContaining("holds 'checkpoints'");
    assertThat(TestFolders.files(path)).isEmpty();
  }

  @Test
  void modelComesBackWithItsClassesAndIsCheckedAgainstTheTrialsHash() throws IOException {
    NetworkTrial trial = DigitTrials.planned("epochs: 1");
    ResultFolder folder = TestFolders.at(path);
    Models models = folder.models();
    try (Training training = DigitTrials.start(trial)) {
      TrialResult result = DigitTrials.finish(training);
      assertThatThrownBy(() -> StoredModel.read(folder, result))
          .hasMessageContainingAll("not stored", "replay");

      models.savePreprocessing(trial.payload());
      models.save(trial.id(), training.model().orElseThrow());
      StoredModel model = StoredModel.read(folder, result);
      assertThat(model.parameters()).isEqualTo(training.bestParameters());
      assertThat(model.network().parameterCount()).isEqualTo(model.parameters().length);
      assertThat(model.preprocessing()).isEqualTo(trial.data().preprocessing());

      models.save(
          trial.id(),
          new NamedArrays(
              training.model().orElseThrow().header(),
              Map.of("parameters", new float[model.parameters().length])));
      assertThatThrownBy(() -> StoredModel.read(folder, result)).hasMessageContaining("damaged");
    }
  }

  @Test
  void runIsActiveUntilItFallsSilentOrItsProcessHasGone() {
    RunNote here = RunNote.starting("sweep");
    Instant now = Instant.now();
    long noProcess = Integer.MAX_VALUE;

    assertThat(here.isActive()).isTrue();
    assertThat(new RunNote("1", "", "", here.pidSpace(), noProcess, now, now).isActive()).isFalse();
    assertThat(new RunNote("1", "", "", "afar", noProcess, now, now).isActive()).isTrue();
    assertThat(new RunNote("1", "", "", "afar", 1, now, now.minusSeconds(121)).isActive())
        .isFalse();
  }

  @Test
  void tidyingRemovesAbandonedHalfFilesButNotThoseBeingWritten() throws IOException {
    ResultFolder folder = TestFolders.at(path);
    Path abandoned =
        Files.createFile(path.resolve(Storage.UNFINISHED + "/1000-" + UUID.randomUUID()));
    Path inUse = Files.createFile(path.resolve(Storage.unfinishedName()));

    folder.tidy("run");

    assertThat(abandoned).doesNotExist();
    assertThat(inUse).exists();
  }

  private static Trial trial(String settings) {
    return DigitTrials.planned(settings).trial();
  }
}
