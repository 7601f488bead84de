package org.ensgd.cli;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.cli.Option;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.TracedExamples;
import org.ensgd.engine.dl4j.NativeLibraries;
import org.ensgd.engine.dl4j.SparkScoring;
import org.ensgd.export.Predictor;
import org.ensgd.export.ScoreTables;
import org.ensgd.export.StoredModel;
import org.ensgd.export.TrainedRows;
import org.ensgd.score.ClassPredictions;
import org.ensgd.score.ClassScore;
import org.ensgd.score.Metrics;
import org.ensgd.score.Predictions;
import org.ensgd.study.Metric;
import org.ensgd.study.Scores;
import org.jspecify.annotations.Nullable;

/** Scores a stored or exported model on Spark. */
final class EvaluateCommand extends Command {
  private static final int MOST_CLASSES_SHOWN = 20;
  private static final Option OUT =
      Flags.valued("out", "DIR", "where the tables go (default: evaluations/TRIAL_ID-DATA-PART)");
  private static final Option PREDICTIONS =
      Flags.toggle("predictions", "also writes each example's prediction");

  EvaluateCommand() {
    super(
        "evaluate",
        List.of("FILE|DIR", "[TRIAL_ID]"),
        "score an exported model, or a stored trial's, on Spark",
        List.of(
            EvaluatedData.DATASET,
            EvaluatedData.PART,
            PREDICTIONS,
            OUT,
            Flags.DATA_DIR,
            Flags.MASTER));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    StoredModel model = ChosenModel.read(call, call.arguments());
    EvaluatedData chosen = EvaluatedData.of(call, model.settings().data());
    if (model.isRefit() && chosen.request().equals(model.settings().data())) {
      throw new BadInputException(
          "a refit was trained on all of these rows, so they cannot score it; name new ones with --dataset");
    }
    TracedExamples data =
        call.dataLoader().read(chosen.request(), model.preprocessing(), chosen.part());
    data.warnings().forEach(call::warn);

    TrainedRows.warning(model, call.dataLoader(), chosen.request(), chosen.part(), data)
        .ifPresent(call::warn);
    Location out = call.location(call.value(OUT).orElse(defaultOut(model, chosen)));
    ScoreTables tables = new ScoreTables(out, call.hadoop(), model);

    if (SparkStarter.inClusterDeployMode()) {
      // YARN counts a driver that never starts Spark as failed.
      call.spark();
    }
    float[] outputs =
        NativeLibraries.arePresent() && model.lackedByDl4j().isEmpty()
            ? SparkScoring.outputs(
                call.spark(), model.network(), model.parameters(), data.examples())
            : new Predictor(model).outputs(data.examples());
    Predictions predictions =
        Predictions.of(model.preprocessing(), data.examples(), outputs).decided(model.decision());
    tables.writeScores(predictions, chosen.name(), chosen.partName());
    if (call.has(PREDICTIONS)) {
      tables.writePredictions(data, predictions);
    }

    TextTable table =
        new TextTable()
            .row("trial", model.result().id() + " " + model.settings().label())
            .row("data", chosen.name() + ", " + chosen.partName() + " examples");
    addScores(table, predictions);
    ChosenModel.addThreshold(table, model);
    call.out().print(table.row("written", out.toString()));
    if (predictions instanceof ClassPredictions classes) {
      call.out().print("\n" + byClass(classes, model.preprocessing().classNames()));
    }
    return ExitCode.DONE;
  }

  private static void addScores(TextTable table, Predictions predictions) {
    Scores scores = predictions.scores();
    for (String name : scores.names()) {
      Metric metric = Metrics.named(name);
      String text = SummaryText.score(metric, scores.get(metric));
      if (metric.equals(Metrics.ERROR) && predictions instanceof ClassPredictions classes) {
        text += " (%s of %s)".formatted(classes.wrong(), classes.rows());
      }
      table.row(metric.words(), text);
    }
  }

  private static String defaultOut(StoredModel model, EvaluatedData data) {
    String name = model.result().id() + "-" + data.name() + "-" + data.partName();
    return "evaluations/" + name.replaceAll("[^A-Za-z0-9._-]+", "-");
  }

  private static String byClass(ClassPredictions scores, List<String> names) {
    List<ClassScore> shown = scores.classes();
    String heading = "";
    if (shown.size() > MOST_CLASSES_SHOWN) {
      heading = "The %s weakest of %s classes:\n".formatted(MOST_CLASSES_SHOWN, shown.size());
      shown =
          shown.stream()
              .sorted(Comparator.comparing(score -> Objects.requireNonNullElse(score.f1(), 1.0)))
              .limit(MOST_CLASSES_SHOWN)
              .toList();
    }
    TextTable table = new TextTable().row("class", "examples", "precision", "recall", "f1");
    for (ClassScore score : shown) {
      table.row(
          names.get(score.index()),
          Integer.toString(score.rows()),
          figure(score.precision()),
          figure(score.recall()),
          figure(score.f1()));
    }
    return heading + table;
  }

  private static String figure(@Nullable Double value) {
    return value == null ? "-" : String.format(Locale.ROOT, "%.4f", value);
  }
}
