package org.ensgd.cli;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Words;
import org.ensgd.run.SweepRun;
import org.ensgd.store.FolderMerge;
import org.ensgd.store.ResultFolder;

/** Joins result folders. It changes only the one that it writes to. */
final class MergeCommand extends Command {
  private static final Option OUT =
      Flags.valued("out", "DIR", "the folder to add to; it may be new");

  MergeCommand() {
    super(
        "merge",
        List.of("DIR..."),
        "copy the trials, models and sweeps of several result folders into one",
        List.of(OUT));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    Location out =
        call.location(
            call.value(OUT)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "name the folder to write with --out\n" + Help.usage(this))));
    List<ResultFolder> sources =
        call.arguments().stream()
            .map(name -> ResultFolder.open(call.location(name), call.hadoop()))
            .toList();
    Set<String> kinds = new HashSet<>();
    for (ResultFolder folder :
        Stream.concat(sources.stream(), ResultFolder.find(out, call.hadoop()).stream()).toList()) {
      folder.resultsById().values().forEach(result -> kinds.add(result.settings().objective()));
      folder
          .damagedRecords()
          .forEach(
              (file, why) ->
                  call.warn(folder + "/" + file + " is damaged (" + why + "), and is left out"));
    }
    if (kinds.size() > 1) {
      throw new BadInputException(
          out + " would mix networks with an objective of your own; merge each kind by itself");
    }
    ResultFolder target = ResultFolder.create(out, call.hadoop());
    int gained = 0;
    for (ResultFolder source : sources) {
      call.doing("Copying " + source);
      gained += FolderMerge.copy(source, target);
    }
    call.doing("Writing the tables");
    int total = target.writeResultTables().size();
    SweepRun.report(target, call::warn);
    call.out().printf("Copied %s; %s now has %s.%n", Words.count(gained, "trial"), target, total);
    return ExitCode.DONE;
  }
}
