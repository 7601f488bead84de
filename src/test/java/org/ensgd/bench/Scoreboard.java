package org.ensgd.bench;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Times contestants in turns, so that a machine's slow spells fall on all of them alike. */
final class Scoreboard {
  private record Ratio(String name, Contestant over, Contestant under, String target) {}

  private final String unit;
  private final int warmUpRounds;
  private final List<Contestant> contestants = new ArrayList<>();
  private final List<Ratio> ratios = new ArrayList<>();

  Scoreboard(String unit, int warmUpRounds) {
    this.unit = unit;
    this.warmUpRounds = warmUpRounds;
  }

  Contestant enter(String name, DoubleSupplier timing) {
    contestants.add(new Contestant(name, timing));
    return contestants.get(contestants.size() - 1);
  }

  void compare(String name, Contestant over, Contestant under, String target) {
    ratios.add(new Ratio(name, over, under, target));
  }

  void run(int rounds) {
    for (int round = 1 - warmUpRounds; round <= rounds; round++) {
      System.err.println(round < 1 ? "warming up" : "round " + round + " of " + rounds);
      for (Contestant contestant : contestants) {
        double seconds = contestant.timing().getAsDouble();
        if (round >= 1) {
          contestant.seconds().add(seconds);
        }
      }
    }
  }

  /** Prints Markdown tables. A ratio is taken within each round. */
  void print(PrintStream out) {
    out.println("\n| Work | " + unit + " | Range |\n| --- | --- | --- |");
    for (Contestant contestant : contestants) {
      double[] seconds = contestant.seconds().stream().mapToDouble(value -> value).toArray();
      out.println("| " + contestant.name() + " | " + medianAndRange(seconds) + " |");
    }
    out.println("\n| Ratio of times | Median | Range | Target |\n| --- | --- | --- | --- |");
    for (Ratio ratio : ratios) {
      double[] values =
          IntStream.range(0, ratio.over().seconds().size())
              .mapToDouble(i -> ratio.over().seconds().get(i) / ratio.under().seconds().get(i))
              .toArray();
      out.println(
          "| " + ratio.name() + " | " + medianAndRange(values) + " | " + ratio.target() + " |");
    }
  }

  private static String medianAndRange(double[] values) {
    return String.format(
        Locale.ROOT,
        "%.3g | %.3g to %.3g",
        StatUtils.percentile(values, 50),
        StatUtils.min(values),
        StatUtils.max(values));
  }
}
