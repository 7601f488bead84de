package org.ensgd.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.ensgd.testing.Program;

/**
 * Times reading and preparing a table with a heap of 1 GB, beside an older release. {@code data
 * inspect} uses no cache.
 */
record PreparationBenchmark(Processes processes, String release) {
  static final List<String> PARTS = List.of("prepare", "prepare-large");

  private static final int CUSTOMERS = 500_000;

  void run(List<String> parts, int rounds) throws IOException {
    if (parts.contains("prepare")) {
      Path sweep = processes.sweep("base: {dataset: {train: rows.csv, label: churned}}");
      Files.writeString(
          sweep.resolveSibling("rows.csv"),
          Customers.HEADER + String.join("", Customers.rows(CUSTOMERS)));
      compare("500,000 customers", sweep, rounds);
    }
    if (parts.contains("prepare-large")) {
      Path sweep = processes.sweep("base: {dataset: {train: rows.csv, label: label}}");
      ScaleBenchmark.writeTable(sweep.resolveSibling("rows.csv"));
      compare("20 million rows", sweep, 1);
    }
  }

  private void compare(String name, Path sweep, int rounds) {
    Scoreboard board = new Scoreboard("Seconds to prepare", 0);
    Contestant ours = enter(board, name, Processes.HOME, sweep);
    if (release != null) {
      board.compare(
          "Older release / ours",
          enter(board, name + ", older release", Path.of(release), sweep),
          ours,
          "≥ 1");
    }
    board.run(rounds);
    board.print(System.out);
  }

  private Contestant enter(Scoreboard board, String name, Path home, Path sweep) {
    Program inspect =
        new Program(home.resolve("jobs/ensgd"), "data", "inspect", sweep)
            .env("ENSGD_CACHE", processes.folder())
            .within(Duration.ofHours(1));
    return board.enter(name, () -> processes.secondsIn1Gb(inspect));
  }
}
