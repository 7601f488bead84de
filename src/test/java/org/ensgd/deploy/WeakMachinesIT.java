package org.ensgd.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.TestFolders;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A JVM that lacks memory, an instruction or a locale. */
class WeakMachinesIT {
  private static final String TINY = "base: {dataset: digits, model: linear, epochs: 1}\n";
  private static final String HUGE = "{model: ['dense 8000, dense 8000']}";

  @TempDir Path folder;

  @Test
  void trialsWithoutMemoryFailWithTheirCauseAndTheJvmSurvives() throws IOException {
    Program.Result run =
        ensgd("run", TINY + "grid: [{seed: [0]}, {engine: [dl4j]}, " + HUGE + "]")
            .env(
                "ENSGD_JAVA_OPTS",
                "-Xmx1g -XX:+ExitOnOutOfMemoryError -Dorg.bytedeco.javacpp.maxphysicalbytes=200m")
            .run();

    assertThat(run.exitCode()).as("%s", run).isEqualTo(1);
    assertThat(ParquetRows.of(folder.resolve("out/trials")))
        .extracting(row -> row.getOrDefault("error_message", row.get("status")))
        .satisfiesExactlyInAnyOrder(
            tiny -> assertThat(tiny).isEqualTo("done"),
            dl4j -> assertThat(dl4j).contains("limit is 200 MB", "maxphysicalbytes"),
            huge -> assertThat(huge).containsPattern("needs a heap of [\\d.]+ GB.*-Xmx\\dg"));
    assertThat(folder.resolve("out/report.html")).exists();
  }

  /** A batch takes 400 MB in this convolution, and each thread would hold one. */
  @Test
  void trialWhoseThreadsDoNotFitTheHeapTrainsOnOne() throws IOException {
    String yaml =
        """
        base: {dataset: digits, model: 'conv 512 kernel 1, avgpool all', batch_size: 1024, epochs: 1,
               method: nsgd, sigma: 0.01, conv_noise: shared, samples: 2}
        """;
    Program.Result run =
        ensgd("run", yaml)
            .with("--master", "local[2]")
            .env(
                "ENSGD_JAVA_OPTS",
                "-Xmx700m -XX:+UseG1GC -XX:+ExitOnOutOfMemoryError -Dspark.task.cpus=2")
            .succeed();

    assertThat(run.err()).contains("memory for only one thread", "-Xmx");
    assertThat(ParquetRows.of(folder.resolve("out/trials")))
        .extracting(row -> row.get("status"), row -> row.get("threads"))
        .containsExactly(tuple("done", "1"));
  }

  @Test
  void planPrintsTheNeedOfATrialThatItCannotTime() throws IOException {
    Program.Result plan =
        ensgd("plan", TINY + "grid: " + HUGE).env("ENSGD_JAVA_OPTS", "-Xmx1g").succeed();

    assertThat(plan.out()).contains("GB for each running trial", "-Xmx").doesNotContain("NaN");
  }

  @Test
  @EnabledOnOs(architectures = {"amd64", "x86_64"})
  void withoutFmaARunEndsAtOnceAndBlamesNoTrial() throws IOException {
    Program.Result run = ensgd("run", TINY).env("ENSGD_JAVA_OPTS", "-XX:UseAVX=0").run();

    assertThat(run.exitCode()).as("%s", run).isEqualTo(2);
    assertThat(run.err()).contains("FMA instruction", "-cpu host");
    assertThat(TestFolders.at(folder.resolve("out")).results()).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void accentedFolderWorksUnderAnAsciiLocaleAndSuccessPrintsNoWarning() throws IOException {
    Files.writeString(folder.resolve("sweep.yaml"), TINY + "grid: {engine: [dl4j]}");
    // The shell spells the name, since the tests' own locale may be ASCII too.
    String script = "d=$(printf 'donn\\303\\251es'); mkdir $d && cd $d && cp ../*.yaml . && \"$@\"";
    Program.Result run =
        new Program("sh", "-c", script + "; code=$?; cd .. && rm -r $d; exit $code", "sh")
            .with(Checkout.ROOT.resolve("jobs/ensgd"), "run", "sweep.yaml")
            .env("LC_ALL", "C")
            .in(folder)
            .succeed();

    assertThat(run.err()).contains("données/results").doesNotContainIgnoringCase("warning");
  }

  private Program ensgd(String command, String yaml) throws IOException {
    Path sweep = Files.writeString(folder.resolve("sweep.yaml"), yaml);
    return Checkout.ensgd(command, sweep, "--out", folder.resolve("out")).in(folder);
  }
}
