package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.common.Scratch;
import org.ensgd.study.ObjectiveKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
class CommandJobTest {
  private static final String LINE = "echo '{}' >> $ENSGD_METRICS; ";

  @TempDir Path path;

  /** Each change follows its line within microseconds, and so mostly in its tick of the clock. */
  @ParameterizedTest
  @ValueSource(strings = {": > a", "echo 2 > a", "echo 2 > sub/b", "rm a", "mv a c", "mkdir new"})
  void noCopyIsTakenOfAFolderThatWasTouchedAfterTheLastLine(String change) throws Exception {
    assertThat(copyAfter("echo 1 > a; echo 1 > sub/b; " + LINE + change)).isEmpty();
  }

  @Test
  void aSaveInTheTickOfItsLineIsTakenWithItsLinksAndArtifacts() throws Exception {
    byte[] packed =
        copyAfter(
                "mkdir empty; echo 1 > sub/b; ln -s sub latest; ln -s \"$PWD/sub/b\" whole; echo m > $ENSGD_ARTIFACTS/model; : > _SUCCESS; "
                    + LINE
                    + "true")
            .orElseThrow();

    Job.Paths other = new Job.Paths(Files.createDirectory(path.resolve("other")));
    assertThat(SavedState.unpack(packed, other)).isEqualTo("lines");
    assertThat(other.checkpoint().resolve("latest")).isSymbolicLink();
    assertThat(other.checkpoint().resolve("latest/b")).hasContent("1");
    assertThat(Files.readSymbolicLink(other.checkpoint().resolve("whole"))).hasToString("sub/b");
    assertThat(other.checkpoint().resolve("empty")).isEmptyDirectory();
    assertThat(other.checkpoint().resolve("_SUCCESS")).isEmptyFile();
    assertThat(other.artifacts().resolve("model")).hasContent("m");
  }

  @Test
  void aCheckpointOfPlainNamesIsRestored() throws IOException {
    ByteArrayOutputStream old = new ByteArrayOutputStream();
    for (String piece : List.of("lines", "sub/state", "7")) {
      ShippedFiles.put(new DataOutputStream(old), piece.getBytes(UTF_8));
    }

    assertThat(SavedState.unpack(old.toByteArray(), new Job.Paths(path))).isEqualTo("lines");
    assertThat(path.resolve("checkpoint/sub/state")).hasContent("7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 | 6,7 | 7",
        "0,1 | 6, 7 | 6,7",
        "7 | 6,7 | 7",
        "1 | '' | 1",
        "0 | GPU-ab,GPU-cd | GPU-ab"
      })
  void sparksAddressesArePlacesAmongTheVisibleDevices(
      String addresses, String visible, String given) {
    assertThat(CommandJob.devices(List.of(addresses.split(",")), visible)).isEqualTo(given);
  }

  @Test
  void aCommandGetsTheEnvironmentFromBeforeTheLauncher() {
    Map<String, String> environment =
        new HashMap<>(
            Map.of(
                "SPARK_HOME",
                "ours",
                "ENSGD_WAS_SPARK_HOME",
                "",
                "LC_ALL",
                "C.UTF-8",
                "ENSGD_WAS_LC_ALL",
                "=C"));

    CommandJob.undoLauncher(environment);

    assertThat(environment).isEqualTo(Map.of("LC_ALL", "C"));
  }

  @Test
  void aLaterRunEndsTheCommandsOfADeadOneAndNoOthers() throws Exception {
    String ours =
        Scratch.root()
            .toRealPath()
            .resolve(Scratch.prefix("trial") + "1/parameters.json")
            .toString();
    // No system gives out such a process id.
    String dead = ours.replace("-" + ProcessHandle.current().pid() + "-1/", "-999999999999-1/");
    try (var orphan =
            new org.ensgd.testing.Program("sleep", 600).env("ENSGD_PARAMS", dead).start();
        var running =
            new org.ensgd.testing.Program("sleep", 600).env("ENSGD_PARAMS", ours).start()) {
      Processes.killOrphans();

      assertThat(orphan.await().exitCode()).isEqualTo(128 + 9);
      assertThat(running.process().isAlive()).isTrue();
    }
  }

  private Optional<byte[]> copyAfter(String script) throws Exception {
    Job.Paths paths = new Job.Paths(path.toRealPath());
    for (Path folder :
        List.of(paths.work(), paths.checkpoint().resolve("sub"), paths.artifacts())) {
      Files.createDirectories(folder);
    }

    Program program =
        new Program(
            List.of("sh", "-c", "cd $ENSGD_CHECKPOINT; " + script + "; : > ../ready; sleep 600"),
            "",
            List.of(Program.metric("loss", false)),
            Duration.ZERO,
            Map.of());
    CommandJob job =
        new CommandJob(
            "id",
            new OwnParameters(program, Map.of(), Map.of()),
            paths,
            new ObjectiveKind.Resources(1, List.of()));
    try {
      while (!Files.exists(path.resolve("ready"))) {
        assertThat(job.awaitEnd(Duration.ofMillis(5))).isFalse();
      }
      return job.atLastLine(() -> SavedState.pack("lines", paths));
    } finally {
      job.stop();
    }
  }
}
