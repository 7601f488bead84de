package org.ensgd.run.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.ensgd.objective.network.DigitTrials;
import org.ensgd.study.Payload;
import org.junit.jupiter.api.Test;

class SharedDataTest {
  @Test
  void theDriversCopyLastsAsLongAsSomeRunNeedsIt() throws IOException {
    Payload data = DigitTrials.planned("max_examples: 77").payload();
    SparkConf conf =
        new SparkConf().setMaster("local[1]").setAppName("test").set("spark.ui.enabled", "false");
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      String name = SharedData.serve(spark, data, "a");
      assertThat(SharedData.serve(spark, data, "b")).isEqualTo(name);
      Path served = Path.of(URI.create(spark.sc().listFiles().head()));
      assertThat(Path.of(SparkFiles.get(name))).doesNotExist();

      SharedData.withdraw("a");
      assertThat(served).isNotEmptyFile();
      SharedData.withdraw("b");
      assertThat(served).isEmptyFile();

      assertThat(spark.parallelize(List.of(1)).count()).isOne();
      assertThat(SharedData.serve(spark, data, "c")).isNotEqualTo(name);
      SharedData.withdraw("c");
    }
  }
}
