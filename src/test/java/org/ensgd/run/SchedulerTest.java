package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.ensgd.common.BadInputException;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.store.TrialNote;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SchedulerTest {
  private static final String THREE_SEEDS = "grid: {seed: [0, 1, 2]}";
  private static final String SELECTING =
      """
      grid: {sigma: [0.01, 0.02, 0.04], seed: [0, 1, 2]}
      select: {choose: sigma, using: {seed: [0]}}
      """;

  private final Heard heard = new Heard();

  /** Each look at the clock takes a second. */
  private final AtomicLong seconds = new AtomicLong();

  @TempDir Path path;
  private ResultFolder folder;
  private FakeLauncher launcher;

  @BeforeEach
  void openFolder() {
    folder = TestFolders.at(path);
    launcher = new FakeLauncher(folder);
  }

  @Test
  void launchesTheLongestFirst() throws IOException {
    run("grid: {epochs: [10, 11], samples: [1, 32]}");

    assertThat(launcher.launches)
        .extracting(launch -> launch.trial().settings())
        .extracting(settings -> settings.noise().samples() + "x" + settings.epochs())
        .containsExactly("32x11", "32x10", "1x11", "1x10");
  }

  @Test
  void blamesOnlyTheTrialThatAlsoKillsItsExecutorWhenAlone() throws IOException {
    launcher.fate =
        launch ->
            launch.seed() == 0 || (launch.seed() == 1 && !launch.alone()) ? Kind.LOST : Kind.STORED;

    SweepOutcome outcome = run(THREE_SEEDS);

    assertThat(launcher.seeds()).containsExactly(0L, 1L, 2L, 0L, 1L);
    assertThat(outcome.results())
        .extracting(TrialResult::status)
        .containsExactly(Status.FAILED, Status.DONE, Status.DONE);
    assertThat(outcome.with(Status.FAILED).get(0).errorMessage()).isEqualTo("cause LOST");
    assertThat(outcome.stoppedEarly()).isFalse();
  }

  @Test
  void blamesNoTrialWhenSparkItselfHasGone() throws IOException {
    launcher.fate =
        launch -> {
          launcher.down = launch.seed() == 2;
          return Kind.LOST;
        };

    assertThatThrownBy(() -> run(THREE_SEEDS)).hasMessageStartingWith("Spark has stopped");
    assertThat(folder.results()).isEmpty();
  }

  @Test
  void trialThatTookTheEmbeddedProcessDownRunsLastAndInTheEndFails() throws IOException {
    List<PlannedTrial> trials = DigitTrials.sweep(THREE_SEEDS).needs(Map.of()).trials();
    leaveNotesOfDeadRuns(trials.get(0), 3);
    leaveNotesOfDeadRuns(trials.get(1), 5);
    leaveNotesOfDeadRuns(trials.get(2), 2);

    SweepOutcome outcome = run(THREE_SEEDS);

    assertThat(launcher.seeds()).containsExactly(2L, 0L);
    assertThat(outcome.with(Status.FAILED))
        .singleElement()
        .satisfies(failed -> assertThat(failed.errorMessage()).contains("died 5 times"));
    assertThat(folder.activity().deaths()).doesNotContainKey(trials.get(1).id());
  }

  @Test
  void pausedTrialsAndPassingStorageErrorsAreRunAgain() throws IOException {
    List<Kind> first = List.of(Kind.PAUSED, Kind.STORAGE_ERROR, Kind.STORED);
    launcher.fate =
        launch -> launcher.launches.size() <= 3 ? first.get((int) launch.seed()) : Kind.STORED;

    assertThat(run(THREE_SEEDS).with(Status.DONE)).hasSize(3);
    assertThat(launcher.launches).hasSize(5);
  }

  @Test
  void folderThatRefusesEveryResultStopsTheRunAndFailsNoTrial() throws IOException {
    launcher.fate = launch -> Kind.STORAGE_ERROR;

    assertThatThrownBy(() -> run(THREE_SEEDS)).hasMessage("cause STORAGE_ERROR");
    assertThat(folder.results()).isEmpty();
  }

  @Test
  void trialThatAnotherRunHasIsPutOffOnce() throws IOException {
    launcher.fate = launch -> launch.seed() == 0 && launch.yielding() ? Kind.TAKEN : Kind.STORED;

    assertThat(run(THREE_SEEDS).with(Status.DONE)).hasSize(3);
    assertThat(launcher.seeds()).containsExactly(0L, 1L, 2L, 0L);
  }

  @Test
  void trialThatEndsWhileTheRunStopsCountsAsTrained() throws IOException {
    Backlog backlog = new Backlog(List.of(DigitTrials.sweep(THREE_SEEDS)), folder);
    folder.store(launcher.score.apply((NetworkTrial) backlog.takeNew().get(0)));

    SweepOutcome outcome = backlog.outcome(folder.results(), true, null);

    assertThat(outcome.trained()).isEqualTo(1);
    assertThat(outcome.unfinished()).isEqualTo(2);
  }

  @Test
  void recordThatShowsAMinuteLateIsAwaitedAndNotTrainedAgain() throws IOException {
    folder = LateFiles.at(path, () -> seconds.get() > 70);

    assertThat(run(THREE_SEEDS).with(Status.DONE)).hasSize(3);
    assertThat(launcher.launches).hasSize(3);
    assertThat(heard.warnings).isEmpty();
  }

  @Test
  void recordThatNeverShowsStopsTheRun() {
    folder = LateFiles.at(path, () -> false);

    assertThatThrownBy(() -> run(THREE_SEEDS)).hasMessageContaining("does not see the record");
  }

  @Test
  void executorThatSeesTheFolderLateGetsItsTrialsAfterAll() throws IOException {
    launcher.fate = launch -> seconds.get() > 70 ? Kind.STORED : Kind.UNSHARED;

    assertThat(run(THREE_SEEDS).with(Status.DONE)).hasSize(3);
    assertThat(heard.warnings).singleElement().asString().contains("does not see");
  }

  @Test
  void unsharedFolderIsBadInput() {
    launcher.fate = launch -> Kind.UNSHARED;

    assertThatThrownBy(() -> run(THREE_SEEDS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("does not see the result folder", "--out");
  }

  @Test
  void onlyTheValidationWinnerGetsTheOtherSeeds() throws IOException {
    launcher.score =
        trial -> {
          double sigma = trial.settings().noise().sigma();
          return DigitTrials.scored(trial.trial(), Math.abs(sigma - 0.02), 1 - sigma);
        };

    SweepOutcome outcome = run(SELECTING);

    assertThat(outcome.results()).hasSize(5);
    assertThat(launcher.launches)
        .filteredOn(launch -> launch.seed() > 0)
        .extracting(launch -> launch.trial().settings().noise().sigma())
        .containsExactly(0.02, 0.02);
    assertThat(folder.sweeps().get(0).trialIds()).hasSize(5);
  }

  @Test
  void nobodyWinsUntilTheFailedCandidateHasBeenRetried() throws IOException {
    launcher.fate = launch -> launcher.launches.size() == 1 ? Kind.FAILED : Kind.STORED;

    assertThat(run(SELECTING).results()).hasSize(3);
    assertThat(run(SELECTING).with(Status.DONE)).hasSize(5);
    assertThat(launcher.launches).hasSize(6);
  }

  private void leaveNotesOfDeadRuns(PlannedTrial trial, int runs) throws IOException {
    for (int run = 0; run < runs; run++) {
      folder
          .activity()
          .post(
              new TrialNote(trial.id(), "dead" + run, "", "", 0, 0, 1, List.of(), LiveCurve.NONE));
    }
  }

  private SweepOutcome run(String yaml) throws IOException {
    Backlog backlog = new Backlog(List.of(DigitTrials.sweep(yaml)), folder);
    RunWatch watch = new RunWatch(folder, "run", backlog, RunOptions.reportingTo(heard));
    new Scheduler(
            folder,
            "run",
            backlog,
            launcher,
            watch,
            () -> seconds.incrementAndGet() * 1_000_000_000L)
        .run(backlog.takeNew());
    return backlog.outcome(folder.results(), true, null);
  }
}
