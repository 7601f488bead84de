package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.Words;
import org.ensgd.export.ExportedModel;
import org.ensgd.export.StoredModel;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;

/** The model that a command's arguments name: an exported file, or a result folder and a trial. */
final class ChosenModel {
  private ChosenModel() {}

  static void addThreshold(TextTable table, StoredModel model) {
    List<String> classes = model.preprocessing().classNames();
    model
        .decision()
        .threshold()
        .ifPresent(
            above ->
                table.row(
                    "threshold",
                    "'%s' above a probability of %s"
                        .formatted(classes.get(1), Words.decimals(above, 4))));
  }

  static StoredModel read(Invocation call, List<String> words) throws IOException {
    Location location = call.location(words.get(0));
    boolean namesTrial = words.size() > 1;
    if (!location.exists()) {
      throw new BadInputException(
          location + " does not exist; name an exported model, or a result folder and a trial");
    }
    if (!location.isFolder()) {
      if (namesTrial) {
        throw new BadInputException(
            "%s is a file, so it takes no TRIAL_ID; remove '%s', or to evaluate other data, use --dataset %2$s"
                .formatted(location, words.get(1)));
      }
      return ExportedModel.read(location);
    }
    ResultFolder folder = ResultFolder.open(location, call.hadoop());
    if (!namesTrial) {
      throw new BadInputException(
          "TRIAL_ID is missing; 'ensgd status %s --all' lists the ids".formatted(location));
    }
    return StoredModel.read(folder, Chosen.trial(folder, words.get(1)));
  }
}
