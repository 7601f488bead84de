package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.commons.io.FileUtils;
import org.ensgd.store.TestFolders;
import org.ensgd.study.Epoch;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.ensgd.testing.Checkout;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the sweeps in examples/, cut down to one proposal. */
@Tag("tools")
class ExamplesTest {
  @TempDir Path path;

  @Test
  void forestLearnsTheDigits() throws IOException {
    TrialResult result =
        run(
            "forest",
            System.getProperty("ensgd.python", "/usr/bin/python3"),
            "out",
            "trees=30",
            "max_features=0.1");

    assertThat(result.validation().get("accuracy")).isGreaterThan(0.9);
  }

  @Test
  void pyTorchEndsAfterAPauseAsItDoesUnbroken() throws IOException {
    String python = Objects.requireNonNullElse(System.getenv("ENSGD_PYTHON"), "python3");
    TrialResult paused = run("noisy_torch", python, "paused", "epochs=9");
    TrialResult unbroken =
        run("noisy_torch", python, "unbroken", paused.trial().label().split(" "));

    assertThat(paused.id()).isEqualTo(unbroken.id());
    assertThat(paused.epochs())
        .hasSize(9)
        .map(Epoch::validation)
        .isEqualTo(unbroken.epochs().stream().map(Epoch::validation).toList());
    assertThat(paused.validation().get("loss")).isLessThan(Math.log(2));
  }

  @Test
  void theStudyFromOptunaKeepsItsBestModel() throws IOException {
    FileUtils.copyDirectory(Checkout.ROOT.resolve("examples/from_optuna").toFile(), path.toFile());
    Path sweep = path.resolve("sweep.yaml");
    String python = System.getProperty("ensgd.python", "/usr/bin/python3");
    Study study =
        OwnObjectiveTest.study(
            sweep,
            Files.readString(sweep),
            "search.trials=1",
            "objective.command=['" + python + "', trial.py]");

    TrialResult result =
        new ShuffledLauncher(TestFolders.at(path.resolve("out")), 0, trial -> false)
            .run(study, () -> false)
            .results()
            .get(0);

    assertThat(result.trial().label())
        .isEqualTo("batch=200 epochs=18 hidden=[64] rate=0.001 solver=adam");
    assertThat(result.epochs()).hasSize(18);
    assertThat(result.validation().get("accuracy")).isGreaterThan(0.7);
    assertThat(path.resolve("out/artifacts/" + result.id() + "/model.pickle")).isNotEmptyFile();
  }

  private TrialResult run(String name, String python, String out, String... overrides)
      throws IOException {
    Path examples = Checkout.ROOT.resolve("examples");
    // Small batches make the epochs last long enough for a pause to keep the state.
    Files.writeString(
        path.resolve(name + ".py"),
        Files.readString(examples.resolve(name + ".py")).replace("split(32)", "split(4)"));
    String yaml =
        Files.readString(examples.resolve(name + ".yaml"))
            .replace("python3", "'" + python + "'")
            .replace("trials: 12", "trials: 1")
            .replace("[0, 1]", "0");
    Study study = OwnObjectiveTest.study(path.resolve(name + ".yaml"), yaml, overrides);
    return new ShuffledLauncher(TestFolders.at(path.resolve(out)), 0, trial -> false)
        .run(study, () -> false)
        .results()
        .get(0);
  }
}
