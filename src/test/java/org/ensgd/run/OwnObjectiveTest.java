package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.api.Objective;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;
import org.ensgd.data.DataLoader;
import org.ensgd.report.Report;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledOnOs(OS.LINUX)
public class OwnObjectiveTest {
  @TempDir Path path;

  /** Its loss is least at x = 0.3, and falls with the epochs. */
  public static final class Bowl implements Objective {
    @Override
    public void run(Objective.Context trial) {
      double x = (Double) trial.parameters().get("x");
      for (long epoch = 0; epoch < (Long) trial.parameters().get("epochs"); epoch++) {
        trial.report(
            Map.of("epoch", epoch, "loss", Math.abs(x - 0.3) + 1.0 / (epoch + 1), "seconds", 7));
      }
    }
  }

  @Test
  void searchesAClassAlikeInAnyOrderAndReportsIt() throws IOException {
    String yaml =
        "objective: {class: '"
            + Bowl.class.getName()
            + "', minimize: loss}\nbase: {epochs: 9, status: x}\ngrid: {seed: [0, 1]}\nsearch: {trials: 20, space: {x: {uniform: [0, 1]}}, halving: {}}";
    List<TrialResult> results = run(yaml, "a", 1).results();

    assertThat(run(yaml, "b", 2).results())
        .map(result -> result.id() + result.status())
        .isEqualTo(results.stream().map(result -> result.id() + result.status()).toList());
    assertThat(results).hasSize(21).anyMatch(result -> result.status() == Status.PRUNED);
    ResultFolder folder = TestFolders.at(path.resolve("a"));
    assertThat(Chosen.trial(folder, "best").validation().get("loss"))
        .isCloseTo(1.0 / 9, within(0.1));
    folder.writeResultTables();
    Report.write(folder);
    assertThat(path.resolve("a/report.html"))
        .content()
        .contains("<dt>loss</dt>")
        .doesNotContain("test loss", "validation loss");
  }

