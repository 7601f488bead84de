package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.ensgd.paper.Reproduction;
import org.ensgd.report.Report;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Rebuilds what a result folder holds for readers. */
final class ReportCommand extends Command {
  ReportCommand() {
    super(
        "report",
        List.of("DIR"),
        "rebuild the tables, the plots and report.html from stored results",
        List.of());
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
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
