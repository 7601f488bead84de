package org.ensgd.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.commons.lang3.ThreadUtils;
import org.apache.logging.log4j.LogManager;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.ThisMachine;
import org.ensgd.run.TaskOutcome.Kind;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.ResultJson;
import org.ensgd.study.MemoryNeed;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Parameters;
import org.ensgd.study.Payload;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Trial;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a trial, wherever it runs. It reports errors as outcomes, so Spark retries none.
 */
public final class TrialTask implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final Duration LOOK_FOR_ROOM_EVERY = Duration.ofMillis(50);

  /** What all tasks of a run have in common. */
  public record Run(String id, URI folder, int threads, Duration checkpointEvery, boolean embedded)
      implements Serializable {}

  /** The thread or the Spark task that an attempt runs in. */
  public interface Host {
    Payload data(ObjectiveKind objective, String hash) throws IOException;

    /** Returns the result folder, which is at this address. */
    ResultFolder folder(URI address);

    List<String> gpus();

    /** Returns whether the trial should checkpoint and end. */
    boolean isStopping();

    /** Returns whether the JVM is ending, which may break what the trial uses. */
    boolean isShuttingDown();
  }

  private final Run run;
  private final String trialId;
  private final String objectiveName;
  private final String settingsJson;
  private final String dataHash;
  private final int numericsVersion;
  private final MemoryNeed onOneThread;
  private final @Nullable MemoryNeed onAllThreads;
  private final int pauseAt;
  private final boolean yieldToOtherRuns;
  private transient @Nullable JsonNode soFar;

  public TrialTask(Run run, PlannedTrial planned, int pauseAt, boolean yieldToOtherRuns) {
    Trial trial = planned.trial();
    this.pauseAt = pauseAt;
    this.run = run;
    this.trialId = trial.id();
    this.objectiveName = trial.settings().objective();
    this.settingsJson = trial.settings().toTaskJson().toString();
    this.dataHash = trial.dataHash();
    this.numericsVersion = trial.numericsVersion();
    this.onOneThread = planned.memory();
    this.onAllThreads = planned.memoryOn(run.threads()).orElse(null);
    this.yieldToOtherRuns = yieldToOtherRuns;
  }

  public TaskOutcome run(Host host) {
    try {
      ObjectiveKinds.named(objectiveName).requireFitMachine();
    } catch (BadInputException unfit) {
      return TaskOutcome.of(Kind.UNFIT, "on " + ThisMachine.NAME + ", " + unfit.getMessage());
    }
    List<String> warnings = new ArrayList<>();
    Kind kind;
    String cause = "";
    try {
      kind = attempt(host, warnings);
      cause =
          soFar == null
              ? ""
              : soFar.path("error_message").asText("").lines().findFirst().orElse("");
    } catch (IOException | RuntimeException | Error failure) {
      LogManager.getLogger(TrialTask.class).error("Trial {} threw", trialId, failure);
      kind = host.isShuttingDown() ? Kind.PAUSED : kindOf(failure);
      cause = Causes.describe(failure);
    }
    return new TaskOutcome(kind, kind == Kind.UNSHARED ? ThisMachine.NAME : cause, warnings, soFar);
  }

  private Kind attempt(Host host, List<String> warnings) throws IOException {
    ResultFolder folder = host.folder(run.folder());
    if (!folder.activity().seesRun(run.id())) {
      return Kind.UNSHARED;
    }
    if (folder.finished(trialId).isPresent()) {
      return Kind.STORED;
    }
    if (yieldToOtherRuns && folder.activity().isTrainedElsewhere(trialId, run.id())) {
      return Kind.TAKEN;
    }
    ObjectiveKind objective = ObjectiveKinds.named(objectiveName);
    Parameters settings = objective.read(MAPPER.readTree(settingsJson));
    if (settings.engine().equals("vector")) {
      VectorFlags.warning().ifPresent(warnings::add);
    }
    TrialWorker worker =
        new TrialWorker(
            folder, run.id(), new Trial(trialId, settings, dataHash, numericsVersion), pauseAt);

    BooleanSupplier stop = () -> host.isStopping() || host.isShuttingDown();
    Optional<MemoryNeed> threaded =
        Optional.ofNullable(onAllThreads)
            .filter(need -> HeapBudget.OF_THIS_JVM.refusal(need, run.embedded()).isEmpty());
    MemoryNeed memory = threaded.orElse(onOneThread);
    if (!awaitHeap(memory, stop, warnings)) {
      return Kind.PAUSED;
    }
    if (threaded.isEmpty()) {
      warnings.add(
          "a trial has memory for only one thread; raise "
              + heapSetting()
              + ", or lower spark.task.cpus");
    }
    try {
      return worker.train(
          host.data(objective, dataHash),
          new ObjectiveKind.Resources(threaded.isPresent() ? run.threads() : 1, host.gpus()),
          run.checkpointEvery(),
          stop);
    } finally {
      HeapBudget.OF_THIS_JVM.release(memory);
      warnings.addAll(worker.warnings());
      soFar = worker.soFar().map(ResultJson::write).orElse(null);
    }
  }

  /** Returns whether the trial got its share of the heap before it was asked to stop. */
  private boolean awaitHeap(MemoryNeed memory, BooleanSupplier stop, List<String> warnings) {
    Optional<String> refusal = HeapBudget.OF_THIS_JVM.refusal(memory, run.embedded());
    if (refusal.isPresent()) {
      throw new BadInputException(refusal.get());
    }
    if (HeapBudget.OF_THIS_JVM.admit(memory)) {
      return true;
    }
    warnings.add(
        "trials wait for each other's memory while cores stand idle; raise " + heapSetting());
    while (!stop.getAsBoolean()) {
      ThreadUtils.sleepQuietly(LOOK_FOR_ROOM_EVERY);
      if (HeapBudget.OF_THIS_JVM.admit(memory)) {
        return true;
      }
    }
    return false;
  }

  private String heapSetting() {
    return run.embedded() ? "-Xmx" : "spark.executor.memory";
  }

  private static Kind kindOf(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return Kind.LOST;
    }
    return failure instanceof IOException ? Kind.STORAGE_ERROR : Kind.FAILED;
  }
}
