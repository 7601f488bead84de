package org.ensgd.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.ensgd.analysis.Standings;
import org.ensgd.api.Objective;
import org.ensgd.common.BadInputException;
import org.ensgd.score.Metrics;
import org.ensgd.store.TestFolders;
import org.ensgd.study.TrialResult;

/** How good the searches are, and what a trial costs beyond its training. */
public final class SearchBenchmark {
  static final List<String> PARTS = List.of("halving", "overhead", "claims");

  private static final int FEW = 200;
  private static final int MANY = 1200;

  private static final String FASHION =
      """
      base:
        dataset: {train: train-images-idx3-ubyte.gz, test: t10k-images-idx3-ubyte.gz}
        model: dense 64
        epochs: 27
        patience: 0
        keep_model: false
      search:
        trials: 27
        sampler: sobol
        space:
          learning_rate: {log: [0.0001, 0.03]}
          sigma: {log: [0.001, 0.1]}
          dropout: {uniform: [0, 0.5]}
          batch_size: [64, 128, 256]
      """;

  private final Processes processes;

  /** An objective that costs nothing. */
  public static final class Sum implements Objective {
    @Override
    public void run(Context trial) {
      Map<String, Object> given = trial.parameters();
      trial.report(Map.of("loss", (Double) given.get("x") + (Double) given.get("y")));
    }
  }

  SearchBenchmark(Processes processes) {
    this.processes = processes;
  }

  void run(List<String> parts, int rounds, String dataDir) throws IOException {

    if (parts.contains("halving")) {
      halving(dataDir);
    }
    if (parts.contains("overhead")) {
      overhead(rounds);
    }
    if (parts.contains("claims")) {
      FalseClaims.print(System.out, processes);
    }
  }

  private void halving(String dataDir) throws IOException {
    Path home = processes.folder();
    Path images = Path.of(String.valueOf(dataDir), "fashion-mnist").toAbsolutePath();
    if (!Files.isDirectory(images)) {
      throw new BadInputException(images + " is missing; run 'ensgd data fetch fashion_mnist'");
    }
    try (Stream<Path> files = Files.list(images)) {
      for (Path file : files.toList()) {
        Files.createSymbolicLink(home.resolve(file.getFileName()), file);
      }
    }
    System.out.println("\n| Fashion-MNIST, 27 trials | Best validation error | Epochs |");
    System.out.println("| --- | --- | --- |");
    for (int least = 0; least <= 3; least++) {
      String halving = least == 0 ? "" : "  halving: {min_epochs: " + least + ", factor: 3}\n";
      Path out = processes.folder();
      processes.ensgd(
          "run", Files.writeString(home.resolve("fashion.yaml"), FASHION + halving), "--out", out);
      List<TrialResult> results = TestFolders.at(out).results();
      System.out.printf(
          Locale.ROOT,
          "| %s | %.4f | %d |%n",
          least == 0 ? "all in full" : "halving from epoch " + least,
          new Standings(results, Map.of()).current().get(0).best().validation().get(Metrics.ERROR),
          results.stream().mapToInt(result -> result.epochs().size()).sum());
    }
  }

  /** A long search minus a short one leaves out what the processes need to start. */
  private void overhead(int rounds) {
    Scoreboard board = new Scoreboard("Milliseconds per trial", 0);
    for (String sampler : List.of("random", "tpe")) {
      Contestant ours =
          board.enter(
              "ensgd, " + sampler,
              () -> (seconds(sampler, MANY) - seconds(sampler, FEW)) * 1000 / (MANY - FEW));
      for (String storage :
          processes.hasOptuna() ? List.of("journal", "sqlite") : List.<String>of()) {
        String name = "Optuna with " + storage + ", " + sampler;
        Contestant theirs =
            board.enter(
                name,
                () ->
                    (seconds(storage, sampler, MANY) - seconds(storage, sampler, FEW))
                        * 1000
                        / (MANY - FEW));
        board.compare(name + " / ours", theirs, ours, "> 1");
      }
    }
    board.run(rounds);
    board.print(System.out);
  }

  private double seconds(String sampler, int trials) {
    Path sweep =
        processes.sweep(
            """
            objective: {class: '%s', minimize: loss}
            search: {trials: %d, sampler: %s, space: {x: {uniform: [0, 1]}, y: {uniform: [0, 1]}}}
            """
                .formatted(Sum.class.getName(), trials, sampler));
    return Contestant.secondsOf(
        () ->
            processes
                .launcher("run", sweep, "--out", processes.folder())
                .env("ENSGD_JAVA_OPTS", "-XX:ActiveProcessorCount=1")
                .succeed());
  }

  private double seconds(String storage, String sampler, int trials) {
    return Contestant.secondsOf(
        () -> processes.optuna("trivial", storage, sampler, trials, processes.folder()));
  }
}
