package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.cli.Option;
import org.ensgd.common.Words;
import org.ensgd.run.SweepRun;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.Unneeded;

/** Lists, or deletes, what the sweeps of a folder no longer need. */
final class CleanCommand extends Command {
  private static final Option YES = Flags.toggle("yes", "delete it; without this, nothing changes");
  private static final int MOST_NAMED = 20;

  CleanCommand() {
    super(
        "clean",
        List.of("DIR"),
        "list the trials and files that no current sweep needs, and their size",
        List.of(YES));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {

    Unneeded unneeded = new Unneeded(call.folder());
    if (unneeded.sizes().isEmpty()) {
      call.out().println("The sweeps need all that the folder holds.");
      return ExitCode.DONE;
    }
    TextTable trials = new TextTable();
    unneeded.trials().stream()
        .limit(MOST_NAMED)
        .forEach(trial -> trials.row(trial.id(), trial.status().key(), trial.trial().label()));
    int unnamed = unneeded.trials().size() - MOST_NAMED;
    call.out()
        .print(trials + (unnamed > 0 ? "and " + Words.count(unnamed, "more trial") + "\n" : ""));
    Map<String, LongSummaryStatistics> byFolder = new TreeMap<>();
    unneeded
        .sizes()
        .forEach(
            (name, size) ->
                byFolder
                    .computeIfAbsent(
                        name.substring(0, name.indexOf('/') + 1),
                        unused -> new LongSummaryStatistics())
                    .accept(size));
    TextTable files = new TextTable();
    byFolder.forEach(
        (name, sizes) ->
            files.row(name, Words.count(sizes.getCount(), "file"), Words.bytes(sizes.getSum())));
    call.out().print("\n" + files + "\n");
    String all =
        Words.count(unneeded.trials().size(), "trial")
            + " and "
            + Words.bytes(
                byFolder.values().stream().mapToLong(LongSummaryStatistics::getSum).sum());
    if (!call.has(YES)) {
      call.out().println("No current sweep needs these " + all + "; add --yes to delete them.");
      return ExitCode.DONE;
    }
    ResultFolder folder = call.folder();
    folder.requireRoom();
    unneeded.delete();
    folder.writeResultTables();
    SweepRun.report(folder, call::warn);
    call.out().println("Deleted " + all + ".");
    return ExitCode.DONE;
  }
}
