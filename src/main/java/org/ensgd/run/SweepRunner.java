package org.ensgd.run;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Location;
import org.ensgd.common.Scratch;
import org.ensgd.common.Words;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;
import org.ensgd.study.Parameters;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/** Trains what a result folder lacks, and writes its tables. */
public final class SweepRunner {
  private final ResultFolder folder;
  private final RunOptions options;
  private final TrialLauncher.Factory launchers;

  public SweepRunner(ResultFolder folder, RunOptions options, TrialLauncher.Factory launchers) {
    this.folder = folder;
    this.options = options;
    this.launchers = launchers;
  }

  /**
   * Runs the sweeps as one, so that they share trials and cores. Interrupting the thread, or
   * cancelling one of its Spark jobs, stops the run as {@link RunOptions#stopRequested} does.
   *
   * @throws org.ensgd.common.BadInputException if the driver or the executors cannot use the folder
   */
  public SweepOutcome run(List<? extends Study> sweeps) throws IOException {
    String name = sweeps.stream().map(Study::name).collect(Collectors.joining(", "));
    requireOneKind(sweeps);
    Scratch.sweep();
    for (RunNote other : folder.activity().activeRuns()) {
      if (!other.isThisProcess()) {
        notice("'%s' is also running here, on %s.".formatted(other.name(), other.host()));
      }
    }
    try (Heartbeat heartbeat = Heartbeat.start(folder, name)) {
      Backlog backlog = new Backlog(sweeps, folder);
      String obstacle = null;
      try {
        setDamagedAside();
        train(name, backlog, heartbeat.runId());
      } catch (IOException failure) {
        obstacle = Causes.describe(failure);
        options.listener().warning("the run cannot go on: " + obstacle);
      }
      return finish(backlog, heartbeat.runId(), obstacle);
    }
  }

  /** A network's columns and a user's own would give one name two meanings. */
  private void requireOneKind(List<? extends Study> sweeps) throws IOException {
    Stream<Parameters> asked =
        sweeps.stream()
            .flatMap(sweep -> sweep.expected(Map.of()).stream().limit(1))
            .map(PlannedTrial::settings);
    if (Stream.concat(asked, folder.resultsById().values().stream().map(TrialResult::settings))
            .map(Parameters::objective)
            .distinct()
            .count()
        > 1) {
      throw new BadInputException(
          folder + " would mix networks with an objective of your own; use another folder");
    }
  }

  private void setDamagedAside() throws IOException {
    for (Map.Entry<String, String> damage : folder.damagedRecords().entrySet()) {
      folder.copyAside(damage.getKey());
      options
          .listener()
          .warning(
              "%s is damaged (%s); a copy is in damaged/, and its trial counts as not run"
                  .formatted(damage.getKey(), damage.getValue()));
    }
  }

  private void train(String name, Backlog backlog, String runId) throws IOException {
    List<PlannedTrial> first = backlog.takeNew();
    int stored = backlog.results().size();
    int total = backlog.expected().size();
    String trials = Words.count(total, "trial");
    notice("%s: %s, %s stored, %s to run.".formatted(name, trials, stored, total - stored));
    saveContext(backlog.expected());
    if (first.isEmpty() || options.stopRequested().getAsBoolean()) {
      return;
    }
    try (TrialLauncher launcher = launchers.open(folder, runId, options.checkpointEvery())) {
      options.listener().doing("Training");
      RunWatch watch = new RunWatch(folder, runId, backlog, options);
      new Scheduler(folder, runId, backlog, launcher, watch, System::nanoTime).run(first);
    }
    backlog
        .obstacle()
        .ifPresent(why -> options.listener().warning(why.lines().findFirst().orElse("")));
    boolean failed =
        backlog.results().stream().anyMatch(result -> result.status() == Status.FAILED);
    if (failed
        && backlog.obstacle().isEmpty()
        && backlog.expected().size() > backlog.results().size()) {
      notice("The trials that depend on a failed one wait until it has a result.");
    }
  }

  /** Stores what explains the results: the scripts, and how the models' inputs are prepared. */
  private void saveContext(List<PlannedTrial> trials) throws IOException {
    Set<String> seen = new HashSet<>();
    Set<String> withModels = new HashSet<>();
    for (PlannedTrial trial : trials) {
      String hash = trial.trial().dataHash();
      if (seen.add(hash)) {
        Map<String, Location.Content> scripts = new TreeMap<>();
        trial
            .payload()
            .scripts()
            .forEach((name, bytes) -> scripts.put(name, out -> out.write(bytes)));
        folder.scripts().save(hash, scripts);
      }
      if (trial.settings().keepModel() && withModels.add(hash)) {
        folder.models().savePreprocessing(trial.payload());
      }
    }
  }

  private SweepOutcome finish(Backlog backlog, String runId, @Nullable String obstacle)
      throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      options.listener().doing("Writing the tables");
      folder.tidy(runId);
      List<TrialResult> stored = folder.writeResultTables();
      return backlog.outcome(stored, true, obstacle);
    } catch (IOException failure) {
      String cause = Causes.describe(failure);
      options.listener().warning("the tables could not be written: " + cause);
      return backlog.outcome(folder.results(), false, obstacle == null ? cause : obstacle);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void notice(String message) {
    options.listener().notice(message);
  }
}
