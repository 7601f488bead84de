package org.ensgd.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Words;
import org.ensgd.data.PreparedData;
import org.ensgd.export.StoredModel;
import org.ensgd.objective.network.Refit;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.run.Pacer;
import org.ensgd.run.RunOptions;
import org.ensgd.store.Chosen;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult;

/** Trains a trial's configuration on all rows, in this JVM. */
final class RefitCommand extends Command {
  RefitCommand() {
    super(
        "refit",
        List.of("DIR", "TRIAL_ID"),
        "train a trial's configuration on all rows, test rows too; 'refit' then names the model",
        List.of(Flags.DATA_DIR, Flags.MAX_TIME, Flags.CHECKPOINT_EVERY));
  }

  @Override
  ExitCode run(Invocation call) throws IOException {
    Duration every =
        call.duration(Flags.CHECKPOINT_EVERY).orElse(RunOptions.DEFAULT_CHECKPOINT_EVERY);
    ResultFolder folder = call.folder();
    TrialResult source = Chosen.trial(folder, call.argument(1));
    TrialSettings settings = TrialSettings.of(source.trial());
    if (source.best().isEmpty()) {
      throw new BadInputException(
          "%s has no best epoch to train to; name a trial that is done, such as best"
              .formatted(source.id()));
    }
    // The stored model knows each member's best epoch, and the threshold.
    Map<String, float[]> model = Map.of();
    if (settings.members() > 1 || settings.tunesThreshold()) {
      StoredModel.read(folder, source);
      model = folder.models().read(source.id()).orElseThrow().arrays();
    }
    call.doing("Reading the data");
    PreparedData data = call.dataLoader().loadWhole(settings.data());
    try (Refit refit = new Refit(source, model, data)) {
      String id = refit.trial().id();
      // One that is stored but not the newest is trained again, and so becomes it.
      boolean isNewest =
          folder.refits().all().stream().limit(1).anyMatch(one -> one.id().equals(id));
      if (!isNewest || folder.models().read(id).isEmpty()) {
        if (!train(refit, folder, every, call)) {
          call.err().println("Stopped; run the same command again to go on.");
          return ExitCode.STOPPED_EARLY;
        }
        folder.models().savePreprocessing(refit.payload());
        folder.models().save(id, refit.model());
        folder.refits().save(refit.result(), source.id());
      }
      call.out()
          .print(
              new TextTable()
                  .row("refit", id)
                  .row("of trial", source.id() + " " + settings.label())
                  .row(
                      "trained on",
                      Words.count(data.train().count(), "row")
                          + " for "
                          + (settings.members() > 1 ? "up to " : "")
                          + Words.count(refit.epochs(), "epoch"))
                  .row("scores", "none, as no row is held out"));
      call.err().printf("To use it: ensgd export %s refit model.onnx%n", folder);
      return ExitCode.DONE;
    }
  }

  /** Returns false if it was stopped. */
  private static boolean train(Refit refit, ResultFolder folder, Duration every, Invocation call)
      throws IOException {
    String id = refit.trial().id();
    folder.checkpoints().newest(id, Long.MAX_VALUE, call::warn).ifPresent(refit::restore);
    BooleanSupplier stop = call.stopRequested();
    Pacer checkpoints = Pacer.ofCheckpoints(every);
    Pacer.Chore<IOException> save = () -> folder.checkpoints().save(id, refit.checkpoint());
    for (int shown = -1; refit.epochsDone() < refit.epochs(); refit.advance()) {
      if (refit.epochsDone() > shown) {
        shown = refit.epochsDone();
        call.doing("Training epoch %s of %s".formatted(shown + 1, refit.epochs()));
      }
      if (stop.getAsBoolean()) {
        save.run();
        return false;
      }
      checkpoints.runIfDue(save);
    }
    return true;
  }
}
