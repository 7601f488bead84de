package org.ensgd.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Words;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.paper.Budget;
import org.ensgd.paper.Drift;
import org.ensgd.paper.PaperTable;
import org.ensgd.paper.Protocol;
import org.ensgd.paper.Reproduction;
import org.ensgd.paper.TablePlan;
import org.ensgd.report.Report;
import org.ensgd.run.SweepOutcome;
import org.ensgd.store.ResultFolder;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepFolder;

/** The paper's sweeps, from their files to the report and the comparison with a baseline. */
final class PaperRun {
  private record Baseline(ResultFolder folder, Reproduction tables) {}

  private final Invocation call;
  private final Sweeps runner;
  private final Map<PaperTable, SweepDefinition> definitions = new EnumMap<>(PaperTable.class);
  private final List<PreparedSweep> sweeps = new ArrayList<>();
  private final List<TablePlan> plans = new ArrayList<>();
  private final Optional<Baseline> baseline;
  private String text = "";

  /** Reads and checks all the input, the quickest first, and writes nothing. */
  PaperRun(Invocation call, Sweeps runner, Budget budget) throws IOException {
    this.call = call;
    this.runner = runner;
    Protocol protocol = new Protocol(sweepFolder(call), budget, call.values(Flags.SET));
    Arrays.stream(call.value(ReproduceCommand.TABLES).orElse("1,2,3").split(",", -1))
        .map(PaperTable::numbered)
        .forEach(table -> definitions.put(table, protocol.sweep(table)));
    this.baseline = readBaseline(call);
    definitions.values().forEach(sweep -> sweep.checkData(call.dataLoader()::checkFiles));
    Map<String, TrialSettings> planned = new HashMap<>();
    definitions.forEach(
        (table, sweep) -> {
          PreparedSweep prepared = runner.prepare(sweep);
          sweeps.add(prepared);
          prepared.definition().first().forEach(trial -> planned.put(prepared.idOf(trial), trial));
          plans.add(protocol.plan(table, sweep.name(), prepared.definition(), prepared::idOf));
        });
    baseline.ifPresent(
        it -> it.tables().checkAsBaseline(it.folder().toString(), budget, plans, planned));
  }

  List<PreparedSweep> sweeps() {
    return sweeps;
  }

  /** Returns the tables and verdicts that {@link #into} arrived at. */
  String text() {
    return text;
  }

  /** Trains what the folder lacks and reports on it, also when it stops early. */
  ExitCode into(Location out, RunStatus status) throws IOException {
    ResultFolder folder = ResultFolder.create(out, call.hadoop());
    if (baseline.isPresent()
        && baseline.get().folder().uri().normalize().equals(folder.uri().normalize())) {
      throw new BadInputException(
          out
              + " is both --out and --baseline, so nothing could move; use another --out, or --fresh");
    }
    status.training(folder);
    for (TablePlan plan : plans) {
      plan.store(folder);
    }
    SweepOutcome outcome = runner.run(folder, sweeps);
    status.trained(outcome);
    ExitCode exit = runner.conclude(folder, outcome);
    call.doing("Drawing the report");
    Reproduction paper = (Reproduction) Report.write(folder).orElseThrow();
    call.err().println("Report: " + folder + "/" + Report.FILE);

    text = PaperText.of(paper);
    if (baseline.isPresent() && exit != ExitCode.STOPPED_EARLY) {
      List<Drift> moved = compare(paper, baseline.get(), folder);
      status.compared(baseline.get().folder(), moved);
      exit = exit == ExitCode.DONE && !moved.isEmpty() ? ExitCode.DRIFTED : exit;
    }
    status.ended(exit);
    return exit;
  }

  private List<Drift> compare(Reproduction paper, Baseline earlier, ResultFolder folder)
      throws IOException {
    List<Drift> drifts = paper.driftFrom(earlier.tables(), definitions.keySet(), folder);
    List<Drift> moved = drifts.stream().filter(Drift::moved).toList();
    List<Drift> untested =
        drifts.stream().filter(one -> !one.moved() && one.pHolm() == null).toList();
    untested.forEach(one -> call.warn("not compared: " + PaperText.ascii(one.describe())));
    StringBuilder verdict =
        new StringBuilder(
            "%s of %s moved beyond seed noise from %s%s\n"
                .formatted(
                    moved.size(),
                    Words.count(drifts.size() - untested.size(), "cell"),
                    earlier.folder(),
                    moved.isEmpty() ? "." : ":"));
    moved.forEach(one -> verdict.append("  ").append(PaperText.ascii(one.describe())).append('\n'));
    call.err().print(verdict);
    return moved;
  }

  private static Optional<Baseline> readBaseline(Invocation call) throws IOException {
    Optional<Location> location = call.value(ReproduceCommand.BASELINE).map(call::location);
    if (location.isEmpty()) {
      return Optional.empty();
    }
    ResultFolder folder = ResultFolder.open(location.get(), call.hadoop());
    Reproduction tables =
        Reproduction.in(folder, folder.resultsById())
            .orElseThrow(
                () ->
                    new BadInputException(
                        folder
                            + " cannot be the baseline: it has no tables; name a folder that 'reproduce' trained in"));
    return Optional.of(new Baseline(folder, tables));
  }

  /** Prefers the launcher's conf/paper, so that edits to a release take effect. */
  private static SweepFolder sweepFolder(Invocation call) {
    Optional<String> installed =
        Optional.ofNullable(System.getProperty("ensgd.home"))
            .map(home -> Path.of(home, "conf", "paper"))
            .filter(Files::isDirectory)
            .map(Path::toString);
    return call.value(ReproduceCommand.SWEEPS)
        .or(() -> installed)
        .map(folder -> SweepFolder.of(call.location(folder)))
        .orElseGet(() -> Protocol.bundled(call.location(".")));
  }
}
