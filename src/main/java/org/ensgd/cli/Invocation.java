package org.ensgd.cli;

import java.io.PrintStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.ensgd.common.Durations;
import org.ensgd.common.Location;
import org.ensgd.data.DataLoader;
import org.ensgd.run.TrialLauncher;
import org.ensgd.run.spark.SparkLauncher;
import org.ensgd.store.ResultFolder;
import org.jspecify.annotations.Nullable;

/** One use of a command: its arguments, its streams, and Hadoop and Spark if it asks for them. */
final class Invocation implements AutoCloseable {
  private final long startNanos = System.nanoTime();
  private final CommandLine line;
  private final PrintStream out;
  private final PrintStream err;
  private final StopSignals signals;
  private @Nullable Configuration hadoop;
  private @Nullable JavaSparkContext spark;
  private boolean startedSpark;

  Invocation(CommandLine line, PrintStream out, PrintStream err, StopSignals signals) {
    this.line = line;
    this.out = out;
    this.err = err;
    this.signals = signals;
  }

  List<String> arguments() {
    return line.getArgList();
  }

  String argument(int index) {
    return arguments().get(index);
  }

  boolean has(Option flag) {
    return line.hasOption(flag);
  }

  /** Returns the flag's last value, so that a user can override what a wrapper script passes. */
  Optional<String> value(Option flag) {
    return values(flag).stream().reduce((earlier, later) -> later);
  }

  List<String> values(Option flag) {
    String[] values = line.getOptionValues(flag);
    return values == null ? List.of() : List.of(values);
  }

  /** Returns the names that a flag lists, with commas or by being repeated. */
  List<String> names(Option flag) {
    return values(flag).stream()
        .flatMap(names -> Arrays.stream(names.split(",", -1)))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toList();
  }

  Optional<Duration> duration(Option flag) {
    return value(flag).map(text -> Durations.parse("--" + flag.getLongOpt(), text));
  }

  /** Returns the stream for results. */
  PrintStream out() {
    return out;
  }

  /** Returns the stream for progress and warnings. */
  PrintStream err() {
    return err;
  }

  /** Returns {@code --data-dir}, or null for the default. */
  @Nullable String dataDir() {
    return value(Flags.DATA_DIR).orElse(null);
  }

  /** Gives the configuration that Spark would use. Making it is slow, and local paths need none. */
  Supplier<Configuration> hadoop() {
    return this::hadoopConfiguration;
  }

  private synchronized Configuration hadoopConfiguration() {
    if (hadoop == null) {
      hadoop = SparkStarter.hadoopConfiguration();
    }
    return hadoop;
  }

  Location location(String text) {
    return Location.of(text, hadoop());
  }

  /** Opens the result folder that the first argument names. */
  ResultFolder folder() {
    return ResultFolder.open(location(argument(0)), hadoop());
  }

  DataLoader dataLoader() {
    return new DataLoader(dataDir(), hadoop()).withSpark(this::session);
  }

  SparkSession session() {
    spark();
    return SparkSession.builder().getOrCreate();
  }

  /** Names what the command does from now on, in case that takes long. */
  void doing(String what) {
    if (err instanceof SignsOfLife signs) {
      signs.doing(what);
    }
  }

  /** From now on the command waits for its user, so its silence needs no explaining. */
  void idle() {
    doing("");
  }

  void warn(String message) {
    err.println("warning: " + TextTable.printable(message));
  }

  /** Returns Spark if it is running, or a master or any of its properties is set; else threads. */
  TrialLauncher.Factory launcher() {
    return has(Flags.MASTER) || SparkStarter.isConfigured() || SparkStarter.existing().isPresent()
        ? SparkLauncher.on(this::spark)
        : TrialLauncher.threads();
  }

  /** Returns this JVM's Spark. If there is none it starts one, which stops with the command. */
  JavaSparkContext spark() {
    if (spark == null) {
      doing("Starting Spark");
      Optional<JavaSparkContext> existing = SparkStarter.existing();
      spark = existing.orElseGet(() -> SparkStarter.start(value(Flags.MASTER)));
      startedSpark = existing.isEmpty();
      if (!value(Flags.MASTER).orElse(spark.master()).equals(spark.master())) {
        warn("--master has no effect, as Spark is already running on " + spark.master());
      }
      if (spark.sc().uiWebUrl().isDefined()) {
        err.println("Spark UI: " + spark.sc().uiWebUrl().get());
      }
      doing("Working");
    }
    return spark;
  }

  /**
   * Returns whether {@code --max-time} has passed or Ctrl-C or SIGTERM has come. From this call on
   * the signals no longer end the process.
   */
  BooleanSupplier stopRequested() {
    signals.listen();
    return () -> signals.received() || isOutOfTime();
  }

  /** Returns whether {@code --max-time} has passed, and no signal has come. */
  boolean isOutOfTime() {
    return !signals.received()
        && duration(Flags.MAX_TIME).filter(limit -> elapsed().compareTo(limit) >= 0).isPresent();
  }

  /** Makes Ctrl-C and SIGTERM exit with 3 even before {@link #stopRequested} is called. */
  void exitOnSignal() {
    signals.exitAtOnce();
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  @Override
  public void close() {
    if (spark != null && startedSpark) {
      spark.stop();
    }
  }
}
