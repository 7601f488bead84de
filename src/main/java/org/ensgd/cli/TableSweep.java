package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.cli.Option;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Masking;
import org.ensgd.common.Suggestions;
import org.ensgd.data.schema.Classes;
import org.ensgd.objective.network.Setting;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepDefinition;
import org.ensgd.sweep.definition.SweepReader;

/** The sweep that {@code run TABLE --label COLUMN} stands for, and its file. */
record TableSweep(String text, PreparedSweep prepared) {
  static final Option LABEL =
      Flags.valued(
          "label", "COLUMN", "takes a table in place of a sweep, and predicts this column");
  static final Option TASK =
      Flags.valued(
          "task", "TASK", "with --label: classification or regression (default: by the label)");

  static final Option IGNORE =
      Flags.valued("ignore", "COLUMNS", "with --label: columns to leave out, such as id,name");

  private static final String FILE = "sweep.yaml";

  /** Refuses a table, or a flag for one, that comes without {@code --label}. */
  static void refuseWithoutLabel(Invocation call) {
    if (call.has(TASK)
        || call.has(IGNORE)
        || call.argument(0).matches("(?is).*\\.(csv|tsv|parquet|jsonl|xlsx)(\\.\\w{2,3})?")) {
      throw new BadInputException(
          "to train on a table, name the column to predict, as in 'ensgd run %s --label default'"
              .formatted(call.argument(0)));
    }
  }

  /** Reads the table, and checks the trials. */
  static TableSweep of(Invocation call, Sweeps sweeps) {
    if (call.arguments().size() > 1 || call.argument(0).matches("(?is).*\\.ya?ml")) {
      throw new BadInputException(
          "--label takes one table, as in 'ensgd run loans.csv --label default'; a sweep file names its label under dataset");
    }
    try {
      return of(call, sweeps, call.value(TASK));
    } catch (BadInputException wrong) {
      if (ExceptionUtils.indexOfType(wrong, Classes.Continuous.class) < 0) {
        throw wrong;
      }
      call.err().println("The label holds many different numbers, so it is predicted as a number.");
      return of(call, sweeps, Optional.of("regression"));
    }
  }

  private static TableSweep of(Invocation call, Sweeps sweeps, Optional<String> task) {
    Location table = call.location(call.argument(0));
    if (!Uncheck.get(table::exists)) {
      throw new BadInputException(table + ": there is no such file or folder. Check the path.");
    }
    Map<String, String> grid = new LinkedHashMap<>();
    grid.put("method", "[none, ensgd]");
    grid.put("seed", "[0, 1, 2]");
    for (String flag : call.values(Flags.SET)) {
      String[] parts = flag.split("=", 2);
      String key = parts[0].strip();
      if (parts.length < 2 || Setting.withKey(key).isEmpty() || flag.contains("\n")) {
        throw new BadInputException(
            "--set %s: with --label, write a setting and its value, such as --set members=3; %s"
                .formatted(Masking.word(flag), Suggestions.hint(key, Setting.keys())));
      }
      grid.put(key, parts[1]);
    }
    StringBuilder text =
        new StringBuilder(
            "# Edit this sweep, and give it to 'ensgd run'. Trials that have run are kept.\n");
    text.append("name: ").append(quoted(table.name().replaceFirst("(?s)(?<=.)\\..*", "")));
    text.append("\nbase:\n  dataset:\n    train: ").append(quoted(table.toString()));
    text.append("\n    label: ").append(quoted(call.value(LABEL).orElseThrow()));
    task.ifPresent(stated -> text.append("\n    task: ").append(quoted(stated)));
    text.append("\n    ignore: ")
        .append(call.names(IGNORE).stream().map(TableSweep::quoted).toList());
    text.append("\ngrid:\n");
    grid.forEach(
        (key, value) -> text.append("  ").append(key).append(": ").append(value).append('\n'));
    // The flags are also applied, so that a mistake in one is blamed on the flag.
    SweepDefinition sweep =
        SweepReader.parse(
            text.toString(),
            "the sweep for " + table.name(),
            table.parent(),
            call.values(Flags.SET));
    return new TableSweep(text.toString(), sweeps.prepare(sweep));
  }

  /** A JSON string is also one of YAML. */
  private static String quoted(String text) {
    return TextNode.valueOf(text).toString();
  }

  /**
   * Writes the file, under a new name if the folder has another sweep of that name, and returns it.
   */
  Location write(Location folder) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    for (int copy = 1; ; copy++) {
      Location file = folder.child(copy == 1 ? FILE : "sweep-" + copy + ".yaml");
      if (!file.exists()) {
        file.write(out -> out.write(bytes));
        return file;
      } else if (!file.isFolder()) {
        try (InputStream there = file.open(0)) {
          if (Arrays.equals(bytes, there.readNBytes(bytes.length + 1))) {
            return file;
          }
        }
      }
    }
  }
}
