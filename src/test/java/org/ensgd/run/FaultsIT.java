package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.ensgd.testing.Sockets;
import org.ensgd.testing.SparkHome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults that take real processes. {@code jobs/faults} tries many more, at random moments. */
class FaultsIT {
  @TempDir Path path;

  /** Spark has a socket for the driver, its blocks and its web pages; plain threads have none. */
  @ParameterizedTest
  @CsvSource({"-Dspark.master=local[2], 3", "'', 0"})
  void runListensOnLoopbackLeavesNd4jUnloadedAndCheckpointsOnSigterm(String option, int sockets)
      throws IOException {
    Path sweep = sweep("base: {dataset: digits, epochs: 1000000, patience: 0}");
    Path out = path.resolve("out");
    Path classes = path.resolve("classes.txt");
    ResultFolder folder = TestFolders.at(out);
    Program run = Checkout.ensgd("run", sweep, "--out", out, "--checkpoint-every", "1h");

    try (Program.Running running =
        run.withoutEnv("SPARK_LOCAL_IP")
            .env("ENSGD_JAVA_OPTS", option + " -Xlog:class+load:" + classes)
            .start()) {
      while (running.process().isAlive()
          && folder.activity().runningTrials().stream().noneMatch(note -> note.epochsDone() > 0)) {
        LockSupport.parkNanos(50_000_000);
      }
      assertThat(folder.checkpoints().steps()).isEmpty();
      assertThat(Sockets.listening(running.process()))
          .hasSize(sockets)
          .allMatch(InetAddress::isLoopbackAddress);
      running.process().destroy();
      Program.Result stopped = running.await();
      assertThat(stopped.exitCode()).as("%s", stopped).isEqualTo(3);
      assertThat(stopped.err())
          .contains("1 trial left; run the same command again")
          .doesNotContain(" INFO ", "log4j");
    }

    assertThat(folder.checkpoints().steps()).hasSize(1);
    assertThat(folder.activity().activeRuns()).isEmpty();
    assertThat(Files.readString(classes)).contains("VectorTrainer").doesNotContain(" org.nd4j.");
    assertThat(run.with("--max-time", "3s").run().exitCode()).isEqualTo(3);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void closedTerminalLetsTrialsOnThreadsCheckpoint() throws IOException {
    Path sweep = sweep("base: {dataset: digits, epochs: 1000000, patience: 0}");
    ResultFolder folder = TestFolders.at(path.resolve("out"));
    // The tests themselves may run under nohup.
    Program run =
        new Program("env", "--default-signal=HUP", Checkout.ROOT.resolve("jobs/ensgd"))
            .with("run", sweep, "--out", path.resolve("out"), "--checkpoint-every", "1h");

    try (Program.Running running = run.start()) {
      while (running.process().isAlive()
          && folder.activity().runningTrials().stream().noneMatch(note -> note.epochsDone() > 0)) {
        LockSupport.parkNanos(50_000_000);
      }
      new Program("sh", "-c", "kill -HUP " + running.process().pid()).succeed();
      assertThat(running.await().exitCode()).isNotZero();
    }

    assertThat(folder.checkpoints().steps()).hasSize(1);
    assertThat(folder.results()).isEmpty();
  }

  @Test
  void trialThatKeepsKillingItsExecutorFailsAndItsNeighbourFinishes() throws IOException {
    Path sweep =
        sweep("base: {dataset: digits, epochs: 2}\ngrid: {parameterization: [fatal, isotropic]}");
    Path out = path.resolve("out");

    Program.Result result =
        SparkHome.SPARK_4
            .submit("--master", "local-cluster[1,2,1024]", "--jars", FaultyRules.jarIn(path))
            .with("--conf", "spark.task.maxFailures=1", "run", sweep, "--out", out)
            .run();

    assertThat(result.exitCode()).as("%s", result).isEqualTo(1);
    List<Map<String, String>> trials = ParquetRows.of(out.resolve("trials"));
    assertThat(trials).extracting(row -> row.get("status")).containsExactly("failed", "done");
    assertThat(trials.get(0).get("error_message")).contains("ExecutorLostFailure", "134");
    assertThat(out.resolve("spark.log")).content().contains(" WARN ", "Lost executor");
    assertThat(result.out() + result.err()).doesNotContain("Lost executor", " INFO ");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aCommandHasTheUsersEnvironmentAndNothingOfItOutlivesAKilledDriver() throws IOException {
    Path pids = path.resolve("pids");
    Path temporary = Files.createDirectory(path.resolve("tmp"));
    Files.writeString(
        path.resolve("train.sh"),
        """
        test "$SPARK_HOME $MINE ${SPARK_SCALA_VERSION-unset}" = "/my/spark passed unset" || exit 1
        setsid sleep 600 & first=$!
        env -i timeout 600 sleep 600 & echo "$first $! $$" > pids; mv pids '%s'; wait
        """
            .formatted(pids));
    Program run =
        Checkout.ensgd(
                "run",
                sweep("objective: {command: [sh, train.sh], env: [MINE], minimize: loss}"),
                "--out",
                path.resolve("out"))
            .env("SPARK_HOME", "/my/spark")
            .env("MINE", "passed")
            .withoutEnv("SPARK_SCALA_VERSION")
            .env("ENSGD_JAVA_OPTS", "-Djava.io.tmpdir=" + temporary);

    try (Program.Running running = run.start()) {
      while (!Files.exists(pids)) {
        assertThat(running.process().isAlive())
            .as("the run, which logs to %s", running.err())
            .isTrue();
        LockSupport.parkNanos(50_000_000);
      }
      running.process().destroyForcibly();
      running.await();
    }

    List<String> started = List.of(Files.readString(pids).strip().split(" "));
    // Without a parent that reaps it, a killed process stays as a zombie, which has no command.
    BooleanSupplier anyLeft =
        () ->
            temporary.toFile().list().length > 0
                || started.stream()
                    .anyMatch(
                        pid ->
                            ProcessHandle.of(Long.parseLong(pid))
                                .flatMap(one -> one.info().command())
                                .isPresent());
    for (int look = 0; look < 1200 && anyLeft.getAsBoolean(); look++) {
      LockSupport.parkNanos(100_000_000);
    }
    assertThat(anyLeft.getAsBoolean()).isFalse();
  }

  private Path sweep(String yaml) throws IOException {
    return Files.writeString(path.resolve("sweep.yaml"), yaml);
  }
}
