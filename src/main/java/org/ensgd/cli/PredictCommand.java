package org.ensgd.cli;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.cli.Option;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.data.source.Columns;
import org.ensgd.export.NoisyDraws;
import org.ensgd.export.PredictionFile;
import org.ensgd.export.PredictionRun;
import org.ensgd.export.Predictor;
import org.ensgd.export.StoredModel;

/** Answers unlabelled rows with an exported model, or a stored trial's. */
final class PredictCommand extends Command {
  private static final int MOST_DRAWS = 10_000;
  private static final Option OUT =
      Flags.valued("out", "FILE", "a .csv or .parquet file (default: predictions.csv)");
  private static final Option KEEP =
      Flags.valued("keep", "COLUMNS", "input columns to carry along, such as id,name");
  private static final Option SAMPLES =
      Flags.valued("samples", "N", "also gives each answer's deviation over N noisy draws");
  private static final Option TEXT =
      Flags.valued("text", "COLUMNS", "the columns of text (default: those of the training data)");
  private static final Option SHEET =
      Flags.valued(
          "sheet", "NAME", "a workbook's sheet (default: the one with the model's columns)");

  /** Each is named after the key of a dataset that it stands for. */
  private static final List<Option> FORMS =
      List.of(
          SHEET,
          Flags.valued(
              "encoding",
              "NAME",
              "the input's character set, such as windows-1250 (default: detected)"),
          Flags.valued(
              "separator",
              "MARK",
              "between a CSV file's cells, such as ';' or tab (default: detected)"),
          Flags.valued(
              "decimal",
              "MARK",
              "the input's decimal mark, '.' or ',' (default: that of the training data)"),
          Flags.valued(
              "dates", "ORDER", "day_first or month_first (default: that of the training data)"));

  PredictCommand() {
    super(
        "predict",
        List.of("FILE|DIR", "[TRIAL_ID]", "INPUT"),
        "write a model's predictions for new rows, texts or images",
        Stream.of(List.of(OUT, KEEP, SAMPLES, TEXT), FORMS, List.of(Flags.MASTER))
            .flatMap(List::stream)
            .toList());
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    int last = call.arguments().size() - 1;
    if (last == 0 || (last == 1 && call.location(call.argument(0)).isFolder())) {
      throw new BadInputException(
          "INPUT is missing, or after a folder TRIAL_ID\n" + Help.usage(this));
    }
    StoredModel model = ChosenModel.read(call, call.arguments().subList(0, last));
    Location input = call.location(call.argument(last));
    Location out = call.location(call.value(OUT).orElse("predictions.csv"));
    if (!input.exists()) {
      throw new BadInputException(input + ": there is no such file or folder. Check the path.");
    }
    if (out.equals(input) || out.toString().startsWith(input + "/")) {
      throw new BadInputException(
          "--out %s would become part of the input; name a file elsewhere".formatted(out));
    }
    Predictor predictor = new Predictor(model, draws(call, model));
    Map<String, List<String>> stated = new HashMap<>();
    FORMS.stream()
        .filter(call::has)
        .forEach(flag -> stated.put(flag.getLongOpt(), List.of(call.value(flag).orElseThrow())));
    boolean takesText = model.preprocessing().transform().takesText();
    if (call.has(TEXT) && !takesText) {
      throw new BadInputException("the model takes no text, so --text has no meaning; remove it");
    } else if (call.has(TEXT)) {
      stated.put("text", call.names(TEXT));
    }
    List<String> keep = call.names(KEEP);
    // An embedded Spark would add only its start and the copying of rows.
    boolean onSpark = call.has(Flags.MASTER) || SparkStarter.hasCluster();
    call.doing("Predicting");
    try (PredictionFile file = new PredictionFile(out, predictor);
        PredictionRun run =
            new PredictionRun(
                predictor, stated, keep, file, onSpark ? call::spark : null, call::warn)) {
      run.answer(input, call::session);
      call.out()
          .print(
              new TextTable()
                  .row("trial", model.result().id() + " " + model.settings().label())
                  .row("rows", Long.toString(file.rows()))
                  .row("written", out.toString()));
    } catch (Columns.Needed absent) {
      throw takesText && !call.has(TEXT)
          ? new BadInputException(
              absent.getMessage() + " --text names another column of text.", absent)
          : absent;
    }
    return ExitCode.DONE;
  }

  private static int draws(Invocation call, StoredModel model) {
    if (!call.has(SAMPLES)) {
      return 0;
    }
    String typed = call.value(SAMPLES).orElseThrow();
    int draws = NumberUtils.toInt(typed.strip());
    if (draws < 2 || draws > MOST_DRAWS) {
      throw new BadInputException(
          "--samples must be a whole number from 2 to %s, not '%s'".formatted(MOST_DRAWS, typed));
    }
    NoisyDraws.require(model);
    return draws;
  }
}
