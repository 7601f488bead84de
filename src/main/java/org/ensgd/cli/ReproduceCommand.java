package org.ensgd.cli;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.lang3.ThreadUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Location;
import org.ensgd.paper.Budget;
import org.ensgd.run.Heartbeat;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.RunNote;

/** Runs the paper's experiments, by hand or for a scheduler. */
final class ReproduceCommand extends Command {
  static final Option TABLES = Flags.valued("tables", "LIST", "which tables (default: 1,2,3)");
  static final Option SWEEPS =
      Flags.valued("sweeps", "DIR", "an edited copy of conf/paper to use instead");
  static final Option BASELINE =
      Flags.valued("baseline", "DIR", "exits with 4 if a cell has moved from this result folder's");
  private static final Option BUDGET =
      Flags.valued("budget", "NAME", "full (the default), reduced or smoke");
  private static final Option PLAN =
      Flags.toggle("plan", "only estimates the work, as 'plan' does");
  private static final Option FRESH =
      Flags.toggle(
          "fresh", "trains in a new dated folder in --out, or goes on in an unfinished one");
  private static final Option UNATTENDED =
      Flags.toggle("unattended", "skips if another run is active, and prints a JSON status");
  private static final Option MAX_TIME_OK =
      Flags.toggle("max-time-ok", "exits with 0 instead of 3 if only --max-time stopped the run");
  private static final int LOOKS = 10;
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

  ReproduceCommand() {
    super(
        "reproduce",
        List.of(),
        "run the paper's experiments and set the tables beside the published figures",
        Stream.concat(
                Stream.of(BUDGET, TABLES, PLAN, SWEEPS, BASELINE, FRESH, UNATTENDED, MAX_TIME_OK),
                Flags.OF_RUN.stream())
            .toList());
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    Budget budget = call.value(BUDGET).map(Budget::named).orElse(Budget.FULL);
    Sweeps sweeps = new Sweeps(call);
    Location out = sweeps.out(budget == Budget.SMOKE ? "paper-smoke" : "paper");
    if (call.has(PLAN)) {
      PaperRun run = new PaperRun(call, sweeps, budget);
      call.out().println("Budget: " + budget.key());
      sweeps.plan(resultsIn(out, call), run.sweeps());
      return ExitCode.DONE;
    }
    RunStatus status = new RunStatus(budget);
    if (call.has(UNATTENDED)) {
      return unattended(call, sweeps, out, status);
    }
    PaperRun run = new PaperRun(call, sweeps, budget);
    ExitCode exit = train(run, call, out, status);
    call.out().print(run.text());
    return exit;
  }

  private static ExitCode unattended(Invocation call, Sweeps sweeps, Location out, RunStatus status)
      throws IOException {
    ResultFolder root = ResultFolder.create(out, call.hadoop());
    // Announcing the run before its data loads keeps a start in those seconds from doubling it.
    try (Heartbeat heartbeat = Heartbeat.start(root, "reproduce")) {
      Optional<RunNote> active = otherRun(root, heartbeat.runId());
      if (active.isPresent()) {
        RunNote other = active.get();
        status.skipped(
            "'%s' has run on %s since %s".formatted(other.name(), other.host(), other.started()));
        return ExitCode.DONE;
      }
      status.keepIn(root);
      return train(new PaperRun(call, sweeps, status.budget()), call, out, status);
    } catch (IOException | RuntimeException failure) {
      boolean badInput = failure instanceof BadInputException;
      status.aborted(
          badInput ? ExitCode.BAD_INPUT : ExitCode.FAILED,
          badInput ? String.valueOf(failure.getMessage()) : Causes.describe(failure));
      throw failure;
    } finally {
      call.out().println(status.json());
    }
  }

  private static ExitCode train(PaperRun run, Invocation call, Location out, RunStatus status)
      throws IOException {
    ExitCode exit = run.into(resultsIn(out, call), status);
    if (exit == ExitCode.STOPPED_EARLY
        && call.has(MAX_TIME_OK)
        && call.isOutOfTime()
        && status.isUntroubled()) {
      status.outOfTimeAsExpected();
      return ExitCode.DONE;
    }
    return exit;
  }

  /**
   * Returns a run to give way to. Of two that start together at least one sees the other: the later
   * gives way at once, and the earlier only if the later stays because it looked too soon.
   */
  private static Optional<RunNote> otherRun(ResultFolder root, String ownId) throws IOException {
    for (int look = 1; ; look++) {
      List<RunNote> runs =
          root.activity().activeRuns().stream()
              .sorted(Comparator.comparing(RunNote::started).thenComparing(RunNote::id))
              .toList();
      Optional<RunNote> other = runs.stream().filter(run -> !run.id().equals(ownId)).findFirst();
      if (other.isEmpty() || other.get().equals(runs.get(0)) || look == LOOKS) {
        return other;
      }
      ThreadUtils.sleepQuietly(BETWEEN_LOOKS);
    }
  }

  private static Location resultsIn(Location out, Invocation call) throws IOException {
    return call.has(FRESH) ? DatedFolders.next(out, Instant.now()) : out;
  }
}
