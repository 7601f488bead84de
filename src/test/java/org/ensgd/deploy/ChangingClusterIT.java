package org.ensgd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TestFolders;
import org.ensgd.store.TrialNote;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.ensgd.testing.Program.Running;
import org.ensgd.testing.Sockets;
import org.ensgd.testing.SparkHome;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Executors come, go and double each other's work. Spark's event log shows that they did. */
@Tag("clusters")
class ChangingClusterIT {
  private static final SparkHome SPARK = SparkHome.SPARK_4;

  @TempDir static Path shared;
  private static Path sweep;
  private static List<Map<String, String>> undisturbed;

  @TempDir Path out;
  @TempDir Path events;

  @BeforeAll
  static void runEmbedded() throws IOException {
    // The long trial outlasts the start of several JVMs.
    sweep =
        Files.writeString(
            shared.resolve("sweep.yaml"),
            "base: {dataset: digits, patience: 0}\ngrid: {epochs: [3000, 1, 2]}");
    Checkout.ensgd("run", sweep, "--out", shared.resolve("out")).succeed();
    undisturbed = ParquetRows.withoutTimings(shared.resolve("out"));
  }

  @Test
  void speculativeCopyOfATrialLeavesOneRow() throws IOException {
    try (Standalone cluster = new Standalone(SPARK)) {
      cluster.addWorker(1);
      cluster.addWorker(1);
      assertUndisturbed(
          run(cluster, "spark.speculation=true", "spark.speculation.task.duration.threshold=3s")
              .run());
    }
    assertThat(eventLog()).contains("\"Speculative\":true");
  }

  @Test
  void dynamicAllocationGrowsFromNothingAndGivesBackAnIdleExecutor() throws IOException {
    try (Standalone cluster = new Standalone(SPARK)) {
      cluster.addWorker(2);
      assertUndisturbed(
          run(
                  cluster,
                  "spark.dynamicAllocation.enabled=true",
                  "spark.dynamicAllocation.executorIdleTimeout=2s")
              .run());
    }
    assertThat(eventLog())
        .containsSubsequence(
            "SparkListenerJobStart",
            "SparkListenerExecutorAdded",
            "SparkListenerExecutorAdded",
            "SparkListenerExecutorRemoved",
            "SparkListenerJobEnd");
  }

  @Test
  void trialOnADecommissionedMachineResumesOnAnother() throws IOException {
    try (Standalone cluster = new Standalone(SPARK)) {
      Running doomed = cluster.addWorker(1);
      try (Running run = run(cluster, "spark.decommission.enabled=true").start()) {
        awaitTrial(run, note -> note.epochsDone() > 2);
        new Program("sh", "-c", "kill -s PWR " + doomed.process().pid()).succeed();
        cluster.master.awaitText("Decommissioning worker");
        // A cloud gives notice, and then takes the machine.
        doomed.close();
        cluster.addWorker(1);
        awaitTrial(run, note -> note.resumedAt() > 2);
        assertUndisturbed(run.await());
      }
    }
    assertThat(eventLog()).containsPattern("SparkListenerExecutorRemoved.*(?i)decommission");
  }

  @Test
  void localClusterListensOnLoopbackOnly() throws IOException {
    Program local =
        Checkout.ensgd("run", sweep, "--out", out, "--master", "local-cluster[1,1,1024]");
    try (Running run = local.withoutEnv("SPARK_LOCAL_IP").start()) {
      awaitTrial(run, note -> true);
      assertThat(Sockets.listening(run.process()))
          .hasSizeGreaterThan(5)
          .allMatch(InetAddress::isLoopbackAddress);
    }
  }

  private Program run(Standalone cluster, String... properties) {
    Program submit =
        SPARK
            .submit("--master", cluster.url, "--conf", "spark.executor.cores=1")
            .with("--conf", "spark.eventLog.enabled=true")
            .with("--conf", "spark.eventLog.compress=false")
            .with("--conf", "spark.eventLog.rolling.enabled=false")
            .with("--conf", "spark.eventLog.dir=" + events.toUri());
    for (String property : properties) {
      submit.with("--conf", property);
    }
    return submit.with("run", sweep, "--out", out, "--checkpoint-every", "1h");
  }

  private void awaitTrial(Running run, Predicate<TrialNote> state) throws IOException {
    ResultFolder folder = TestFolders.at(out);
    while (folder.activity().runningTrials().stream().noneMatch(state)) {
      assertThat(run.process().isAlive()).as("the run, which logs to %s", run.err()).isTrue();
      LockSupport.parkNanos(50_000_000);
    }
  }

  private void assertUndisturbed(Program.Result run) throws IOException {
    assertThat(run.exitCode()).as("%s", run).isZero();
    assertThat(run.err()).doesNotContain("will run alone", "could not");
    assertThat(ParquetRows.withoutTimings(out)).isEqualTo(undisturbed);
    assertThat(TestFolders.files(out.resolve("checkpoints"))).isEmpty();
  }

  private String eventLog() throws IOException {
    List<Path> files = TestFolders.files(events);
    return Files.readString(files.get(files.size() - 1));
  }
}
