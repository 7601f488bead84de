package org.ensgd.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.objective.network.Training;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointsTest {
  private static final String SMALL = "max_examples: 200, batch_size: 50, epochs: 6, patience: 2, ";

  @TempDir Path path;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method: none, optimizer: sgd, learning_rate: 1e-9",
        "method: nsgd, parameterization: sqgrad, sampling: replacement",
        "method: ensgd, parameterization: moving, samples: 2",
        "parameterization: invsqgrad, conv_noise: per_example, model: [{conv: 3, kernel: 3}]"
      })
  void trialResumedAfterEveryStepEndsAsAnUnbrokenOne(String settings) throws IOException {
    NetworkTrial trial = DigitTrials.planned(SMALL + settings);
    Checkpoints checkpoints = TestFolders.at(path).checkpoints();

    TrialResult resumed = null;
    while (resumed == null) {
      try (Training training = DigitTrials.start(trial)) {
        checkpoints.newest(trial.id(), Long.MAX_VALUE, warnings::add).ifPresent(training::restore);
        training.advance();
        if (training.finished()) {
          resumed = training.result();
        } else {
          checkpoints.save(trial.id(), training.checkpoint().orElseThrow());
        }
      }
    }

    assertThat(resumed.epochs().size()).isGreaterThan(2);
    assertThat(resumed)
        .usingRecursiveComparison()
        .ignoringFields("trial", "seconds", "provenance", "epochs.trainSeconds")
        .isEqualTo(DigitTrials.train(trial));
    assertThat(TestFolders.files(path.resolve("checkpoints"))).hasSize(2);
  }

  @Test
  void damagedCheckpointIsSetAsideForTheOneBefore() throws IOException {
    NetworkTrial trial = DigitTrials.planned("epochs: 1");
    Checkpoints checkpoints = saveAfterSteps(trial, 1, 2);
    Path newest = TestFolders.files(path.resolve("checkpoints")).get(1);
    TestFolders.cutInHalf(newest);

    Checkpoint found = checkpoints.newest(trial.id(), Long.MAX_VALUE, warnings::add).orElseThrow();

    assertThat(found.steps()).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains(newest.getFileName() + " is damaged");
    assertThat(newest).doesNotExist();
    assertThat(TestFolders.files(path.resolve("damaged"))).hasSize(1);
  }

  @Test
  void slowDuplicateDoesNotReplaceLaterCheckpoints() throws IOException {
    NetworkTrial trial = DigitTrials.planned("epochs: 1");

    Checkpoints checkpoints = saveAfterSteps(trial, 9, 10, 2);

    assertThat(checkpoints.steps()).containsEntry(trial.id(), 10L);
  }

  @Test
  void storingTheResultDeletesOnlyThatTrialsCheckpoints() throws IOException {
    NetworkTrial stored = DigitTrials.planned("seed: 1");
    NetworkTrial failed = DigitTrials.planned("seed: 2");
    saveAfterSteps(stored, 1, 2);
    Checkpoints checkpoints = saveAfterSteps(failed, 1);

    TestFolders.at(path).store(DigitTrials.scored(stored.trial(), 0.1, 0.1));
    TestFolders.at(path).store(TrialResult.failed(failed.trial(), "it threw"));

    assertThat(checkpoints.steps()).containsOnlyKeys(failed.id());
  }

  private Checkpoints saveAfterSteps(NetworkTrial trial, int... counts) throws IOException {
    Checkpoints checkpoints = TestFolders.at(path).checkpoints();
    for (int count : counts) {
      try (Training training = DigitTrials.start(trial)) {
        for (int step = 0; step < count; step++) {
          training.advance();
        }
        checkpoints.save(trial.id(), training.checkpoint().orElseThrow());
      }
    }
    return checkpoints;
  }
}
