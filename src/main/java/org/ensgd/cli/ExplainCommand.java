package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;
import org.ensgd.data.PreparedData;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.export.PermutationImportance;
import org.ensgd.export.StoredModel;
import org.ensgd.report.Report;
import org.ensgd.run.SweepRun;
import org.ensgd.score.Metrics;
import org.ensgd.store.Chosen;
import org.ensgd.store.Explanation;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Metric;

/** Says which columns a trial's model relies on. */
final class ExplainCommand extends Command {
  ExplainCommand() {
    super(
        "explain",
        List.of("DIR", "TRIAL_ID"),
        "say how much worse a model scores on its test rows when each column is shuffled",
        List.of(Flags.DATA_DIR));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    ResultFolder folder = call.folder();
    folder.requireRoom();
    StoredModel model = StoredModel.read(folder, Chosen.trial(folder, call.argument(1)));
    if (model.isRefit()) {
      throw new BadInputException(
          "a refit has seen every row, so none can test it; explain the trial that it came from, such as best");
    } else if (!(model.preprocessing().transform() instanceof TableEncoding)) {
      throw new BadInputException(
          "explain needs a model of a table's columns, and this one takes "
              + model.preprocessing().describe());
    }
    call.doing("Shuffling the columns");
    PreparedData data =
        model
            .trainingData(call.dataLoader())
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the data set %s is gone, or is not the one that trial %s ran on; restore its files"
                            .formatted(model.settings().dataset(), model.result().id())));
    Explanation explanation = PermutationImportance.of(model, data.test());
    explanation.store(folder);
    Metric metric = Metrics.named(explanation.metric());
    TextTable table = new TextTable().row("column", "increase", "ci95");
    for (Explanation.Column column : explanation.columns()) {
      table.row(
          column.name(), explanation.spell(column.increase()), explanation.spell(column.ci95()));
    }
    call.out()
        .printf(
            "How much the %s on %s rises when a column is shuffled:%n%s",
            metric.words(), Words.count(explanation.rows(), "test row"), table);
    call.err().println("Table: " + folder + "/importance");
    if (SweepRun.report(folder, call::warn)) {
      call.err().println("Plots: " + folder + "/" + Report.FILE);
    }
    return ExitCode.DONE;
  }
}
