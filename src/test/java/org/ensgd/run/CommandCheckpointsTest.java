package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.PlannedTrial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A user's command through pauses, signals and checkpoints that it cannot use. */
@EnabledOnOs(OS.LINUX)
class CommandCheckpointsTest {
  /** Trains one more epoch, between two lines that a test fills in. */
  private static final String ONE_EPOCH =
      """
      done=$(cat $ENSGD_CHECKPOINT/state 2>/dev/null || echo 0); echo "from $done"
      %s
      echo $((done + 1)) > $ENSGD_CHECKPOINT/state
      echo '{"loss": 1}' >> $ENSGD_METRICS
      %s
      """;

  @TempDir Path path;
  private PlannedTrial trial;

  @Test
  void aCommandThatFailsOnResumingGetsTheOlderCheckpointAndThenAFreshStart() throws IOException {
    plan("test -e BROKEN && test $done -gt 0 && exit 1", "test -e BROKEN || sleep 600");
    assertThat(train(1, () -> false)).isEqualTo(Kind.REACHED);
    assertThat(train(2, () -> false)).isEqualTo(Kind.REACHED);
    Files.createFile(path.resolve("broken"));

    assertThat(train(9, () -> false)).isEqualTo(Kind.STORED);

    assertThat(log()).containsExactly("from 0", "from 1", "from 2", "from 1", "from 0");
  }

  @Test
  void checkpointsStayIfAFreshStartFailsToo() throws IOException {
    plan("test -e BROKEN && exit 1", "sleep 600");
    train(1, () -> false);
    Files.createFile(path.resolve("broken"));

    assertThat(train(9, () -> false)).isEqualTo(Kind.FAILED);

    assertThat(folder().checkpoints().steps()).containsEntry(trial.id(), 1L);
  }

  @Test
  void aSignalThatReachesTheCommandFirstLosesNothing() throws IOException {
    plan("", "kill -s TERM $$");

    assertThat(train(9, () -> false)).isEqualTo(Kind.LOST);
    assertThat(train(9, () -> false)).isEqualTo(Kind.LOST);

    assertThat(log()).containsExactly("from 0", "from 1");
    assertThat(folder().checkpoints().steps()).containsEntry(trial.id(), 2L);
  }

  @Test
  void aCommandThatExitsWithZeroWhenAllAreToldToStopIsNotDone() throws IOException {
    plan("", ": > BROKEN");

    assertThat(train(9, () -> Files.exists(path.resolve("broken")))).isEqualTo(Kind.PAUSED);

    assertThat(folder().finished(trial.id())).isEmpty();
    assertThat(folder().checkpoints().steps()).containsEntry(trial.id(), 1L);
  }

  private void plan(String before, String after) throws IOException {
    Files.writeString(
        path.resolve("train.sh"),
        ONE_EPOCH.formatted(before, after).replace("BROKEN", "'" + path.resolve("broken") + "'"));
    trial =
        OwnObjectiveTest.study(
                path.resolve("own.yaml"),
                "objective: {command: [sh, train.sh], minimize: loss}\nbase: {epochs: 3}")
            .needs(Map.of())
            .trials()
            .get(0);
  }

  private Kind train(int pauseAt, BooleanSupplier stop) throws IOException {
    return new TrialWorker(folder(), "run", trial.trial(), pauseAt)
        .train(
            trial.payload(), new ObjectiveKind.Resources(1, List.of()), Duration.ofHours(1), stop);
  }

  private ResultFolder folder() {
    return TestFolders.at(path.resolve("out"));
  }

  private List<String> log() throws IOException {
    return Files.readAllLines(path.resolve("out/logs/" + trial.id() + ".log"));
  }
}
