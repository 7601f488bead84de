package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.ensgd.common.Location;
import org.ensgd.common.Words;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.StoredModel;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Writes a trial's best-validation model as a file that ONNX Runtime or stock DL4J loads. */
final class ExportCommand extends Command {
  ExportCommand() {
    super(
        "export",
        List.of("DIR", "TRIAL_ID", "FILE"),
        "write a network as FILE.onnx or as a DL4J zip; copy an objective's artifacts to a folder",
        List.of());
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    ResultFolder folder = call.folder();
    TrialResult trial = Chosen.trial(folder, call.argument(1));
    Location file = call.location(call.argument(2));
    if (!trial.settings().hasTestRows()) {
      return exportArtifacts(folder, trial, file, call);
    }
    StoredModel model = StoredModel.read(folder, trial);
    ExportedModel.write(model, file, call.dataLoader(), call::warn);
    TextTable table =
        new TextTable()
            .row("trial", model.result().id() + " " + model.result().settings().label())
            .row("input", model.preprocessing().describe());
    if (model.preprocessing().regression()) {
      String units = ExportedModel.isNamedOnnx(file) ? "" : ", standardized";
      table.row("predicts", model.preprocessing().target().name() + units);
    } else {
      table.row("classes", Integer.toString(model.network().classes()));
      ChosenModel.addThreshold(table, model);
    }
    call.out().print(table.row("written", file.toString()));
    return ExitCode.DONE;
  }

  private static ExitCode exportArtifacts(
      ResultFolder folder, TrialResult trial, Location target, Invocation call) throws IOException {
    int files = folder.artifacts().export(trial.id(), target).size();

    call.out()
        .print(
            new TextTable()
                .row("trial", trial.id() + " " + trial.settings().label())
                .row("written", Words.count(files, "file") + " in " + target));
    return ExitCode.DONE;
  }
}
