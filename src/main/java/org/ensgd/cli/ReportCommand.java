package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Option;
import org.ensgd.paper.Reproduction;
import org.ensgd.report.Report;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Rebuilds what a result folder holds for readers. */
final class ReportCommand implements Command {
  @Override
  public String name() {
    return "report";
  }

  @Override
  public List<String> arguments() {
    return List.of("DIR");
  }

  @Override
  public String summary() {
    return "rebuild the tables, the plots and report.html from stored results";
  }

  @Override
  public List<Option> flags() {
    return List.of();
  }

  @Override
  public ExitCode run(Invocation call) throws IOException {
    ResultFolder folder = call.folder();
    folder.requireRoom();
    call.doing("Writing the tables");
    List<TrialResult> results = folder.writeResultTables();
    folder
        .damagedRecords()
        .forEach(
            (file, damage) ->
                call.warn(file + " is damaged (" + damage + "); its trial counts as missing"));
    call.doing("Drawing the report");
    call.out()
        .print(
            Report.write(folder).orElse(null) instanceof Reproduction paper
                ? PaperText.of(paper)
                : SummaryText.of(results));
    call.err().println("Report: " + folder + "/" + Report.FILE);
    return ExitCode.DONE;
  }
}
