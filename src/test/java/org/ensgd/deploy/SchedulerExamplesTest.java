package org.ensgd.deploy;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.ensgd.testing.Checkout;
import org.ensgd.testing.Program;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each example's command through the real launchers, with a stand-in for Java. */
class SchedulerExamplesTest {
  enum Example {
    CRON("crontab", "(?m)^0 22 \\* \\* \\* (.*)"),
    AIRFLOW("airflow_dag.py", "(?m)^ {12}\"(.*)\"$"),
    KUBERNETES("kubernetes-cronjob.yaml", "(?m)(?:command: \\[|-(?= --))([^]\\n]*)");

    private final String file;
    private final String commandParts;

    Example(String file, String commandParts) {
      this.file = file;
      this.commandParts = commandParts;
    }

    String command() throws IOException {
      return Pattern.compile(commandParts)
          .matcher(Files.readString(Checkout.ROOT.resolve("conf/schedulers/" + file)))
          .results()
          .map(part -> part.group(1))
          .collect(joining());
    }

    /** Cron mails any output, and the others go by the exit code. */
    boolean raises(Program.Result result) {
      return this == CRON ? !(result.out() + result.err()).isEmpty() : result.exitCode() != 0;
    }
  }

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void raisesEveryFailureButNotTheTimeLimit(Example example) throws IOException {
    Path jobs = Files.createDirectories(folder.resolve("ensgd/jobs"));
    for (String name : new String[] {"common.sh", "ensgd", "reproduce"}) {
      Files.copy(Checkout.ROOT.resolve("jobs/" + name), jobs.resolve(name));
    }
    Files.createFile(Files.createDirectory(jobs.resolveSibling("conf")).resolve("kernel.options"));
    Files.createFile(Files.createDirectory(jobs.resolveSibling("lib")).resolve("ensgd-1-all.jar"));
    String command =
        example
            .command()
            .replace("/srv/ensgd", folder.toString())
            .replace("/opt/ensgd", folder + "/ensgd");
    Program job =
        new Program("sh", "-c", command).env("JAVA_HOME", folder).env("ENSGD_CLASS_ARCHIVE", "off");

    assertThat(example.raises(job.run())).as("no Java").isTrue();
    java("echo 'error: reproduce has no flag --frsh' >&3; exit 2");
    assertThat(example.raises(job.run())).as("a mistyped flag").isTrue();
    java("kill -9 $$");
    assertThat(example.raises(job.run())).as("a killed JVM").isTrue();
    java("echo '{\"state\":\"stopped\"}'; exit 3");
    assertThat(example.raises(job.run())).as("a full disk").isTrue();
    java("echo '{\"state\":\"drifted\"}'; exit 4");
    assertThat(example.raises(job.run())).as("drift").isTrue();
    java("echo '{}'; echo Stopped >&3; case $* in *--max-time-ok*) exit 0 ;; esac; exit 3");
    assertThat(example.raises(job.run())).as("the time limit").isFalse();
  }

  private void java(String script) throws IOException {
    Path file = Files.createDirectories(folder.resolve("bin")).resolve("java");
    Files.writeString(file, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true);
  }
}
