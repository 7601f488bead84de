package org.ensgd.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.data.PreparedData;
import org.ensgd.data.cache.PreparedDataCodec;
import org.ensgd.engine.vector.VectorEngine;
import org.ensgd.model.Network;
import org.ensgd.testing.Program;

/** Grids and tables that are large for a heap of 1 GB. */
final class ScaleBenchmark {
  static final List<String> PARTS = List.of("grid", "large");

  private static final int ROWS = 20_000_000;
  private static final int COLUMNS = 50;
  private static final int TIMED_STEPS = 10_000;

  private final Processes processes;

  ScaleBenchmark(Processes processes) {
    this.processes = processes;
  }

  void run(List<String> parts, int rounds) throws IOException {
    if (parts.contains("grid")) {
      grids();
    }
    if (parts.contains("large")) {
      largeTable(rounds);
    }
  }

  private void grids() {
    print(
        "Planning 1,000,000 trials: %.1f s (target 20)",
        processes.secondsIn1Gb(
            processes.launcher("plan", tinyTrials(1_000_000), "--out", processes.folder())));
    double few = secondsPerTrial(10_000);
    print(
        "Cost of a trial among 100,000 / 10,000: %.2f (target 1.3)",
        secondsPerTrial(100_000) / few);
  }

  private double secondsPerTrial(int trials) {
    Path out = processes.folder();
    Program run = processes.launcher("run", tinyTrials(trials), "--out", out);
    double seconds = processes.secondsIn1Gb(run);
    print(
        "%,d tiny trials: %.1f s; again %.1f s; status %.1f s",
        trials,
        seconds,
        processes.secondsIn1Gb(run),
        processes.secondsIn1Gb(processes.launcher("status", out)));
    return seconds / trials;
  }

  private Path tinyTrials(int count) {
    return processes.sweep(
        """
        base: {dataset: digits, max_examples: 100, model: dense 4, epochs: 1, keep_model: false}
        grid: {sigma: {log: [0.001, 0.1], count: %d}, seed: {range: [0, 100]}}
        """
            .formatted(count / 100));
  }

  private void largeTable(int rounds) throws IOException {
    Path sweep =
        processes.sweep("base: {dataset: {train: large.csv, label: label}, model: mlp, epochs: 1}");
    Path table = sweep.resolveSibling("large.csv");
    writeTable(table);
    Path cache = processes.folder();
    Program run =
        processes.launcher("run", sweep, "--out", processes.folder()).env("ENSGD_CACHE", cache);
    print(
        "%,d rows of %d columns (%.1f GB), read and prepared: %.0f s",
        ROWS,
        COLUMNS,
        Files.size(table) / 1e9,
        processes.secondsIn1Gb(run.with("--set", "model=linear")));
    print(
        "From the cache, one epoch of mlp on an executor of 1 GB: %.0f s",
        processes.secondsIn1Gb(run.with("--master", "local-cluster[1,1,1024]")));
    Files.delete(table);

    Path prepared;
    try (Stream<Path> entries = Files.list(cache.resolve("prepared"))) {
      prepared = entries.findFirst().orElseThrow();
    }
    Scoreboard board = new Scoreboard("Seconds per epoch", 2);
    Contestant mapped = enter(board, "mlp, mapped rows", PreparedDataCodec.open(prepared));
    Contestant held =
        enter(board, "mlp, rows on the heap", PreparedDataCodec.open(prepared, false));
    board.compare("On the heap / mapped", held, mapped, "≥ 0.7");
    board.run(rounds);
    board.print(System.out);
  }

  private static Contestant enter(Scoreboard board, String name, PreparedData data) {
    EngineRun run =
        new EngineRun(
            new VectorEngine(), new Workload(name, data, Network.MLP, 64), Workload.ensgd(1), 1);
    return board.enter(name, () -> run.secondsPerEpoch(TIMED_STEPS));
  }

  /** Each cell is 0.00 to 0.99, and the label says whether the first three add up to much. */
  static void writeTable(Path file) throws IOException {
    SplittableRandom random = new SplittableRandom(0);
    byte[] line = ("0.00,".repeat(COLUMNS) + "0\n").getBytes(US_ASCII);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 20)) {
      out.write(
          IntStream.range(0, COLUMNS)
              .mapToObj(column -> "x" + column)
              .collect(joining(",", "", ",label\n"))
              .getBytes(US_ASCII));
      for (int row = 0; row < ROWS; row++) {
        int sum = 0;
        for (int column = 0; column < COLUMNS; column++) {
          int hundredths = random.nextInt(100);
          sum += column < 3 ? hundredths : 0;
          line[5 * column + 2] = (byte) ('0' + hundredths / 10);
          line[5 * column + 3] = (byte) ('0' + hundredths % 10);
        }
        line[5 * COLUMNS] = (byte) (sum + random.nextInt(50) > 175 ? '1' : '0');
        out.write(line);
      }
    }
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
