package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.collections4.ListUtils;
import org.ensgd.analysis.Contrast;
import org.ensgd.analysis.Ranking;
import org.ensgd.common.Location;
import org.ensgd.report.Report;
import org.ensgd.run.SweepOutcome;
import org.ensgd.run.SweepRun;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.Study;

/** Runs sweep files, which share their trials and the cores, or the usual sweep of a table. */
final class RunCommand extends Command {
  RunCommand() {
    super(
        "run",
        List.of("SWEEP..."),
        "train the trials that the result folder lacks, and print the summary",
        ListUtils.union(
            Flags.OF_RUN, List.of(TableSweep.LABEL, TableSweep.TASK, TableSweep.IGNORE)));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    call.exitOnSignal();
    Sweeps sweeps = new Sweeps(call);
    TableSweep table = call.has(TableSweep.LABEL) ? TableSweep.of(call, sweeps) : null;
    if (table == null) {
      TableSweep.refuseWithoutLabel(call);
    }
    List<Study> studies = table == null ? sweeps.read() : List.of(table.prepared());
    Location out = sweeps.out(studies.get(0).name());
    ResultFolder folder = ResultFolder.create(out, call.hadoop());
    Location written = table == null ? null : table.write(out);
    SweepRun run = sweeps.runAndReport(folder, studies);
    SweepOutcome outcome = run.outcome();
    call.out().print(SummaryText.of(outcome.results()) + SummaryText.ranking(folder));
    if (written != null) {
      printVerdicts(folder, call);
    }
    ExitCode exit = sweeps.conclude(folder, outcome);
    if (written != null) {
      call.err().println("Sweep: " + written + ", for you to edit and run");
      call.err().printf("Model: ensgd export %s best model.onnx%n", folder);
    }
    call.err()
        .println(
            run.reported()
                ? "Plots: " + folder + "/" + Report.FILE
                : "For plots, run 'ensgd report' on that folder.");
    return exit;
  }

  private static void printVerdicts(ResultFolder folder, Invocation call) throws IOException {
    for (Ranking ranking : Chosen.standings(folder).current()) {
      for (Contrast contrast :
          Contrast.byDefault(ranking, StoredSweep.manifests(folder.sweeps()))) {
        call.out().println(TextTable.printable(contrast.verdict()));
      }
    }
  }
}
