package org.ensgd.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.run.FaultyRules.Hooked;
import org.ensgd.run.spark.SparkLauncher;
import org.ensgd.score.Metrics;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.TestFolders;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepRunnerTest {
  private static final String HOOKED = "base: {epochs: 3, parameterization: hooked}";
  private static ClassLoader withoutRules;
  private static SparkSession session;
  private static JavaSparkContext spark;

  @TempDir Path path;
  private final Heard heard = new Heard();

  @BeforeAll
  static void startSpark(@TempDir Path jars) throws IOException {
    withoutRules = Thread.currentThread().getContextClassLoader();
    URL[] rules = {FaultyRules.jarIn(jars).toUri().toURL()};
    Thread.currentThread().setContextClassLoader(new URLClassLoader(rules, withoutRules));
    session =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate();
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
  }

  @AfterAll
  static void stopSpark() {
    session.stop();
    Thread.currentThread().setContextClassLoader(withoutRules);
  }

  @AfterEach
  void unhook() {
    Hooked.afterStep = steps -> {};
  }

  @Test
  void writesTablesThatSparkReadsWithTheBitsOfPlainTraining() throws IOException {
    run("base: {epochs: 2}\ngrid: {method: [none, ensgd], seed: [0, 1]}");

    Dataset<Row> trials = session.read().parquet(path.resolve("trials").toString());
    TrialResult plain = DigitTrials.train(DigitTrials.planned("epochs: 2, seed: 1"));
    Row row = trials.where("method = 'ensgd' and seed = 1").first();
    assertThat(row.<String>getAs("weights_sha256")).isEqualTo(plain.weightsSha256());
    assertThat(row.<Double>getAs("test_error")).isEqualTo(plain.test().require(Metrics.ERROR));
    assertThat(row.<Double>getAs("sigma")).isEqualTo(0.02);
    assertThat(trials.schema().apply("finished_at").dataType().typeName()).isEqualTo("timestamp");
    assertThat(ParquetRows.of(path.resolve("epochs"))).hasSize(8);
    assertThat(ParquetRows.of(path.resolve("summary"))).hasSize(2);
  }

  @Test
  void extendedGridTrainsOnlyWhatIsNewAndFinishedOneNeedsNoSpark() throws IOException {
    run("base: {epochs: 1}\ngrid: {seed: [0, 1]}");
    String extended = "base: {epochs: 1, keep_model: false}\ngrid: {seed: [2, 1, 0]}";

    assertThat(run(extended).trained()).isEqualTo(1);
    assertThat(TestFolders.files(path.resolve("models"))).hasSize(2);
    SweepRunner withoutSpark =
        new SweepRunner(
            TestFolders.at(path),
            RunOptions.reportingTo(heard),
            (folder, runId, every) -> {
              throw new AssertionError("Spark was asked for");
            });
    assertThat(withoutSpark.run(List.of(DigitTrials.sweep(extended))).results()).hasSize(3);
  }

  @Test
  void trialThatThrowsFailsAloneAndIsTheOnlyOneRetried() throws IOException {
    String yaml = "base: {epochs: 1}\ngrid: {parameterization: [hooked, isotropic]}";
    Hooked.afterStep =
        steps -> {
          throw new IllegalStateException("the rule broke");
        };

    SweepOutcome first = run(yaml);

    assertThat(first.with(Status.DONE)).hasSize(1);
    assertThat(ParquetRows.of(path.resolve("trials")).get(0))
        .containsEntry("status", "failed")
        .containsEntry("error_message", "IllegalStateException: the rule broke");
    unhook();
    SweepOutcome second = run(yaml);
    assertThat(second.trained()).isEqualTo(1);
    assertThat(second.with(Status.DONE)).hasSize(2);
    assertThat(TestFolders.files(path.resolve("failures"))).isEmpty();
  }

  @Test
  void stoppedTrialContinuesFromTheStepThatItReached() throws IOException {
    AtomicBoolean stop = new AtomicBoolean();
    Hooked.afterStep =
        steps -> {
          stop.compareAndSet(false, steps == 30);
          while (steps == 30 && !TaskContext.get().isInterrupted()) {
            LockSupport.parkNanos(1_000_000);
          }
        };

    SweepOutcome stopped = run(HOOKED, stop::get);

    assertThat(stopped.stoppedEarly()).isTrue();
    assertThat(stopped.unfinished()).isEqualTo(1);
    AtomicLong firstStep = new AtomicLong();
    Hooked.afterStep = steps -> firstStep.compareAndSet(0, steps);
    TrialResult resumed = run(HOOKED).results().get(0);
    assertThat(firstStep).hasValue(31);
    PlannedTrial trial = DigitTrials.sweep(HOOKED).needs(Map.of()).trials().get(0);
    assertThat(resumed.finalWeightsSha256())
        .isEqualTo(DigitTrials.train(trial).finalWeightsSha256());
    assertThat(TestFolders.files(path.resolve("checkpoints"))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"all", "group", "stage"})
  void cancelledJobStopsTheRunAsCtrlCDoes(String what) throws IOException {
    spark.setJobGroup("cell", "a notebook's cell");
    Hooked.afterStep =
        steps -> {
          if (steps == 30) {
            switch (what) {
              case "all" -> spark.cancelAllJobs();
              case "group" -> spark.cancelJobGroup("cell");
              default -> spark.sc().cancelStage(TaskContext.get().stageId(), "in the UI");
            }
          }
          while (steps == 30 && !TaskContext.get().isInterrupted()) {
            LockSupport.parkNanos(1_000_000);
          }
        };

    SweepOutcome stopped = run(HOOKED);
    spark.clearJobGroup();

    assertThat(stopped.unfinished()).isEqualTo(1);
    assertThat(heard.warnings).noneMatch(warning -> warning.contains("alone"));
    assertThat(TestFolders.at(path).checkpoints().steps()).containsValue(30L);
    assertThat(TestFolders.unlisted(path)).isEmpty();
  }

  @Test
  void truncatedRecordIsSetAsideAndItsTrialTrainedAgain() throws IOException {
    String yaml = "base: {epochs: 1}\ngrid: {seed: [0, 1]}";
    run(yaml);
    List<Map<String, String>> unbroken = ParquetRows.withoutTimings(path);
    TestFolders.cutInHalf(TestFolders.files(path.resolve("records")).get(0));

    assertThat(run(yaml).trained()).isEqualTo(1);

    assertThat(heard.warnings).anyMatch(warning -> warning.contains(".json is damaged"));
    assertThat(TestFolders.files(path.resolve("damaged"))).hasSize(1);
    assertThat(TestFolders.unlisted(path)).isEmpty();
    assertThat(ParquetRows.withoutTimings(path)).isEqualTo(unbroken);
  }

  @Test
  void twoDriversOnOneFolderGiveEachTrialOneRow() throws Exception {
    String yaml = "base: {epochs: 2}\ngrid: {seed: [0, 1, 2, 3, 4, 5]}";
    FutureTask<SweepOutcome> other = new FutureTask<>(() -> run(yaml));
    new Thread(other).start();

    SweepOutcome outcome = run(yaml);

    assertThat(outcome.with(Status.DONE)).hasSize(6);
    assertThat(other.get().with(Status.DONE)).hasSize(6);
    assertThat(ParquetRows.of(path.resolve("trials")))
        .extracting(row -> row.get("seed"))
        .containsExactly("0", "1", "2", "3", "4", "5");
    assertThat(ParquetRows.of(path.resolve("epochs"))).hasSize(12);
    assertThat(TestFolders.at(path).activity().activeRuns()).isEmpty();
  }

  @Test
  void jobsCarryTheTrialsNameAndLeaveTheCallersAlone() throws IOException {
    Set<String> names = ConcurrentHashMap.newKeySet();
    Hooked.afterStep =
        steps -> names.add(TaskContext.get().getLocalProperty("spark.job.description"));
    spark.setJobDescription("the caller's");

    run(HOOKED);

    assertThat(names)
        .containsExactly("digits ensgd sigma=0.02 parameterization=hooked epochs=3 seed=0");
    assertThat(spark.getLocalProperty("spark.job.description")).isEqualTo("the caller's");
  }

  private SweepOutcome run(String yaml) throws IOException {
    return run(yaml, () -> false);
  }

  private SweepOutcome run(String yaml, BooleanSupplier stop) throws IOException {
    RunOptions options = new RunOptions(Duration.ofHours(1), stop, heard);
    return new SweepRunner(TestFolders.at(path), options, SparkLauncher.on(() -> spark))
        .run(List.of(DigitTrials.sweep(yaml)));
  }
}
