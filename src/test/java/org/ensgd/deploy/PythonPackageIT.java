package org.ensgd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Installs the wheel in a new environment outside the checkout, over each PySpark. */
@Tag("tools")
class PythonPackageIT {
  private static final Path SCRIPTS = Checkout.ROOT.resolve("src/test/python");
  private static final Path SCRIPT = SCRIPTS.resolve("installed_package.py");

  @TempDir Path folder;

  private Program installedOver(String variable) {
    String base = System.getenv(variable);
    assertThat(base).as("%s, a Python with PySpark, as in .ci/run", variable).isNotNull();
    new Program(
            base,
            "-m",
            "venv",
            "--system-site-packages",
            "--without-pip",
            folder.resolve("environment"))
        .succeed();
    Path python = folder.resolve("environment/bin/python");
    new Program(python, "-m", "pip", "install", "--no-index", Checkout.wheel()).succeed();
    return new Program(python, "-B")
        .withoutEnv("SPARK_HOME")
        .env("ENSGD_CLASS_ARCHIVE", "off")
        .in(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ENSGD_PYSPARK_3", "ENSGD_PYSPARK_4"})
  void theNotebookGoesFromATableToPredictions(String variable) {
    String shown =
        installedOver(variable)
            .withoutEnv("SPARK_LOCAL_IP")
            .with(SCRIPT, Checkout.ROOT.resolve("notebooks/predict.ipynb"))
            .succeed()
            .out();

    assertThat(shown)
        .contains("15/15 trials", "<progress", "<iframe", "probability_yes", "test error")
        .doesNotContain("slower than it could be", "WARN ");
    assertThat(folder.resolve("results/loans.onnx")).isNotEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"ENSGD_PYSPARK_3", "ENSGD_PYSPARK_4"})
  void theNotebookTunesFitsAndAddsNoise(String variable) {
    assertThat(
            installedOver(variable)
                .with(SCRIPT, Checkout.ROOT.resolve("notebooks/tune.ipynb"))
                .succeed()
                .out())
        .contains("accuracy 0.9", "12/12 trials", "'sigma': ", "net.pt")
        .doesNotContain("Warning");
  }

  @Test
  void itJoinsTheUsersSession() {
    assertThat(installedOver("ENSGD_PYSPARK_4").with(SCRIPT).succeed().err())
        .contains("Ran 5 tests");
  }

  @ParameterizedTest
  @CsvSource({"package_tune.py, 8", "package_estimators.py, 5", "package_torch.py, 4"})
  void itWorksWithoutASession(String script, int tests) {
    assertThat(installedOver("ENSGD_PYSPARK_4").with(SCRIPTS.resolve(script)).succeed().err())
        .contains("Ran " + tests + " tests");
  }

  /**
   * Spark's local-cluster is a standalone master with workers, whose executors are JVMs of their
   * own.
   */
  @Test
  void aFunctionIsTunedOnExecutors() {
    assertThat(
            installedOver("ENSGD_PYSPARK_3")
                .env("SPARK_LOCAL_IP", "127.0.0.1")
                .env("ENSGD_TEST_MASTER", "local-cluster[1,2,1024]")
                .with(SCRIPTS.resolve("package_tune.py"), "Tuning")
                .succeed()
                .err())
        .contains("Ran 6 tests");
  }

  @Test
  void theFirstStartArchivesTheClassesForLaterOnes() throws IOException {
    Program version =
        installedOver("ENSGD_PYSPARK_4")
            .withoutEnv("ENSGD_CLASS_ARCHIVE")
            .env("ENSGD_CACHE", folder.resolve("cache"))
            .env("ENSGD_JAVA_OPTS", "-Xlog:class+load")
            .with("-m", "ensgd", "--version");
    assertThat(version.succeed().out()).doesNotContain(ReleaseArchiveIT.MAIN_FROM_THE_ARCHIVE);
    ReleaseArchiveIT.awaitClassArchive(folder.resolve("cache/classes"));
    assertThat(version.succeed().out()).contains(ReleaseArchiveIT.MAIN_FROM_THE_ARCHIVE);
  }
}
