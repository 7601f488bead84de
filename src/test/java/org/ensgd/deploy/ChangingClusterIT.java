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
import org.apache.commons.io.function.Uncheck;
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
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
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

  /** The worker that is cut off still sees the folder, and trains on beside its trial's retry. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void oneWorkerIsCutOffAndTheOtherKilled() throws IOException {
    Path two =
        Files.writeString(
            shared.resolve("two.yaml"),
            "base: {dataset: digits, patience: 0, epochs: 1500}\ngrid: {seed: [0, 1]}");
    Checkout.ensgd("run", two, "--out", shared.resolve("two")).succeed();
    String url = "spark://" + PrivateNetwork.address(0) + ":7077";
    Program submit =
        SPARK
            .submit(
                "--master",
                url,
                "--conf",
                "spark.network.timeout=30s",
                "--conf",
                "spark.executor.heartbeatInterval=3s",
                "--conf",
                "spark.network.timeoutInterval=5s")
            // Both trials start together, once both executors are there.
            .with(
                "--conf",
                "spark.cores.max=2",
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1")
            .with("--conf", "spark.scheduler.maxRegisteredResourcesWaitingTime=10min")
            .with("run", two, "--out", out, "--checkpoint-every", "1s");
    try (PrivateNetwork network = new PrivateNetwork();
        Running master =
            network
                .on(0, SPARK.sparkClass("org.apache.spark.deploy.master.Master", "--port", 7077))
                .start()
                .awaitText("Starting Spark master");
        Running cut = worker(network, network.addMachine(), url);
        Running killed = worker(network, network.addMachine(), url);
        Running run = network.on(0, submit).start()) {
      ResultFolder folder = TestFolders.at(out);
      awaitTrial(run, note -> Uncheck.get(() -> folder.checkpoints().steps().size()) == 2);
      network.cutOff(1);
      List<ProcessHandle> executors = killed.process().descendants().toList();
      killed.process().destroyForcibly();
      executors.forEach(ProcessHandle::destroyForcibly);
      try (Running restarted = worker(network, 2, url)) {
        Program.Result result = run.await();
        assertThat(result.exitCode()).as("%s", result).isZero();
        assertThat(List.of(master, cut, restarted)).allMatch(one -> one.process().isAlive());
      }
    }
    assertThat(out.resolve("spark.log"))
        .content()
        .contains(
            "Lost executor", "on " + PrivateNetwork.address(1), "on " + PrivateNetwork.address(2));
    assertThat(ParquetRows.withoutTimings(out))
        .isEqualTo(ParquetRows.withoutTimings(shared.resolve("two")));
    assertThat(TestFolders.files(out.resolve("checkpoints"))).isEmpty();
  }

  private static Running worker(PrivateNetwork network, int machine, String url) {
    Program worker =
        SPARK
            .sparkClass("org.apache.spark.deploy.worker.Worker", "--cores", 1, "--memory", "2g")
            .with("--work-dir", SPARK.path().resolve("work"), url);
    return network.on(machine, worker).start().awaitText("Successfully registered with master");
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
