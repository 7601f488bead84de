package org.ensgd.objective.own;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class SavedStateTest {
  private static final int STATE_BYTES = 20_000;

  @TempDir Path path;
  private Job.Paths paths;
  private Path state;
  private Path restored;

  @BeforeEach
  void makeFolders() throws IOException {
    paths =
        new Job.Paths(
            path,
            path.resolve("parameters"),
            Files.createFile(path.resolve("metrics")),
            Files.createDirectory(path.resolve("checkpoint")));
    state = paths.checkpoint().resolve("state");
    restored = path.resolve("restored");
  }

  @Test
  void neverTakesAFileThatIsBeingOverwritten() throws Exception {
    FutureTask<Void> program =
        new FutureTask<>(
            () -> {
              for (int epoch = 1; epoch <= 60; epoch++) {
                saveAndReport(epoch);
                Thread.sleep(30);
              }
              return null;
            });
    new Thread(program).start();
    while (!program.isDone()) {
      Optional<SavedState> taken = SavedState.take(paths);
      if (taken.isPresent()) {
        assertThat(taken.get().packed().length).isGreaterThan(STATE_BYTES);
        assertThat(taken.get().packed()).endsWith((byte) taken.get().lines());
      }
    }
    program.get();

    assertThat(SavedState.take(paths).orElseThrow().lines()).isEqualTo(60);
  }

  @Test
  void watchesTheFolderPastTheTickOfTheLastLine() throws IOException {
    saveAndReport(1);
    long reportedAt = System.currentTimeMillis();
    Files.setLastModifiedTime(state, FileTime.fromMillis(reportedAt));
    Files.setLastModifiedTime(paths.checkpoint(), FileTime.fromMillis(reportedAt));
    Files.setLastModifiedTime(paths.metrics(), FileTime.fromMillis(reportedAt));

    assertThat(SavedState.take(paths)).isPresent();
    assertThat(System.currentTimeMillis()).isGreaterThan(reportedAt + 10);
  }

  @Test
  void keepsAFileThatIsMeantToBeEmpty() throws IOException {
    Files.createFile(paths.checkpoint().resolve("_SUCCESS"));
    saveAndReport(1);

    String lines = ShippedFiles.unpack(SavedState.take(paths).orElseThrow().packed(), restored);

    assertThat(lines).isEqualTo("1\n");
    assertThat(restored.resolve("_SUCCESS")).isEmptyFile();
    assertThat(restored.resolve("state")).hasSameBinaryContentAs(state);
  }

  private void saveAndReport(int epoch) throws IOException {
    byte[] bytes = new byte[STATE_BYTES];
    bytes[STATE_BYTES - 1] = (byte) epoch;
    Files.write(state, bytes);
    Files.writeString(paths.metrics(), epoch + "\n", StandardOpenOption.APPEND);
  }
}
