package org.ensgd.cli;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.cli.Option;
import org.ensgd.data.DataLoader;
import org.ensgd.data.DataRequest;
import org.ensgd.data.Inspection;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepReader;

/** Shows a sweep's data as it is read. */
final class DataInspectCommand extends Command {
  private static final Option JSON =
      Flags.toggle("json", "print one JSON object for each data set");

  DataInspectCommand() {
    super(
        "data inspect",
        List.of("SWEEP"),
        "show the columns, counts and first rows of a sweep's data, as read",
        List.of(JSON, Flags.DATA_DIR, Flags.SET));
  }

  @Override
  ExitCode run(Invocation call) {
    SweepDefinition sweep =
        SweepReader.read(call.location(call.argument(0)), call.values(Flags.SET));
    DataLoader loader = call.dataLoader();
    sweep.checkData(loader::checkFiles);
    Set<List<Object>> shown = new HashSet<>();
    String separator = "";
    for (DataRequest request : sweep.data()) {
      // The folds and seeded splits of a data set differ only in which rows are held out.
      if (shown.add(
          List.of(
              request.source(),
              request.validationFraction(),
              request.maxExamples(),
              request.folds()))) {
        Inspection inspection = loader.inspect(request);
        call.out().print(call.has(JSON) ? inspection.json() + "\n" : separator + inspection.text());
        separator = "\n";
      }
    }
    return ExitCode.DONE;
  }
}
