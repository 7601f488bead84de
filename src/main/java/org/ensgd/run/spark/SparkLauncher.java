package org.ensgd.run.spark;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.resource.ResourceInformation;
import org.apache.spark.util.SerializableConfiguration;
import org.ensgd.common.Causes;
import org.ensgd.run.TaskOutcome;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.run.TrialLauncher;
import org.ensgd.run.TrialTask;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.Payload;
import org.ensgd.study.PlannedTrial;
import org.jspecify.annotations.Nullable;

/**
 * Runs each trial as a Spark job of one task. In a shared job, one trial that kept killing its
 * executor would abort all the others, and the Spark UI could not show their names.
 */
public final class SparkLauncher implements TrialLauncher {
  /** Spark 3.5 has no error class for this, and Spark 4 puts its own first. */
  private static final Pattern CANCELLED = Pattern.compile("(\\[\\w+] )?Job \\d+ cancelled");

  private final JavaSparkContext spark;
  private final TrialTask.Run run;
  private final Broadcast<SerializableConfiguration> hadoop;
  private final RunningTasks tasks;
  private final Map<String, Payload> offeredData = new HashMap<>();
  private final Map<String, String> dataNames = new HashMap<>();

  /** Asks for Spark only if there is something to train, and never stops it. */
  public static Factory on(Supplier<JavaSparkContext> spark) {
    return (folder, runId, every) -> new SparkLauncher(spark.get(), folder, runId, every);
  }

  private SparkLauncher(
      JavaSparkContext spark, ResultFolder folder, String runId, Duration checkpointEvery) {
    this.spark = spark;
    this.run =
        new TrialTask.Run(
            runId,
            folder.uri(),
            Math.max(1, (int) spark.getConf().getDouble("spark.task.cpus", 1)),
            checkpointEvery,
            spark.isLocal());
    this.hadoop = spark.broadcast(new SerializableConfiguration(folder.hadoop()));
    this.tasks = new RunningTasks(runId);
    spark.sc().addSparkListener(tasks);
  }

  @Override
  public Attempt launch(PlannedTrial trial, int pauseAt, boolean yieldToOtherRuns)
      throws IOException {
    Payload payload = trial.payload();
    if (offeredData.putIfAbsent(payload.hash(), payload) == null) {
      dataNames.put(payload.hash(), SharedData.offer(spark, payload, run.id()));
    }
    String label = trial.trial().label();
    Map<String, String> properties =
        Map.of(
            RunningTasks.RUN_PROPERTY,
            run.id(),
            "spark.job.description",
            label,
            "spark.job.interruptOnCancel",
            "false",
            "callSite.short",
            "trial " + trial.id(),
            "callSite.long",
            label);
    // The thread may be a caller's, whose later jobs should not carry our names.
    Map<String, @Nullable String> before = new HashMap<>();
    properties.keySet().forEach(key -> before.put(key, spark.getLocalProperty(key)));
    properties.forEach(spark::setLocalProperty);
    try {
      TrialTask task = new TrialTask(run, trial, pauseAt, yieldToOtherRuns);
      return new Job(
          spark
              .parallelize(List.of(0), 1)
              .map(new OnExecutor(task, hadoop, dataNames.getOrDefault(payload.hash(), "")))
              .collectAsync());
    } finally {
      before.forEach(spark::setLocalProperty);
    }
  }

  @Override
  public int running() {
    return tasks.count();
  }

  @Override
  public boolean isEmbedded() {
    return spark.isLocal();
  }

  @Override
  public boolean isDown() {
    return spark.sc().isStopped();
  }

  @Override
  public void close() {
    spark.sc().removeSparkListener(tasks);
    SharedData.withdraw(run.id());
  }

  /** Runs an attempt as a Spark task. */
  private static final class OnExecutor implements Function<Integer, String>, TrialTask.Host {
    private static final long serialVersionUID = 1L;

    private final TrialTask task;
    private final String dataName;
    private final Broadcast<SerializableConfiguration> settings;

    OnExecutor(TrialTask task, Broadcast<SerializableConfiguration> settings, String dataName) {
      this.dataName = dataName;
      this.task = task;
      this.settings = settings;
    }

    @Override
    public String call(Integer unused) {
      ExecutorShutdown.enter();
      try {
        return task.run(this).toJson();
      } finally {
        ExecutorShutdown.leave();
      }
    }

    @Override
    public Payload data(ObjectiveKind objective, String hash) throws IOException {
      return SharedData.get(objective, hash, dataName);
    }

    @Override
    public ResultFolder folder(URI address) {
      return ResultFolder.onExecutor(address, () -> settings.value().value());
    }

    @Override
    public List<String> gpus() {
      ResourceInformation gpus = TaskContext.get().resourcesJMap().get("gpu");
      return gpus == null ? List.of() : List.of(gpus.addresses());
    }

    @Override
    public boolean isStopping() {
      return TaskContext.get().isInterrupted();
    }

    @Override
    public boolean isShuttingDown() {
      return ExecutorShutdown.hasBegun();
    }
  }

  private record Job(JavaFutureAction<List<String>> future) implements Attempt {
    @Override
    public Optional<TaskOutcome> outcome() {
      if (!future.isDone()) {
        return Optional.empty();
      }
      try {
        return Optional.of(TaskOutcome.fromJson(future.get().get(0)));
      } catch (ExecutionException aborted) {
        Throwable cause = Objects.requireNonNullElse(aborted.getCause(), aborted);
        boolean cancelled = CANCELLED.matcher(String.valueOf(cause.getMessage())).lookingAt();
        return Optional.of(TaskOutcome.of(cancelled ? Kind.CANCELLED : Kind.LOST, describe(cause)));
      } catch (CancellationException cancelled) {
        return Optional.of(TaskOutcome.of(Kind.PAUSED, ""));
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        return Optional.empty();
      }
    }

    @Override
    public void cancel() {
      future.cancel(false);
    }

    /** Drops the numbers of Spark's stage and task, which say nothing about the trial. */
    private static String describe(Throwable aborted) {
      return Causes.describe(aborted)
          .replaceFirst(
              "^.*? failed (\\d+) times, most recent failure: Lost task \\S+ in stage \\S+ \\(TID \\d+\\)",
              "lost $1 times, last on");
    }
  }
}
