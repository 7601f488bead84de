package org.ensgd.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.hadoop.conf.Configuration;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.Test;

class HadoopSettingsTest {
  /** Prints settings, and opens no file system. */
  public static void main(String[] keys) {
    Configuration hadoop = SparkStarter.hadoopConfiguration();
    for (String key : keys) {
      System.out.println(hadoop.get("fs.s3a." + key));
    }
  }

  @Test
  void awsVariablesAndSparkPropertiesReachTheConfiguration() {
    Program.Result printed =
        Program.java("-cp", System.getProperty("java.class.path"), "-XX:TieredStopAtLevel=1")
            .with("-Dspark.hadoop.fs.s3a.path.style.access=true", getClass().getName())
            .with("access.key", "secret.key", "session.token", "endpoint", "path.style.access")
            .env("AWS_ACCESS_KEY_ID", "id")
            .env("AWS_SECRET_ACCESS_KEY", "secret")
            .env("AWS_SESSION_TOKEN", "token")
            .env("AWS_ENDPOINT_URL", "http://127.0.0.1")
            .succeed();

    assertThat(printed.out().lines()).endsWith("id", "secret", "token", "http://127.0.0.1", "true");
  }
}
