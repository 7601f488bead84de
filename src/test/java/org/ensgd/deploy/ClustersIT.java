package org.ensgd.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ensgd.deploy.Standalone.LOOPBACK;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.store.ParquetRows;
import org.ensgd.store.TestFolders;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Jars;
import org.ensgd.testing.Program;
import org.ensgd.testing.Program.Running;
import org.ensgd.testing.SparkHome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Cluster managers and file systems, each served on loopback. S3 needs {@code moto_server}. */
@Tag("clusters")
class ClustersIT {
  private static final String SECRET = "NotToBeSeen";

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void standaloneInClusterDeployMode(SparkHome spark) throws IOException {
    Path results = folder.resolve("results");
    try (Standalone cluster = new Standalone(spark)) {
      Running runningWorker = cluster.addWorker(5);
      spark
          .submit("--master", cluster.url, "--deploy-mode", "cluster")
          .with("--properties-file", Checkout.ROOT.resolve("conf/spark/standalone.properties"))
          .with("run", ReferenceSweep.writeTo(folder), "--out", results, "--data-dir", folder)
          .succeed();
      assertThat(Files.readString(runningWorker.err())).contains("exited successfully");
    }

    ReferenceSweep.assertSameAsEmbedded(results);
  }

  @Test
  void yarnInClusterDeployMode() throws IOException {
    SparkHome spark = SparkHome.SPARK_4;
    Path site = site(Map.of());
    Path results = folder.resolve("results");
    Path sweep = ReferenceSweep.writeTo(folder.resolve("input"));

    try (Running yarn = hadoopServer("MiniYarn", site)) {
      spark
          .submit("--master", "yarn", "--deploy-mode", "cluster", "--num-executors", 1)
          .with("--properties-file", Checkout.ROOT.resolve("conf/spark/yarn.properties"))
          .with("--conf", "spark.yarn.stagingDir=" + folder.toUri())
          .with("--conf", "spark.yarn.jars=local:" + spark.path() + "/jars/*")
          .with("--files", sweep + "," + sweep.resolveSibling("points.csv"))
          .with("run", ReferenceSweep.FILE, "--out", results, "--data-dir", folder)
          .env("HADOOP_CONF_DIR", site)
          .succeed();
      assertThat(yarn.process().isAlive()).isTrue();
    }

    ReferenceSweep.assertSameAsEmbedded(results);
  }

  @ParameterizedTest
  @EnumSource
  void hdfs(SparkHome spark) throws IOException {
    try (Running running = hadoopServer("MiniHdfs", folder.resolve("dfs"))) {
      String address = Files.readString(running.out()).split(" ")[0];
      Program submit = spark.submit("--master", SparkHome.TWO_EXECUTORS);
      runWithEverythingIn(address, spark, submit, site(Map.of()), folder + "/no-connector");
    }
  }

  @ParameterizedTest
  @EnumSource
  void s3a(SparkHome spark) throws IOException, InterruptedException {
    String hadoop = spark.hadoopVersion();
    Path jars =
        Jars.copy("s3a", Checkout.TARGET.resolve("s3a-" + hadoop), "-Dhadoop.version=" + hadoop);
    int port = Standalone.freePort();
    String endpoint = "http://" + LOOPBACK + ":" + port;
    // With these set, the AWS SDK has no reason to ask any other host for keys or a region.
    // That provider takes keys from the configuration alone, and the site file has none.
    Path site =
        site(
            Map.of(
                "fs.s3a.endpoint", endpoint,
                "fs.s3a.endpoint.region", "us-east-1",
                "fs.s3a.path.style.access", "true",
                "fs.s3a.aws.credentials.provider",
                    "org.apache.hadoop.fs.s3a.TemporaryAWSCredentialsProvider"));
    try (Running server = new Program("moto_server", "-H", LOOPBACK, "-p", port).start();
        Standalone cluster = new Standalone(spark)) {
      cluster.addWorker(2);
      server.awaitText("Running on");
      HttpRequest makeBucket =
          HttpRequest.newBuilder(URI.create(endpoint + "/bucket"))
              .version(HttpClient.Version.HTTP_1_1)
              .PUT(HttpRequest.BodyPublishers.noBody())
              .build();
      assertThat(
              HttpClient.newHttpClient()
                  .send(makeBucket, HttpResponse.BodyHandlers.ofString())
                  .statusCode())
          .isEqualTo(200);
      Program submit =
          spark
              .submit("--master", cluster.url, "--conf", "spark.executor.cores=1")
              .env("AWS_ACCESS_KEY_ID", SECRET + "Id")
              .env("AWS_SECRET_ACCESS_KEY", SECRET + "Key")
              .env("AWS_SESSION_TOKEN", SECRET + "Token");
      assertThat(runWithEverythingIn("s3a://bucket", spark, submit, site, jars + "/*"))
          .doesNotContain(SECRET);
    }
    for (Path written : List.of(folder.resolve("first"), spark.path().resolve("work"))) {
      for (Path file : TestFolders.files(written)) {
        if (!file.toString().endsWith(".jar")) {
          assertThat(Files.readString(file, ISO_8859_1).contains(SECRET)).as("%s", file).isFalse();
        }
      }
    }
    assertThat(ParquetRows.withoutTimings(folder.resolve("first")).toString())
        .doesNotContain(SECRET);
  }

