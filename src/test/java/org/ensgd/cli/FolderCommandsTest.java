package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ensgd.export.StoredModel;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.store.Chosen;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;
import org.ensgd.store.StoredSweep;
import org.ensgd.store.TestFolders;
import org.ensgd.store.TrialNote;
import org.ensgd.study.Epoch;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.SweepManifest;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code status}, {@code plan} and {@code replay}, on a folder with a trial in each state. */
class FolderCommandsTest {
  private static final String SWEEP =
      "base: {dataset: digits, epochs: 2}\ngrid: {seed: [0, 1, 2, 3, 4]}";

  @TempDir Path path;
  private Path out;
  private ResultFolder folder;
  private List<PlannedTrial> trials;

  @BeforeEach
  void fillFolder() throws IOException {
    out = path.resolve("out");
    folder = TestFolders.at(out);
    trials = DigitTrials.sweep(SWEEP).needs(Map.of()).trials();
    folder.store(
        new StoredSweep("five", SweepManifest.of(trials.stream().map(PlannedTrial::id).toList())));
    folder.store(DigitTrials.train(trials.get(0)));
    folder.store(TrialResult.failed(trials.get(1).trial(), "it \u001b[2Jthrew"));
    RunNote run = RunNote.starting("five");
    folder.activity().post(run);
    folder.activity().post(note(trials.get(2), run.id()));
    folder.activity().post(note(trials.get(3), "dead"));
  }

  @Test
  void statusCountsEachStateGivesCausesAndChangesNothing() throws IOException {
    Map<String, String> before = TestFolders.fingerprint(out);

    Outcome status = Outcome.of("status", out);

    assertThat(status.exitCode()).isZero();
    assertThat(status.out().replaceAll(" +", " "))
        .startsWith(
            "sweep trials done diverged failed running checkpointed waiting\nfive 5 1 0 1 1 0 2")
        .contains("'five' has been running", "seed=1 it [2Jthrew")
        .contains("epoch 2 of 2, on node7 validation error 0.5000, training loss 1.250\n")
        .doesNotContain(trials.get(0).id(), "\u001b");
    assertThat(Outcome.of("status", out, "--all").out()).contains(trials.get(0).id());
    assertThat(TestFolders.fingerprint(out)).isEqualTo(before);
  }

  @Test
  void planCountsWhatIsLeftAndChangesNothing() throws IOException {
    Path sweep = Files.writeString(path.resolve("five.yaml"), SWEEP);
    Map<String, String> before = TestFolders.fingerprint(path);

    Outcome plan = Outcome.of("plan", sweep, "--out", out, "--master", "local[3]");

    assertThat(plan.out().replaceAll(" +", " "))
        .contains("stored 1\n", "to run 4, 1 failed before\n", "on 3 cores about", "memory");
    assertThat(TestFolders.fingerprint(path)).isEqualTo(before);
  }

  @Test
  void replayConfirmsTheBitsAndCanBringBackTheModel() throws IOException {
    String id = trials.get(0).id();

    Outcome replay = Outcome.of("replay", out, id.substring(0, 6), "--keep-model");

    assertThat(replay.exitCode()).isZero();
    assertThat(replay.out()).endsWith("The bits match.\n");
    assertThat(StoredModel.read(folder, Chosen.trial(folder, id)).preprocessing().classNames())
        .hasSize(10);
  }

  @Test
  void replayExitsWithFourIfTheBitsDiffer() throws IOException {
    folder.store(DigitTrials.scored(trials.get(4).trial(), 0.1, 0.1));

    Outcome replay = Outcome.of("replay", out, trials.get(4).id(), "--keep-model");

    assertThat(replay.exitCode()).isEqualTo(4);
    assertThat(replay.out()).endsWith("The bits differ.\n");
    assertThat(out.resolve("models")).doesNotExist();
  }

  @Test
  void replayRefusesUnknownTrialsAndChangedData() throws IOException {
    Trial onOtherData = new Trial("0".repeat(16), trials.get(4).settings(), "another hash", 1);
    folder.store(DigitTrials.scored(onOtherData, 0.1, 0.1));

    assertThat(Outcome.of("replay", out, "xyz").err()).contains("no trials whose id starts");
    assertThat(Outcome.of("replay", out, "0000").err()).contains("is not the one that trial 0000");
  }

  private static TrialNote note(PlannedTrial trial, String runId) {
    List<Epoch> epochs = List.of(DigitTrials.epoch(1, 1.25, 0.5, 0.75, 1));
    LiveCurve curve = LiveCurve.of(trial.settings(), epochs);
    return new TrialNote(
        trial.id(), runId, trial.trial().label(), "node7", 0, 1.5, 2, List.of(), curve);
  }
}
