package org.ensgd.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.ensgd.testing.Program.Result;
import org.ensgd.testing.Program.Running;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launch scripts, in a mock checkout whose java, mvn and spark-submit record their calls. */
class LauncherTest {
  private static final String PRINT_PID_AND_ARGUMENTS = "printf '%s\\n' $$ \"$@\"";

  @TempDir Path folder;
  private Path home;
  private Path tools;

  @BeforeEach
  void makeCheckout() throws IOException {
    home = Files.createDirectory(folder.resolve("a checkout")).toRealPath();
    tools = folder.resolve("some tools");
    for (String name : List.of("jobs", "src/main", "src/build", "conf/paper")) {
      Files.createDirectories(home.resolve(name));
    }
    for (String name :
        List.of("jobs/ensgd", "jobs/submit", "jobs/common.sh", "conf/kernel.options", "pom.xml")) {
      Files.copy(Checkout.ROOT.resolve(name), home.resolve(name));
    }
    tool("java", PRINT_PID_AND_ARGUMENTS);
    tool("spark-submit", PRINT_PID_AND_ARGUMENTS + " \"$SPARK_SUBMIT_OPTS\"");
    tool(
        "mvn",
        """
        cd "$CHECKOUT/target" && echo build >>../builds && sleep "${BUILD_SECONDS:-0}"
        mkdir -p spark && touch spark/RELEASE ensgd-1-all.jar build.done
        """);
  }

  @Test
  void becomesTheJvmSoThatSignalsReachIt() {
    try (Running running = job("ensgd", "run", "my sweep.yaml", "--set", "name=*").start()) {
      assertThat(running.await().out().lines())
          .startsWith(String.valueOf(running.process().pid()))
          .contains("--add-modules=jdk.incubator.vector")
          .contains("-Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0")
          .endsWith("org.ensgd.cli.Main", "run", "my sweep.yaml", "--set", "name=*");
    }
  }

  @Test
  void hidesTheIncubatorWarningAndNoOtherWordOfTheJvm() throws IOException {
    tool("java", "printf 'WARNING: Using incubator modules: x\\nInvalid heap size\\n' >&2");

    // The pipe stays open until the filter has ended.
    Result run = job("/bin/sh", "-c", "\"$CHECKOUT\"/jobs/ensgd 2>&1 | cat").succeed();

    assertThat(run.out()).endsWith("Invalid heap size\n").doesNotContain("incubator");
  }

  @Test
  void passesTheUsersOptionsAndClassPath() {
    Result run =
        job("ensgd")
            .env("ENSGD_JAVA_OPTS", "-Xmx2g  -Xlog:gc*")
            .env("ENSGD_CLASSPATH", "/my jars/*")
            .env("HADOOP_CONF_DIR", "/etc/hadoop")
            .succeed();

    String ours = home + "/target/ensgd-1-all.jar:" + home + "/target/spark/jars/*";
    assertThat(run.out().lines())
        .containsSequence("-Xmx2g", "-Xlog:gc*", "-cp", ours + ":/my jars/*:/etc/hadoop");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pom.xml", "src/main", "src/build", "conf/paper"})
  void buildsAgainOnlyAfterAChange(String source) throws IOException {
    job("ensgd").succeed();
    assertThat(job("ensgd").succeed().err()).isEmpty();
    assertThat(builds()).isEqualTo(1);

    Files.setLastModifiedTime(home.resolve(source), FileTime.from(Instant.now().plusSeconds(60)));
    job("ensgd").succeed();
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void twoAtOnceBuildOnce() throws IOException {
    try (Running first = job("ensgd").env("BUILD_SECONDS", 1).start()) {
      job("ensgd").env("BUILD_SECONDS", 1).succeed();
      assertThat(first.await().exitCode()).isZero();
    }
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void aFailedBuildShowsItsErrorAndDoesNotRunItsHalfWrittenJar() throws IOException {
    tool("mvn", "touch \"$CHECKOUT/target/ensgd-1-all.jar\"; echo '[ERROR] No space'; exit 1");

    assertRefused(job("ensgd"), "[ERROR] No space");
    assertRefused(job("ensgd"), "target/build.log");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.8.0_402", "11.0.22"})
  void refusesAnOldJava(String version) throws IOException {
    Files.writeString(tools.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");

    assertRefused(job("ensgd"), "older than Java 17");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ensgd", "submit"})
  void turnsRegisterSchedulingOffAfterJdk17(String launcher) throws IOException {
    Files.writeString(tools.resolve("release"), "JAVA_VERSION=\"17.0.15\"\n");
    assertThat(job(launcher, "run").succeed().out()).doesNotContain("OptoRegScheduling");

    Files.writeString(tools.resolve("release"), "JAVA_VERSION=\"25\"\n");
    assertThat(job(launcher, "run").succeed().out()).contains("-XX:-OptoRegScheduling");
  }

  @Test
  void usesOnlyTheClassArchiveOfItsOwnJdk() throws IOException {
    job("ensgd").succeed();
    Path archive = Files.createFile(home.resolve("target/classes-17.jsa"));
    assertThat(job("ensgd").succeed().out()).contains("-XX:SharedArchiveFile=" + archive);

    Files.writeString(tools.resolve("release"), "JAVA_VERSION=\"25\"\n");
    assertThat(job("ensgd").succeed().out()).doesNotContain("SharedArchiveFile");
  }

  @Test
  void namesAWrongHomeVariable() {
    assertRefused(job("ensgd").env("JAVA_HOME", folder), "JAVA_HOME is " + folder);
    assertRefused(
        job("submit", "status", "x").env("SPARK_HOME", folder), "SPARK_HOME is " + folder);
  }

  @Test
  void submitGivesSparkTheOptionsBeforeTheCommand() {
    Result run =
        job("submit", "--supervise", "--name", "run", "--master=yarn", "run", "a b", "--out", "o")
            .env("SPARK_SUBMIT_OPTS", "-Dmine=1")
            .succeed();

    List<String> lines = run.out().lines().toList();
    assertThat(lines.get(lines.size() - 1))
        .startsWith("--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS")
        .endsWith(" -Dmine=1");
    assertThat(lines.subList(1, lines.size() - 1))
        .containsExactly(
            "--class",
            "org.ensgd.cli.Main",
            "--supervise",
            "--name",
            "run",
            "--master=yarn",
            home + "/target/ensgd-1-all.jar",
            "run",
            "a b",
            "--out",
            "o");
  }

  @Test
  void submitNeedsACommand() {
    assertRefused(job("submit", "--master", "yarn"), "Usage: jobs/submit");
    assertRefused(job("submit", "--master"), "--master needs a value");
  }

  private static void assertRefused(Program program, String message) {
    Result result = program.run();
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(result.out()).isEmpty();
  }

  private Program job(String name, Object... arguments) {
    return new Program(home.resolve("jobs").resolve(name))
        .with(arguments)
        .in(folder)
        .env("CHECKOUT", home)
        .env("JAVA_HOME", tools)
        .env("SPARK_HOME", tools)
        .env("PATH", tools.resolve("bin") + ":" + System.getenv("PATH"))
        .withoutEnv("ENSGD_JAR");
  }

  private void tool(String name, String script) throws IOException {
    Path file = Files.createDirectories(tools.resolve("bin")).resolve(name);
    Files.writeString(file, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true);
  }

  private int builds() throws IOException {
    return Files.readAllLines(home.resolve("builds")).size();
  }
}
