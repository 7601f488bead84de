package org.ensgd.run;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.ensgd.common.Causes;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TrialNote;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.TrialResult;

/** Shows a run to those who look on: it feeds the listener and keeps the tables fresh. */
final class RunWatch {
  /** A cluster that has room starts an executor well within this. */
  private static final Duration PATIENCE_FOR_EXECUTORS = Duration.ofSeconds(30);

  private final ResultFolder folder;
  private final String runId;
  private final Backlog backlog;
  private final RunOptions options;
  private final ProgressMeter meter;
  private final Set<String> warned = new HashSet<>();
  private final Pacer progress = new Pacer(Duration.ofSeconds(1), 0.05);
  private final Pacer tables = new Pacer(Duration.ofMinutes(1), 0.01);
  private long lastBusyNanos = System.nanoTime();
  private boolean tablesAreStale;

  RunWatch(ResultFolder folder, String runId, Backlog backlog, RunOptions options) {
    this.folder = folder;
    this.runId = runId;
    this.backlog = backlog;
    this.options = options;
    this.meter = new ProgressMeter(backlog.results(), System::nanoTime);
  }

  boolean stopRequested() {
    return options.stopRequested().getAsBoolean() || Thread.currentThread().isInterrupted();
  }

  void expectMore() {
    if (backlog.mayPrune()) {
      meter.expectPruning();
    }
    meter.expect(
        backlog.expected().stream().filter(trial -> !backlog.hasEnded(trial.id())).toList());
  }

  void ended(PlannedTrial trial, TrialResult result) {
    tablesAreStale = true;
    lastBusyNanos = System.nanoTime();
    options.listener().ended(result, meter.ended(trial, result));
  }

  void tick(int running, boolean anyLaunched) {
    if (running > 0 || !anyLaunched) {
      lastBusyNanos = System.nanoTime();
    } else if (System.nanoTime() - lastBusyNanos > PATIENCE_FOR_EXECUTORS.toNanos()) {
      warnOnce(
          "no executor is taking trials; check that the cluster has the cores and memory asked for");
    }
    progress.runIfDue(() -> showProgress(running));
    if (tablesAreStale) {
      tables.runIfDue(this::writeTables);
    }
  }

  void writeTables() {
    try {
      folder.writeResultTables(folder.results());
      tablesAreStale = false;
    } catch (IOException failure) {
      warnOnce("the tables could not be refreshed: " + Causes.describe(failure));
    }
  }

  void notice(String message) {
    options.listener().notice(message);
  }

  void warnOnce(String warning) {
    if (warned.add(warning)) {
      options.listener().warning(warning);
    }
  }

  private void showProgress(int running) {
    try {
      List<TrialNote> notes = folder.activity().trialsOf(runId);
      notes.forEach(note -> note.warnings().forEach(this::warnOnce));
      // Spark reports a task's end only after the next one's start.
      int training = Math.min(running, Math.max(1, notes.size()));
      options.listener().progress(meter.measure(notes, training));
    } catch (IOException failure) {
      warnOnce("the trials' progress could not be read: " + Causes.describe(failure));
    }
  }
}
