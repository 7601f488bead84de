package org.ensgd.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOFunction;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Durations;
import org.ensgd.common.Location;
import org.ensgd.common.Words;
import org.ensgd.objective.network.WarmUp;
import org.ensgd.run.RunOptions;
import org.ensgd.run.SweepOutcome;
import org.ensgd.run.SweepPlan;
import org.ensgd.run.SweepRun;
import org.ensgd.run.SweepRunner;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Study;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepReader;

/** What the commands that take the flags of {@code run} have in common. */
final class Sweeps {

  private final Invocation call;
  private final Duration checkpointEvery;
  private final DataCatalog catalog;

  /** Checks the flags, so that a mistake in one shows before any data is read. */
  Sweeps(Invocation call) {
    this.call = call;
    this.checkpointEvery =
        call.duration(Flags.CHECKPOINT_EVERY).orElse(RunOptions.DEFAULT_CHECKPOINT_EVERY);
    this.catalog = new DataCatalog(call.dataLoader(), call::location, call::warn);
    call.duration(Flags.MAX_TIME);
  }

  /**
   * Reads the sweep files that the command names, applies {@code --set}, and prepares the trials.
   */
  List<Study> read() {
    List<String> files = call.arguments();
    if (files.size() > 1 && call.value(Flags.OUT).isEmpty()) {
      throw new BadInputException("several sweeps share one result folder; name it with --out");
    }
    Map<String, String> filesByName = new HashMap<>();
    List<Study> sweeps = new ArrayList<>();
    for (String file : files) {
      Study sweep = read(file);
      String namesake = filesByName.put(sweep.name(), file);
      if (namesake != null) {
        throw new BadInputException(
            "%s and %s are both named '%s'; give each a name of its own"
                .formatted(namesake, file, sweep.name()));
      }
      sweeps.add(sweep);
    }
    return sweeps;
  }

  private Study read(String file) {
    return prepare(SweepReader.read(call.location(file), call.values(Flags.SET)));
  }

  /** Returns {@code --out}, or else a folder under {@code results/} that is named for the sweep. */
  Location out(String sweepName) {
    return call.location(call.value(Flags.OUT).orElse(SweepRun.defaultFolder(sweepName)));
  }

  /** Loads the sweep's data and checks its trials. */
  PreparedSweep prepare(SweepDefinition sweep) {
    startInCluster();
    if (!call.has(Flags.MASTER) && !SparkStarter.hasCluster()) {
      WarmUp.start(sweep.sources());
    }
    call.doing("Reading the data and planning the trials");
    return PreparedSweep.of(sweep, catalog);
  }

  /** YARN gives up on a driver that takes long to start Spark, or never does. */
  private void startInCluster() {
    if (SparkStarter.inClusterDeployMode()) {
      call.spark();
    }
  }

  /** Trains what the folder lacks, with progress on standard error. */
  SweepOutcome run(ResultFolder folder, List<? extends Study> sweeps) throws IOException {
    return shown(folder, options -> new SweepRunner(folder, options, call.launcher()).run(sweeps));
  }

  /** Is {@link #run}, and then writes the report. */
  SweepRun runAndReport(ResultFolder folder, List<? extends Study> sweeps) throws IOException {
    return shown(folder, options -> SweepRun.of(sweeps, folder, options, call.launcher()));
  }

  private <T> T shown(ResultFolder folder, IOFunction<RunOptions, T> run) throws IOException {
    if ("file".equals(folder.uri().getScheme())) {
      SparkLog.sendTo(Path.of(folder.uri()).resolve("spark.log"));
    }
    call.doing("Reading the stored results");
    try (ProgressPrinter printer = new ProgressPrinter(call.err(), ProgressPrinter.onTerminal())) {
      return run.apply(new RunOptions(checkpointEvery, call.stopRequested(), printer));
    }
  }

  /** Prints what {@link #run} would do and how long it would take. It writes nothing. */
  void plan(Location out, List<? extends Study> sweeps) throws IOException {
    Optional<ResultFolder> folder = ResultFolder.find(out, call.hadoop());
    Map<String, TrialResult> results = folder.isEmpty() ? Map.of() : folder.get().resultsById();
    Map<String, Long> steps = folder.isEmpty() ? Map.of() : folder.get().checkpoints().steps();
    call.doing("Timing the trials");
    SweepPlan plan =
        SweepPlan.of(sweeps, results, folder.isEmpty() ? List.of() : folder.get().sweeps(), steps);
    call.out().print(PlanText.of(plan, out.toString(), call.value(Flags.MASTER)));
  }

  /** Says on standard error how the run ended and what to do next, and returns the exit code. */
  ExitCode conclude(ResultFolder folder, SweepOutcome outcome) {
    int failed = outcome.toRetry();
    call.err()
        .printf(
            "Trained %s in %s. Results: %s%n",
            Words.count(outcome.trained(), "trial"), Durations.format(call.elapsed()), folder);
    if (outcome.settled() > 0) {
      call.err()
          .printf(
              "%s of the search failed, which counts as the worst result; logs/ has the output.%n",
              Words.count(outcome.settled(), "trial"));
    }
    if (failed > 0) {
      call.err()
          .printf(
              "%s failed; the same command retries only those.%s%n",
              Words.count(failed, "trial"),
              SparkLog.file().map(log -> " Spark's log: " + log).orElse(""));
    }
    if (outcome.stoppedEarly()) {
      call.err().println(TextTable.printable(outcome.howToGoOn("run the same command again")));
      return ExitCode.STOPPED_EARLY;
    }
    return failed > 0 ? ExitCode.FAILED : ExitCode.DONE;
  }
}
