package org.ensgd.bench;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.ensgd.analysis.Contrast;
import org.ensgd.analysis.Standings;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.study.TrialResult;
import org.ensgd.sweep.DataCatalog;
import org.ensgd.sweep.PreparedSweep;
import org.ensgd.sweep.definition.SweepReader;

/**
 * Counts how often {@code compare} claims a difference between a linear model and a small network,
 * each really trained on many made-up tables.
 *
 * <p>With random labels both have a true error of one half, so every claim is false. In the other
 * tables the label follows a sign, but the other way round in the 2% of rows that have a flag. Only
 * the network can learn that, and one label in twenty is random.
 */
final class FalseClaims {
  private static final int RANDOM_TABLES = 200;
  private static final int REAL_TABLES = 100;
  private static final int RANDOM_ROWS = 400;
  private static final int REAL_ROWS = 2000;
  private static final double FLAGGED = 0.0215;
  private static final List<String> DESIGNS =
      List.of("5 seeds", "25 seeds", "5 folds", "5 folds and one test file");

  private FalseClaims() {}

  static void print(PrintStream out, Processes processes) {
    List<List<Contrast>> none = studies(processes, RANDOM_TABLES, false);
    List<List<Contrast>> real = studies(processes, REAL_TABLES, true);
    out.printf(
        "%n| Pairs | Claims on %d tables of random labels (target: at most 6%%) | Found on %d tables with a difference | Its mean, in points |%n",
        RANDOM_TABLES, REAL_TABLES);
    out.println("| --- | --- | --- | --- |");
    for (int design = 0; design < DESIGNS.size(); design++) {
      int at = design;
      out.printf(
          Locale.ROOT,
          "| %s | %.1f%% | %.0f%% | %.1f |%n",
          DESIGNS.get(at),
          100.0
              * none.stream().filter(table -> !table.get(at).outcome().equals("unclear")).count()
              / RANDOM_TABLES,
          100.0
              * real.stream().filter(table -> table.get(at).outcome().equals("better")).count()
              / REAL_TABLES,
          -100
              * real.stream()
                  .mapToDouble(table -> table.get(at).test().difference())
                  .average()
                  .orElseThrow());
    }
  }

  private static List<List<Contrast>> studies(Processes processes, int tables, boolean real) {
    return IntStream.range(0, tables)
        .parallel()
        .mapToObj(table -> study(processes.folder(), new Random(table * 0x9E3779B97F4A7C15L), real))
        .toList();
  }

  private static List<Contrast> study(Path folder, Random random, boolean real) {
    int rows = real ? REAL_ROWS : RANDOM_ROWS;
    Uncheck.run(() -> Files.writeString(folder.resolve("t.csv"), table(random, rows, real)));
    Uncheck.run(() -> Files.writeString(folder.resolve("test.csv"), table(random, rows / 5, real)));
    String epochs = real ? "epochs: 12" : "epochs: 8";
    List<TrialResult> seeds = train(folder, "", epochs, "seed: range(25)");
    return Stream.of(
            seeds.stream().filter(trial -> trial.settings().seed() < 5).toList(),
            seeds,
            train(folder, "", epochs, "folds: 5"),
            train(folder, ", test: test.csv", epochs, "folds: 5"))
        .map(results -> Contrast.of(new Standings(results, Map.of()), "model", "linear").get(0))
        .toList();
  }

  private static List<TrialResult> train(Path folder, String test, String epochs, String repeats) {
    String yaml =
        """
        base: {dataset: {train: t.csv, label: y%s}, %s, learning_rate: 0.02, method: none}
        grid: {model: [linear, dense 8], %s}
        """
            .formatted(test, epochs, repeats);
    DataCatalog catalog =
        new DataCatalog(new DataLoader(null, DigitTrials.HADOOP), Location::of, warning -> {});
    return PreparedSweep.of(
            SweepReader.parse(yaml, "claims.yaml", Location.ofLocal(folder), List.of()), catalog)
        .needs(Map.of())
        .trials()
        .stream()
        .map(DigitTrials::train)
        .toList();
  }

  private static String table(Random random, int rows, boolean real) {
    StringBuilder text = new StringBuilder("a,b,c,d,e,y\n");
    for (int row = 0; row < rows; row++) {
      double[] cells = random.doubles(5, -1, 1).toArray();
      boolean up = random.nextBoolean();
      if (real) {
        cells[0] = Math.signum(cells[0]);
        cells[1] = random.nextDouble() < FLAGGED ? 1 : 0;
        up = random.nextInt(20) == 0 ? up : (cells[0] > 0) != (cells[1] > 0);
      }
      Arrays.stream(cells).forEach(cell -> text.append(Math.round(1000 * cell)).append(','));
      text.append(up ? "up\n" : "down\n");
    }
    return text.toString();
  }
}
