package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.ensgd.store.TestFolders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostedSparkTest {
  /** Had {@code main} exited, it would have taken the tests' JVM along. */
  @Test
  void mainUsesTheRunningContextAndLeavesItAndTheJvmAlive(@TempDir Path path) throws IOException {
    Path sweep =
        Files.writeString(
            path.resolve("sweep.yaml"), "base: {dataset: digits, model: linear, epochs: 1}");
    Path out = path.resolve("out");
    SparkConf conf = new SparkConf().set("spark.ui.enabled", "false");
    try (JavaSparkContext host = new JavaSparkContext("local[1]", "host", conf)) {
      host.hadoopConfiguration().set("set.in.a.notebook", "yes");

      Main.main(new String[] {"run", sweep.toString(), "--out", out.toString()});
      Outcome second = Outcome.of("run", sweep, "--out", out, "--set=seed=1", "--master=local[2]");

      assertThat(TestFolders.at(out).results()).hasSize(2);
      assertThat(second.err()).contains("--master has no effect");
      assertThat(SparkStarter.hadoopConfiguration().get("set.in.a.notebook")).isEqualTo("yes");
      assertThatThrownBy(() -> Main.main(new String[] {"status", path.toString()}))
          .hasMessageContaining("code 2");
      assertThat(host.parallelize(List.of(1, 2)).count()).isEqualTo(2);
    }
  }
}