  /** Runs with every file on one file system, and returns what the first run printed. */
  private String runWithEverythingIn(
      String store, SparkHome spark, Program submit, Path site, String connector)
      throws IOException {
    Path input = ReferenceSweep.writeTo(folder.resolve("input")).getParent();
    String classPath = String.join(":", spark.path() + "/jars/*", site.toString(), connector);
    String results = store + "/results";
    hadoopShell(classPath, "-put", input, store + "/input");

    Program run =
        withoutCloudLookups(submit)
            .with("--conf", "spark.executorEnv.AWS_EC2_METADATA_DISABLED=true")
            .with(
                "--driver-class-path",
                connector,
                "--conf",
                "spark.executor.extraClassPath=" + connector)
            .with("run", store + "/input/" + ReferenceSweep.FILE, "--out", results)
            .with("--data-dir", store + "/data")
            .env("HADOOP_CONF_DIR", site);
    Program.Result first = run.succeed();
    hadoopShell(classPath, "-get", results, folder.resolve("first"));
    run.succeed();
    hadoopShell(classPath, "-get", results, folder.resolve("second"));

    ReferenceSweep.assertSameAsEmbedded(folder.resolve("first"));
    assertThat(ReferenceSweep.trials(folder.resolve("second")).toString())
        .as("rows, with their finishing times, after running the sweep again")
        .isEqualTo(ReferenceSweep.trials(folder.resolve("first")).toString());
    return first.out() + first.err();
  }

  private Running hadoopServer(String name, Path argument) {
    Path jars = Jars.copy("hadoop", Checkout.TARGET.resolve("mini-hadoop"));
    return Program.java("--add-opens=java.base/java.lang=ALL-UNNAMED", "-cp", jars + "/*")
        .with(Checkout.ROOT.resolve("src/it/hadoop/" + name + ".java"), argument)
        .in(folder)
        .start()
        .awaitText("is ready");
  }

  private static void hadoopShell(String classPath, Object... arguments) {
    withoutCloudLookups(Program.java("-cp", classPath, "org.apache.hadoop.fs.FsShell"))
        .with("-Dfs.s3a.access.key=a", "-Dfs.s3a.secret.key=b", "-Dfs.s3a.session.token=c")
        .with(arguments)
        .succeed();
  }

  private static Program withoutCloudLookups(Program program) {
    return program.env("AWS_EC2_METADATA_DISABLED", true);
  }

  /** Writes a folder for HADOOP_CONF_DIR. */
  private Path site(Map<String, String> properties) throws IOException {
    Configuration configuration = new Configuration(false);
    properties.forEach(configuration::set);
    Path site = Files.createDirectory(folder.resolve("hadoop"));
    try (var out = Files.newOutputStream(site.resolve("core-site.xml"))) {
      configuration.writeXml(out);
    }
    return site;
  }
}
