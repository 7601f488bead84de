package org.ensgd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Installs the wheel in a new environment outside the checkout, over each PySpark. */
@Tag("tools")
class PythonPackageIT {
  private static final Path SCRIPT = Checkout.ROOT.resolve("src/test/python/installed_package.py");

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
    return new Program(python, "-B", SCRIPT).withoutEnv("SPARK_HOME").in(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ENSGD_PYSPARK_3", "ENSGD_PYSPARK_4"})
  void theNotebookGoesFromATableToPredictions(String variable) {
    String shown =
        installedOver(variable)
            .withoutEnv("SPARK_LOCAL_IP")
            .with(Checkout.ROOT.resolve("notebooks/predict.ipynb"))
            .succeed()
            .out();

    assertThat(shown)
        .contains("15/15 trials", "<progress", "<iframe", "probability_yes", "test error")
        .doesNotContain("slower than it could be", "WARN ");
    assertThat(folder.resolve("results/loans.onnx")).isNotEmptyFile();
  }

  @Test
  void itJoinsTheUsersSession() {
    assertThat(installedOver("ENSGD_PYSPARK_4").succeed().err()).contains("Ran 4 tests");
  }
}
