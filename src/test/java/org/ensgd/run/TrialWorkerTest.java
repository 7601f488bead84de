package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.commons.io.function.Uncheck;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.LiveCurve;
import org.ensgd.store.TestFolders;
import org.ensgd.store.TrialNote;
import org.ensgd.study.Epoch;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.TrialResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TrialWorkerTest {
  private final NetworkTrial trial = DigitTrials.planned("epochs: 2");
  private final AtomicInteger steps = new AtomicInteger();
  @TempDir Path path;

  @Test
  void checkpointsUnaskedSoThatACrashLosesLittle() throws IOException {
    BooleanSupplier crash =
        () -> {
          if (steps.incrementAndGet() == 30) {
            throw new IllegalStateException("crash");
          }
          return false;
        };

    assertThatThrownBy(() -> train(worker(), crash)).hasMessage("crash");

    assertThat(TestFolders.at(path).checkpoints().steps()).containsOnlyKeys(trial.id());
  }

  @Test
  void notesTheCurveOfTheEpochsBehind() throws IOException {
    TrialWorker first = new TrialWorker(TestFolders.at(path), "run", trial.trial(), 1);
    assertThat(train(first, () -> false)).isEqualTo(Kind.REACHED);
    List<TrialNote> notes = new ArrayList<>();

    train(
        worker(),
        () -> notes.addAll(Uncheck.get(() -> TestFolders.at(path).activity().trialsOf("run"))));

    Epoch epoch = DigitTrials.train(trial).epochs().get(0);
    assertThat(notes.get(0).curve().points())
        .containsExactly(new LiveCurve.Point(1, epoch.validation().get("error")));
    assertThat(notes.get(0).curve().bestEpoch()).isEqualTo(1);
  }

  @Test
  void speculativeCopyThatLosesLeavesTheWinnersResultAndNothingElse() throws IOException {
    BooleanSupplier killedOnceTheCopyHasWon =
        () -> steps.incrementAndGet() == 10 && train(worker(), () -> false) == Kind.STORED;

    assertThat(train(worker(), killedOnceTheCopyHasWon)).isEqualTo(Kind.STORED);

    assertThat(TestFolders.at(path).results())
        .extracting(TrialResult::finalWeightsSha256)
        .containsExactly(DigitTrials.train(trial).finalWeightsSha256());
    assertThat(TestFolders.files(path.resolve("checkpoints"))).isEmpty();
    assertThat(TestFolders.files(path.resolve("running"))).isEmpty();
  }

  @Test
  void trainsOnThroughCheckpointsThatCannotBeWrittenAndWarnsOnce() throws IOException {
    TrialWorker worker = worker();
    Path obstacle = path.resolve("checkpoints");
    BooleanSupplier blockForAWhile =
        () -> {
          try {
            switch (steps.incrementAndGet()) {
              case 1 -> Files.createFile(obstacle);
              case 30 -> Files.delete(obstacle);
              default -> {}
            }
          } catch (IOException failure) {
            throw new UncheckedIOException(failure);
          }
          return false;
        };

    assertThat(train(worker, blockForAWhile)).isEqualTo(Kind.STORED);

    assertThat(worker.warnings())
        .singleElement()
        .asString()
        .contains("could not save a checkpoint");
  }

  private TrialWorker worker() {
    return new TrialWorker(TestFolders.at(path), "run", trial.trial(), Integer.MAX_VALUE);
  }

  private Kind train(TrialWorker worker, BooleanSupplier stop) {
    try {
      return worker.train(
          trial.payload(), new ObjectiveKind.Resources(1, List.of()), Duration.ZERO, stop);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
