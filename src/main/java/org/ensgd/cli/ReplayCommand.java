package org.ensgd.cli;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.commons.cli.Option;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;
import org.ensgd.data.DataLoader;
import org.ensgd.data.PreparedData;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.objective.network.NetworkTrial;
import org.ensgd.objective.network.Refit;
import org.ensgd.objective.network.Training;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/** Trains a stored trial again in this JVM, and compares the bits. */
final class ReplayCommand extends Command {
  private static final Option KEEP_MODEL =
      Flags.toggle("keep-model", "store the trial's model if the bits match");

  ReplayCommand() {
    super(
        "replay",
        List.of("DIR", "TRIAL_ID"),
        "train a stored trial again without Spark, and say whether the bits match",
        List.of(Flags.DATA_DIR, KEEP_MODEL));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    ResultFolder folder = call.folder();
    TrialResult stored = Chosen.trial(folder, call.argument(1));
    TrialSettings settings = TrialSettings.of(stored.trial());
    if (Refit.isRefit(stored)) {
      throw new BadInputException(stored.id() + " is a refit; replay the trial that it came from");
    }
    // A later release may infer another schema than the one that the trial was trained with.
    DataLoader loader = call.dataLoader();
    PreparedData data =
        folder
            .models()
            .preprocessing(stored.trial().dataHash())
            .map(
                json ->
                    loader.reload(
                        settings.data(), Preprocessing.fromJson(json, "the preprocessing")))
            .orElseGet(() -> loader.load(settings.data()));
    requireSameTrial(stored.trial(), NetworkTrial.identify(settings, data));
    call.err().println(TextTable.printable("Replaying " + stored.trial().label()));
    try (Training training = Training.start(stored.trial(), data, 1)) {
      train(training, stored, call);
      TrialResult replayed = training.result();
      call.out().print(comparison(stored, replayed));
      if (stored.status() == Status.FAILED) {
        call.out().println("The trial had failed, and ran here; run its sweep again to store it.");
        return ExitCode.DONE;
      }
      if (!match(stored, replayed)) {
        call.out().println("The bits differ.");
        return ExitCode.DRIFTED;
      }
      call.out().println("The bits match.");
      if (call.has(KEEP_MODEL) && replayed.status() == Status.DONE) {
        folder.models().savePreprocessing(NetworkTrial.of(settings, data).payload());
        folder.models().save(stored.id(), training.model().orElseThrow());
      }
      return ExitCode.DONE;
    }
  }

  private static void requireSameTrial(Trial stored, Trial now) {
    if (!now.dataHash().equals(stored.dataHash())) {
      throw new BadInputException(
          "the data set %s is not the one that trial %s ran on; restore its files, or check --data-dir"
              .formatted(stored.settings().dataset(), stored.id()));
    }
    if (now.numericsVersion() != stored.numericsVersion()) {
      throw new BadInputException(
          "trial %s has numerics version %s and this release has %s; use the release in its 'version' column"
              .formatted(stored.id(), stored.numericsVersion(), now.numericsVersion()));
    }
  }

  private static void train(Training training, TrialResult stored, Invocation call) {
    Metric monitor = stored.settings().monitor();
    int shown = 0;
    int last = stored.status() == Status.PRUNED ? stored.epochs().size() : Integer.MAX_VALUE;
    while (!training.finished() && shown < last) {
      training.advance();
      if (training.epochsDone() >= shown + 1 && training.epochs().size() > shown) {
        Epoch epoch = training.epochs().get(shown);
        boolean differs =
            shown < stored.epochs().size() && !epoch.reproduces(stored.epochs().get(shown));
        call.err()
            .printf(
                "epoch %s: loss %s, validation %s %s%s%n",
                epoch.number(),
                Words.decimals(epoch.trainLoss(), 4),
                monitor.words(),
                monitor.format(epoch.validation().require(monitor)),
                differs ? " (differs from the stored epoch)" : "");
        shown++;
      }
    }
  }

  private static boolean match(TrialResult stored, TrialResult replayed) {
    boolean same =
        stored.status() == replayed.status()
            && Objects.equals(stored.weightsSha256(), replayed.weightsSha256())
            && Objects.equals(stored.finalWeightsSha256(), replayed.finalWeightsSha256())
            && stored.epochs().size() == replayed.epochs().size();
    for (int index = 0; same && index < stored.epochs().size(); index++) {
      same = replayed.epochs().get(index).reproduces(stored.epochs().get(index));
    }
    return same;
  }

  private static TextTable comparison(TrialResult stored, TrialResult replayed) {
    return new TextTable()
        .row("", "status", "kernel", "jdk", "weights_sha256")
        .row(row("stored", stored))
        .row(row("replayed", replayed));
  }

  private static List<String> row(String name, TrialResult result) {
    return List.of(
        name,
        result.status().key(),
        result.provenance().kernel(),
        result.provenance().jdk(),
        Objects.requireNonNullElse(result.weightsSha256(), "-"));
  }
}