  @Test
  void commandGoesOnFromItsCheckpointAndGetsItsParametersAsText() throws IOException {
    Files.writeString(
        path.resolve("train.sh"),
        """
        cat "$ENSGD_PARAMS"; echo " on $OMP_NUM_THREADS"
        if [ -e "$ENSGD_CHECKPOINT/state" ]; then echo '{"epoch": 2, "score": 2}' >> "$ENSGD_METRICS"; exit; fi
        echo 1 > "$ENSGD_CHECKPOINT/state"; echo '{"epoch": 1, "score": 1}' >> "$ENSGD_METRICS"
        sleep 60
        """);
    TrialResult result =
        run(
                "objective: {command: [sh, train.sh], files: train.sh, maximize: score, timeout: 30s}\nbase: {epochs: 2}\nsearch: {trials: 1, space: {Text: ['$(exit 1);']}, halving: {}}",
                "a",
                1)
            .results()
            .get(0);

    assertThat(result.best().orElseThrow().number()).isEqualTo(2);
    assertThat(path.resolve("a/logs/" + result.id() + ".log"))
        .content()
        .isEqualTo("{\"Text\":\"$(exit 1);\",\"epochs\":2} on 1\n".repeat(2));
    assertThat(TestFolders.unlisted(path.resolve("a"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "echo oh; echo dear >&2; exit 3 # exited with 3: dear",
        "true # ended without reporting loss",
        "echo '{loss: 1}' >> $ENSGD_METRICS # is not JSON",
        "echo '{\"los\": 1}' >> $ENSGD_METRICS # without reporting loss; its lines have los",
        "echo '{\"loss\": \"low\"}' >> $ENSGD_METRICS # loss that is no number"
      })
  void failsWithTheCause(String script, String cause) throws IOException {
    TrialResult result = runScript(script, "1h");
    assertThat(result.errorMessage()).contains(cause);
    assertThat(result.ownFault()).isTrue();
  }

  @Test
  void stopsAtTheTimeLimit() throws IOException {
    assertThat(runScript("sleep 60", "0.2s").errorMessage()).contains("passed its timeout");
  }

  @Test
  void nanDivergesAndChangedFilesAreAnotherTrial() throws IOException {
    TrialResult diverged = runScript("printf '{\"loss\": NaN}' >> $ENSGD_METRICS", "1h");
    assertThat(diverged.status()).isEqualTo(Status.DIVERGED);
    assertThat(runScript("printf '{\"loss\": 1}' >> $ENSGD_METRICS", "1h").id())
        .isNotEqualTo(diverged.id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "setsid", "timeout 99", "env -i"})
  void noProcessOutlivesTheTrial(String wrapper) throws Exception {
    Path pid = path.resolve("pid");
    runScript(
        wrapper
            + " sleep 60 >/dev/null 2>&1 & echo $! > '"
            + pid
            + "'; echo '{\"loss\": 1}' >> $ENSGD_METRICS",
        "1h");

    // Without a parent that reaps it, a killed process stays as a zombie, which has no command.
    long orphan = Long.parseLong(Files.readString(pid).strip());
    BooleanSupplier runs =
        () -> ProcessHandle.of(orphan).flatMap(process -> process.info().command()).isPresent();
    for (int look = 0; look < 300 && runs.getAsBoolean(); look++) {
      Thread.sleep(100);
    }
    assertThat(runs.getAsBoolean()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exit 127", "kill -s TERM $$"})
  void aMachinesFaultIsNotTheTrials(String script) throws IOException {
    TrialResult result = runScript(script, "1h");

    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.ownFault()).isFalse();
  }

  @Test
  void aFullDiskIsNamedAndNotBlamedOnTheTrial() {
    assertThatThrownBy(() -> runScript("LC_ALL=C cp /etc/passwd /dev/full", "1h"))
        .hasMessageContainingAll("a disk on", "was full", Scratch.root().toString());
  }

  @Test
  void aSearchGoesOnPastFailuresAndDoesNotRepeatThem() throws IOException {
    Files.writeString(
        path.resolve("train.sh"),
        "echo ran; grep -q 'x.:[789]' $ENSGD_PARAMS && exit 1; echo '{\"loss\": 1}' >> $ENSGD_METRICS");
    String yaml =
        "objective: {command: [sh, train.sh], minimize: loss}\nsearch: {trials: 10, sampler: random, space: {x: {int: [0, 9]}}}";

    run(yaml, "a", 1);
    SweepOutcome again = run(yaml, "a", 2);

    assertThat(again.with(Status.DONE)).hasSize(7);
    assertThat(again.settled()).isEqualTo(3);
    assertThat(TestFolders.files(path.resolve("a/logs")))
        .hasSize(10)
        .allSatisfy(log -> assertThat(log).hasContent("ran"));
  }

  @Test
  void aSearchWhoseTrialsAllFailStopsAndIsRetriedOnceThatIsMended() throws IOException {
    Files.writeString(
        path.resolve("train.sh"),
        "test -e '" + path + "/library' && echo '{\"loss\": 1}' >> $ENSGD_METRICS");
    String yaml =
        "objective: {command: [sh, train.sh], minimize: loss}\nsearch: {trials: 40, sampler: random, space: {x: {uniform: [0, 1]}}}";

    assertThat(run(yaml, "a", 1).toRetry()).isEqualTo(10);
    Files.createFile(path.resolve("library"));

    assertThat(run(yaml, "a", 1).with(Status.DONE)).hasSize(40);
  }

  private TrialResult runScript(String script, String timeout) throws IOException {
    Files.writeString(path.resolve("train.sh"), script);
    return run(
            "objective: {command: [sh, train.sh], files: [train.sh], minimize: loss, timeout: "
                + timeout
                + "}",
            "a",
            1)
        .results()
        .get(0);
  }

  private SweepOutcome run(String yaml, String folder, long order) throws IOException {
    Study study = study(path.resolve("own.yaml"), yaml);
    return new ShuffledLauncher(TestFolders.at(path.resolve(folder)), order, trial -> false)
        .run(study, () -> false);
  }

  static Study study(Path file, String yaml, String... overrides) throws IOException {
    return PreparedSweep.of(
        SweepReader.read(Location.ofLocal(Files.writeString(file, yaml)), List.of(overrides)),
        new DataCatalog(new DataLoader(null, Configuration::new), Location::of, warning -> {}));
  }

  /** Waits to be paused after its first epoch, and ends after its second. */
  public static final class Counter implements Objective {
    @Override
    public void run(Objective.Context trial) throws Exception {
      Path state = trial.checkpoint().resolve("state");
      boolean resumed = Files.exists(state);
      Files.writeString(state, "");
      Files.writeString(
          trial.artifacts().resolve(resumed ? "second" : "first"), trial.id() + trial.parameters());
      trial.report(Map.of("loss", resumed ? 1 : 2));
      Thread.sleep(resumed ? 0 : 600_000);
    }
  }

  @Test
  void aClassKeepsItsCheckpointAndArtifactsThroughAPause() throws IOException {
    TrialResult result =
        run(
                "objective: {class: '"
                    + Counter.class.getName()
                    + "', minimize: loss}\nbase: {epochs: 2, a: [1, null]}\nsearch: {trials: 1, space: {b: [null]}, halving: {}}",
                "a",
                1)
            .results()
            .get(0);

    assertThat(result.epochs())
        .map(epoch -> epoch.validation().get("loss"))
        .containsExactly(2.0, 1.0);
    assertThat(TestFolders.files(path.resolve("a/artifacts/" + result.id())))
        .hasSize(2)
        .allSatisfy(
            file -> assertThat(file).hasContent(result.id() + "{a=[1, null], b=null, epochs=2}"));
  }
}
