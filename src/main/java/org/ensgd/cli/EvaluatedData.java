package org.ensgd.cli;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.Option;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Suggestions;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.Part;
import org.ensgd.sweep.definition.SweepReader;

/** The rows that {@code evaluate} is asked to score. */
record EvaluatedData(DataRequest request, Part part) {
  static final Option DATASET =
      Flags.valued(
          "dataset",
          "DATA",
          "a name, a sweep file, or a path in the trial's format (default: the trial's data)");
  static final Option PART =
      Flags.valued(
          "part", "PART", "test, validation, train or all (default: test; all for a path)");

  /** Reads the flags; {@code trained} is the data of the model's trial. */
  static EvaluatedData of(Invocation call, DataRequest trained) throws IOException {
    EvaluatedData chosen =
        call.has(DATASET)
            ? named(call.value(DATASET).orElseThrow(), call, trained)
            : new EvaluatedData(trained, Part.TEST);
    return new EvaluatedData(
        chosen.request, call.value(PART).map(EvaluatedData::readPart).orElse(chosen.part));
  }

  String name() {
    return request.source().name();
  }

  String partName() {
    return key(part);
  }

  private static EvaluatedData named(String text, Invocation call, DataRequest trained)
      throws IOException {
    Location path = call.location(text);
    if (text.matches("(?i).*\\.ya?ml")) {
      List<DataRequest> data = SweepReader.read(path, List.of()).data();
      if (data.size() > 1) {
        throw new BadInputException(
            "%s has %s data sets or splits; give --dataset a sweep file with one"
                .formatted(text, data.size()));
      }
      return new EvaluatedData(data.get(0), Part.TEST);
    }
    try {
      return new EvaluatedData(
          new DataRequest(DataSource.named(text), trained.validationFraction()), Part.TEST);
    } catch (BadInputException notAName) {
      if (!path.exists()) {
        throw new BadInputException(
            "--dataset %s is neither the name of a data set nor a path that exists".formatted(text),
            notAName);
      }
      return inFormatOf(trained, path);
    }
  }

  private static EvaluatedData inFormatOf(DataRequest trained, Location path) {
    DataSource own = trained.source();
    if (own.format().isNamed()) {
      throw new BadInputException(
          ("the model was trained on %s, so the format of %s is not known;"
                  + " describe it as the dataset of a sweep file, and give --dataset that file")
              .formatted(own.name(), path));
    }
    DataSource other = own.withOnly(path.toString());
    // The parts of the trial's only file are those that the trial had.
    return new EvaluatedData(
        other.equals(own) ? trained : new DataRequest(other, trained.validationFraction()),
        Part.ALL);
  }

  private static Part readPart(String text) {
    for (Part part : Part.values()) {
      if (key(part).equalsIgnoreCase(text.strip())) {
        return part;
      }
    }
    List<String> keys = Arrays.stream(Part.values()).map(EvaluatedData::key).toList();
    throw new BadInputException("--part cannot be '" + text + "'; " + Suggestions.hint(text, keys));
  }

  private static String key(Part part) {
    return part.name().toLowerCase(Locale.ROOT);
  }
}
