package org.ensgd.deploy;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.io.FileUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.ensgd.testing.Checkout;

/** One small sweep that every way of running must finish with the embedded run's bits. */
final class ReferenceSweep {
  static final int TRIALS = 6;
  static final String FILE = "sweep.yaml";

  private static final String SWEEP =
      """
      name: reference
      base: {epochs: 3, sigma: 0.05, samples: 2}
      grid:
        - dataset: [digits]
          model: [[{conv: 4, kernel: 3}, {pool: 2}, batchnorm, {dense: 20}]]
          conv_noise: [per_position]
          method: [none, nsgd, ensgd]
        - dataset: [{format: csv, train: points.csv, label: side}]
          method: [ensgd]
          parameterization: [isotropic, moving, invsqgrad]
          normalization: [authors]
      """;

  private static Map<String, String> embeddedWeights;

  private ReferenceSweep() {}

  /** Writes the sweep file and its data into a folder, and returns the sweep file. */
  static Path writeTo(Path folder) throws IOException {
    Random random = new Random(1);
    StringBuilder points = new StringBuilder("x,y,side\n");
    for (int row = 0; row < 300; row++) {
      int x = random.nextInt(100);
      int y = random.nextInt(100);
      points.append(x + "," + y + "," + (x > y ? "right" : "left") + "\n");
    }
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("points.csv"), points);
    return Files.writeString(folder.resolve(FILE), SWEEP);
  }

  /**
   * Checks that a result folder has the embedded run's trials and bits, from the vector kernels.
   */
  static void assertSameAsEmbedded(Path results) throws IOException {
    List<Group> trials = trials(results);
    assertThat(weightsById(trials)).hasSize(TRIALS).isEqualTo(embeddedWeights());
    assertThat(trials)
        .allSatisfy(row -> assertThat(row.getString("kernel", 0)).startsWith("vector"));
  }

  /** The rows of {@code trials/}, as Parquet's own reader sees them. */
  static List<Group> trials(Path results) throws IOException {
    var folder = new org.apache.hadoop.fs.Path(results.resolve("trials").toUri());
    List<Group> rows = new ArrayList<>();
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), folder).build()) {
      for (Group row = reader.read(); row != null; row = reader.read()) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static synchronized Map<String, String> embeddedWeights() throws IOException {
    if (embeddedWeights == null) {
      Path folder = Checkout.TARGET.resolve("reference-sweep");
      FileUtils.deleteDirectory(folder.toFile());
      Path results = folder.resolve("results");
      Checkout.ensgd("run", writeTo(folder), "--out", results, "--data-dir", folder).succeed();
      embeddedWeights = weightsById(trials(results));
      assertThat(embeddedWeights.values()).doesNotHaveDuplicates();
    }
    return embeddedWeights;
  }

  private static Map<String, String> weightsById(List<Group> trials) {
    return trials.stream()
        .collect(
            toMap(row -> row.getString("trial_id", 0), row -> row.getString("weights_sha256", 0)));
  }
}
