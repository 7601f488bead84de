package org.ensgd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.commons.io.FileUtils;
import org.ensgd.testing.Program;

/**
 * Times {@code predict} with a 1 GB heap against pandas with ONNX Runtime, from start to exit, each
 * held to one core by {@code taskset}.
 */
final class PredictBenchmark {
  private static final int DISTINCT_ROWS = 100_000;
  private static final String HEADER =
      "amount,rate,age,income,visits,score,region,plan,channel,churned\n";
  private static final Path BASELINE = Processes.HOME.resolve("src/test/python/pandas_predict.py");

  private final Path folder;
  private final String python;

  private PredictBenchmark(Path folder, String python) {
    this.folder = folder;
    this.python = python;
  }

  static void run(String python) throws IOException {
    Path folder = Files.createTempDirectory("ensgd-bench");
    try {
      new PredictBenchmark(folder, python).run(10_000_000, List.of("csv", "parquet"));
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }

  private void run(long rows, List<String> formats) throws IOException {
    List<String> distinct = table();
    Files.writeString(
        folder.resolve("train.csv"), HEADER + String.join("", distinct.subList(0, 5000)));
    Files.writeString(
        folder.resolve("sweep.yaml"),
        "base: {dataset: {train: train.csv, label: churned}, epochs: 2}");
    try (BufferedWriter out = Files.newBufferedWriter(folder.resolve("rows.csv"))) {
      out.write(HEADER);
      for (long row = 0; row < rows; row++) {
        out.write(distinct.get((int) (row % DISTINCT_ROWS)));
      }
    }
    ensgd("run", "sweep.yaml", "--out", "results").succeed();
    ensgd("export", "results", "best", "model.onnx").succeed();
    if (formats.contains("parquet")) {
      pandas("convert", "rows.csv", "rows.parquet").succeed();
    }
    System.out.printf(
        Locale.ROOT, "%,d rows of 6 numbers and 3 categories, model mlp, one core%n", rows);
    for (String format : formats) {
      String input = "rows." + format;
      long start = System.nanoTime();
      String printed =
          ensgd("predict", "results", "best", input, "--out", "ours." + format).succeed().out();
      double ours = (System.nanoTime() - start) / 1e9;
      assertThat(printed).containsPattern("rows +" + rows + "\n");
      start = System.nanoTime();
      pandas("predict", "model.onnx", input, "theirs." + format).succeed();
      double theirs = (System.nanoTime() - start) / 1e9;
      String difference = pandas("compare", "ours." + format, "theirs." + format).succeed().out();
      System.out.printf(
          Locale.ROOT,
          "%-8s ensgd %.1f s, pandas with ONNX Runtime %.1f s: %.2f times as fast; largest difference %.1e%n",
          format,
          ours,
          theirs,
          theirs / ours,
          Double.parseDouble(difference));
    }
  }

  private Program onOneCore(Object... words) {
    return new Program("taskset", "--cpu-list", "0").with(words).in(folder);
  }

  private Program ensgd(Object... words) {
    return onOneCore(Path.of(System.getProperty("java.home"), "bin", "java"))
        .with(ManagementFactory.getRuntimeMXBean().getInputArguments().toArray())
        .with("-Xmx1g", "-cp", System.getProperty("java.class.path"), "org.ensgd.cli.Main")
        .with(words);
  }

  private Program pandas(Object... words) {
    return onOneCore(python, "-B", BASELINE).with(words);
  }

  private static List<String> table() {
    Random random = new Random(0);
    List<String> rows = new ArrayList<>();
    while (rows.size() < DISTINCT_ROWS) {
      double score = random.nextGaussian();
      int plan = random.nextInt(4);
      rows.add(
          String.format(
              Locale.ROOT,
              "%.2f,%.3f,%s,%s,%s,%.4f,%s,%s,%s,%s\n",
              Math.exp(5 + random.nextGaussian()),
              random.nextDouble(),
              18 + random.nextInt(60),
              random.nextInt(10) == 0 ? "" : Integer.toString(20_000 + random.nextInt(80_000)),
              random.nextInt(30),
              score,
              "region " + (char) ('A' + random.nextInt(12)),
              List.of("basic", "plus", "family", "business").get(plan),
              List.of("web", "shop", "phone", "").get(random.nextInt(4)),
              score + plan + random.nextGaussian() > 2 ? "yes" : "no"));
    }
    return rows;
  }
}
