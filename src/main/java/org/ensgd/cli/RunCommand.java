package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Option;
import org.ensgd.report.Report;
import org.ensgd.run.SweepOutcome;
import org.ensgd.run.SweepRun;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Study;

/** Runs sweep files, which share their trials and the cores. */
final class RunCommand implements Command {
  @Override
  public String name() {
    return "run";
  }

  @Override
  public List<String> arguments() {
    return List.of("SWEEP...");
  }

  @Override
  public String summary() {
    return "train the trials that the result folder lacks, and print the summary";
  }

  @Override
  public List<Option> flags() {
    return Flags.OF_RUN;
  }

  @Override
  public ExitCode run(Invocation call) throws IOException {
    call.exitOnSignal();
    Sweeps sweeps = new Sweeps(call);
    List<Study> studies = sweeps.read();
    ResultFolder folder = ResultFolder.create(sweeps.out(studies.get(0).name()), call.hadoop());
    SweepRun run = sweeps.runAndReport(folder, studies);
    SweepOutcome outcome = run.outcome();
    call.out().print(SummaryText.of(outcome.results()) + SummaryText.ranking(folder));
    ExitCode exit = sweeps.conclude(folder, outcome);
    call.err()
        .println(
            run.reported()
                ? "Plots: " + folder + "/" + Report.FILE
                : "For plots, run 'ensgd report' on that folder.");
    return exit;
  }
}
