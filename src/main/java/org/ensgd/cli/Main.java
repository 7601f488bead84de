package org.ensgd.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Build;
import org.ensgd.common.Causes;
import org.ensgd.common.Words;

/** The entry point of {@code jobs/ensgd} and {@code spark-submit}. */
public final class Main {
  private Main() {}

  /**
   * Runs one command and exits with its code. Where Spark is running already, the JVM is somebody
   * else's: this returns instead, or throws if the code is not 0.
   */
  public static void main(String[] args) {
    if (SparkStarter.existing().isPresent()) {
      ExitCode exit = run(List.of(args), System.out, System.err, StopSignals.ignored(System.err));
      if (exit != ExitCode.DONE) {
        throw new IllegalStateException(
            "ensgd ended with code %s (%s); standard error says why"
                .formatted(exit.number(), exit));
      }
      return;
    }
    LauncherStderr.adopt();
    SparkLog.takeOver();
    ExitCode exit =
        run(List.of(args), System.out, SignsOfLife.on(System.err), new StopSignals(System.err));
    System.out.flush();
    // YARN counts even System.exit(0) as a failed driver.
    if (exit != ExitCode.DONE || !SparkStarter.inClusterDeployMode()) {
      System.exit(exit.number());
    }
  }

  static ExitCode run(List<String> words, PrintStream out, PrintStream err, StopSignals signals) {
    return explained(() -> dispatch(words, out, err, signals), err);
  }

  interface Work {
    ExitCode run() throws IOException;
  }

  /** Turns whatever the work throws into a message and an exit code. */
  static ExitCode explained(Work work, PrintStream err) {
    try {
      return work.run();
    } catch (BadInputException bad) {
      err.println("error: " + bad.getMessage());
      return ExitCode.BAD_INPUT;
    } catch (IOException | UncheckedIOException failure) {
      SparkLog.record(failure);
      err.println("error: " + Causes.describe(failure));
      return ExitCode.FAILED;
    } catch (OutOfMemoryError full) {
      SparkLog.record(full);
      err.printf(
          "error: %s. The heap has %s; raise it with ENSGD_JAVA_OPTS=-Xmx... or --driver-memory%n",
          Causes.describe(full), Words.bytes(Runtime.getRuntime().maxMemory()));
      return ExitCode.FAILED;
    } catch (RuntimeException | Error bug) {
      // Left to the JVM, this could hang: Spark's threads would keep it alive.
      bug.printStackTrace(err);
      return ExitCode.FAILED;
    }
  }

  private static ExitCode dispatch(
      List<String> words, PrintStream out, PrintStream err, StopSignals signals)
      throws IOException {
    if (words.isEmpty()) {
      err.print(Help.overview());
      return ExitCode.BAD_INPUT;
    }
    if (words.get(0).equals("--version")) {
      out.println("ensgd " + Build.version() + " (" + Build.commit() + ")");
      return ExitCode.DONE;
    }
    List<String> others = words.stream().filter(word -> !isHelpFlag(word)).toList();
    boolean helpCommand = !others.isEmpty() && others.get(0).equals("help");
    if (helpCommand || others.size() < words.size()) {
      List<String> topic = helpCommand ? others.subList(1, others.size()) : others;
      out.print(Commands.find(topic).map(Help::of).orElseGet(Help::overview));
      return ExitCode.DONE;
    }
    Command command = Commands.require(words);
    List<String> rest = words.subList(Commands.words(command).size(), words.size());
    try (Invocation call = new Invocation(Arguments.parse(command, rest), out, err, signals)) {
      return command.run(call);
    }
  }

  private static boolean isHelpFlag(String word) {
    return word.equals("--help") || word.equals("-h");
  }
}
