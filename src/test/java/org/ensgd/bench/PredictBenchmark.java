package org.ensgd.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.ensgd.testing.Program;

/**
 * Times {@code predict} with a 1 GB heap against pandas with ONNX Runtime, from start to exit, each
 * held to one core by {@code taskset}.
 */
final class PredictBenchmark {
  private static final int DISTINCT_ROWS = 100_000;
  private static final Path BASELINE = Processes.HOME.resolve("src/test/python/pandas_predict.py");

  private final Path folder;
  private final String python;

  private PredictBenchmark(Path folder, String python) {
    this.folder = folder;
    this.python = python;
  }

  static void run(Processes processes, String python) throws IOException {
    new PredictBenchmark(processes.folder(), python).run(10_000_000, List.of("csv", "parquet"));
  }

  private void run(long rows, List<String> formats) throws IOException {
    List<String> distinct = Customers.rows(DISTINCT_ROWS);
    Files.writeString(
        folder.resolve("train.csv"), Customers.HEADER + String.join("", distinct.subList(0, 5000)));
    Files.writeString(
        folder.resolve("sweep.yaml"),
        "base: {dataset: {train: train.csv, label: churned}, model: mlp, epochs: 2}");
    try (BufferedWriter out = Files.newBufferedWriter(folder.resolve("rows.csv"))) {
      out.write(Customers.HEADER);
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
}
