package org.ensgd.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.store.TestFolders;
import org.ensgd.study.Epoch;
import org.ensgd.testing.Program;

/** Times short commands from start to exit, where loading and compiling count. */
final class StartBenchmark {
  static final List<String> PARTS = List.of("quickstart", "first", "sweep");

  private static final int TABLE_ROWS = 20_000;
  private static final int TRIALS = 60;
  private static final int EPOCHS = 20;

  private final Processes processes;
  private final Scoreboard board = new Scoreboard("Seconds", 0);

  StartBenchmark(Processes processes) {
    this.processes = processes;
  }

  /** {@code release} is the folder of an older release to compare with, or null. */
  void run(List<String> parts, int rounds, String dataDir, String release) throws IOException {
    if (parts.contains("quickstart")) {
      enterQuickstart(release);
    }
    if (parts.contains("first")) {
      enterFirstEpoch(dataDir);
    }
    if (parts.contains("sweep")) {
      enterSweep();
    }
    board.run(rounds);
    board.print(System.out);
  }

  private void enterQuickstart(String release) {
    Contestant ours = quickstart("Quickstart", Processes.HOME);
    if (release != null) {
      Contestant theirs = quickstart("Quickstart, older release", Path.of(release));
      board.compare("Older release / ours, quickstart", theirs, ours, "");
    }
  }

  private Contestant quickstart(String name, Path home) {
    Path launcher = home.resolve("jobs/ensgd");
    new Program(launcher, "--version").succeed();
    Path sweep = Processes.HOME.resolve("conf/quickstart.yaml");
    return board.enter(
        name,
        () ->
            Contestant.secondsOf(
                () -> new Program(launcher, "run", sweep, "--out", processes.folder()).succeed()));
  }

  private void enterFirstEpoch(String dataDir) {
    Path sweep = processes.sweep("base: {dataset: cifar100, model: lenet, epochs: 3, patience: 0}");
    List<Epoch> epochs = new ArrayList<>();
    Contestant first =
        board.enter(
            "LeNet, first epoch of a new JVM",
            () -> {
              Path out = processes.folder();
              Program run = processes.launcher("run", sweep, "--out", out);
              (dataDir == null ? run : run.with("--data-dir", dataDir)).succeed();
              epochs.clear();
              try {
                epochs.addAll(TestFolders.at(out).results().get(0).epochs());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
              return epochs.get(0).trainSeconds();
            });
    Contestant third = board.enter("LeNet, its third epoch", () -> epochs.get(2).trainSeconds());
    board.compare("First epoch / steady epoch", first, third, "≤ 1.3");
  }

  private void enterSweep() throws IOException {
    Path sweep =
        processes.sweep(
            """
            base:
              dataset: {train: customers.csv, label: churned}
              model: dense 128, dense 64
              method: none
              batch_size: 64
              epochs: %d
              patience: 0
            search:
              trials: %d
              sampler: tpe
              space: {learning_rate: {log: [0.0001, 0.01]}, weight_decay: {log: [0.000001, 0.01]}}
            """
                .formatted(EPOCHS, TRIALS));
    Path table =
        Files.writeString(
            sweep.resolveSibling("customers.csv"),
            Customers.HEADER + String.join("", Customers.rows(TABLE_ROWS)));
    Contestant ours =
        board.enter(
            "60 trials on a table",
            () ->
                Contestant.secondsOf(
                    () -> processes.ensgd("run", sweep, "--out", processes.folder())));
    if (processes.hasOptuna()) {
      int cores = Runtime.getRuntime().availableProcessors();
      Contestant theirs =
          board.enter(
              "60 trials on a table, scikit-learn under Optuna",
              () ->
                  Contestant.secondsOf(
                      () ->
                          processes.optuna(
                              "table", table, TRIALS, EPOCHS, cores, processes.folder())));
      board.compare("scikit-learn under Optuna / ours", theirs, ours, "≥ 3");
    }
  }
}
