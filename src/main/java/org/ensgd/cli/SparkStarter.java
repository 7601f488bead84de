package org.ensgd.cli;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.run.VectorFlags;

/** Starts Spark, embedded or as {@code spark-submit} configured it. */
final class SparkStarter {
  private static final Pattern EMBEDDED = Pattern.compile("local(\\[.*])?");

  private SparkStarter() {}

  /** Returns the context that a notebook or a platform's job has started in this JVM. */
  static Optional<JavaSparkContext> existing() {
    return Optional.of(SparkContext$.MODULE$.getActive())
        .filter(active -> active.isDefined() && !active.get().isStopped())
        .map(active -> JavaSparkContext.fromSparkContext(active.get()));
  }

  static JavaSparkContext start(Optional<String> masterFlag) {
    SparkConf conf = new SparkConf();
    String master = masterFlag.orElseGet(() -> conf.get("spark.master", "local[*]"));
    conf.setMaster(master)
        .setIfMissing("spark.app.name", "ensgd")
        .set("spark.ui.showConsoleProgress", "false");
    if (!EMBEDDED.matcher(master).matches()) {
      String given = conf.get(VectorFlags.EXECUTOR_OPTIONS, "");
      conf.set(
          VectorFlags.EXECUTOR_OPTIONS,
          VectorFlags.forExecutors(given, Runtime.version().feature()));
      if (!conf.contains("spark.submit.deployMode")) {
        shipOwnJar(conf);
      }
    }
    try {
      return new JavaSparkContext(master.startsWith("local") ? LoopbackConf.of(conf) : conf);
    } catch (IllegalAccessError closed) {
      throw new BadInputException(
          "Spark needs JVM flags such as --add-opens=java.base/sun.nio.ch=ALL-UNNAMED; put those of"
              + " conf/spark/standalone.properties in spark.driver.extraJavaOptions",
          closed);
    } catch (Exception refused) {
      // Spark throws checked exceptions without declaring them.
      SparkLog.record(refused);
      throw new BadInputException(
          "Spark did not start with master '%s' (%s); check --master and the Spark properties"
              .formatted(master, Causes.describe(refused)),
          refused);
    }
  }

  static boolean isConfigured() {
    return System.getProperties().stringPropertyNames().stream()
        .anyMatch(name -> name.startsWith("spark."));
  }

  /** Says whether the running Spark, or the one that spark-submit set up, has executor JVMs. */
  static boolean hasCluster() {
    String master =
        existing()
            .map(JavaSparkContext::master)
            .orElse(System.getProperty("spark.master", "local"));
    return !EMBEDDED.matcher(master).matches();
  }

  static boolean inClusterDeployMode() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode"))
        || Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  /** Returns what Spark makes of the site files, its properties and the AWS variables. */
  static Configuration hadoopConfiguration() {
    return existing()
        .map(JavaSparkContext::hadoopConfiguration)
        .orElseGet(() -> SparkHadoopUtil.get().newConfiguration(new SparkConf()));
  }

  /** Does what {@code spark-submit} would, for {@code --master} given to the launcher. */
  private static void shipOwnJar(SparkConf conf) {
    try {
      Path jar = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isRegularFile(jar)) {
        String others = conf.get("spark.jars", "");
        conf.set("spark.jars", (others.isEmpty() ? "" : others + ",") + jar.toUri());
      }
    } catch (URISyntaxException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}
