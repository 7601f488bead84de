package org.ensgd.cli;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.Property;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.config.builder.impl.BuiltConfiguration;
import org.apache.spark.internal.Logging$;
import org.ensgd.common.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * Sends the warnings of Spark and Hadoop to a file, so that the terminal shows only ours. They wait
 * in memory until a command names the file: one that only reads leaves nothing behind.
 */
final class SparkLog extends AbstractAppender {
  private static final int MOST_CHARACTERS_WAITING = 1 << 20;
  private static @Nullable SparkLog installed;

  private final StringBuilder waiting = new StringBuilder();

  /** Log4j holds a context only weakly, and would forget this log until somebody has a logger. */
  private final Logger errors = LogManager.getLogger(Main.class);

  private @Nullable Path file;

  private SparkLog() {
    super("ensgd", null, null, true, Property.EMPTY_ARRAY);
  }

  /** Replaces the logging, unless the user configured it or a cluster manager collects it. */
  static void takeOver() {
    if (System.getProperty("log4j2.configurationFile") != null
        || System.getProperty("log4j.configurationFile") != null
        || SparkStarter.inClusterDeployMode()) {
      return;
    }
    forgetSparksProfile();
    SparkLog log = new SparkLog();
    log.start();
    ConfigurationBuilder<BuiltConfiguration> builder =
        ConfigurationBuilderFactory.newConfigurationBuilder();
    Configuration configuration = builder.add(builder.newRootLogger(Level.WARN)).build();
    configuration.getRootLogger().addAppender(log, Level.WARN, null);
    Configurator.reconfigure(configuration);
    installed = log;
  }

  /** Spark 4 would load its default profile again on starting, if spark-submit has loaded it. */
  private static void forgetSparksProfile() {
    try {
      Logging$.MODULE$.org$apache$spark$internal$Logging$$defaultSparkLog4jConfig_$eq(false);
    } catch (LinkageError otherSpark) {
      // At worst Spark logs to the terminal.
    }
  }

  /** Appends to this file from now on. */
  static void sendTo(Path file) {
    if (installed != null) {
      installed.open(file);
    }
  }

  /**
   * Returns the log's file. If no command has named one, it is temporary, and the next run removes
   * it.
   */
  static Optional<Path> file() {
    return installed == null ? Optional.empty() : installed.fileOrTemporary();
  }

  /** Keeps the stack trace of an error that the user sees as one line. */
  static void record(Throwable failure) {
    Logger logger = installed == null ? LogManager.getLogger(Main.class) : installed.errors;
    logger.error("The command failed", failure);
  }

  @Override
  public synchronized void append(LogEvent event) {
    StringWriter entry = new StringWriter();
    PrintWriter writer = new PrintWriter(entry);
    writer.printf(
        "%s %s %s: %s%n",
        Instant.ofEpochMilli(event.getTimeMillis()),
        event.getLevel(),
        event.getLoggerName(),
        event.getMessage().getFormattedMessage());
    if (event.getThrown() != null) {
      event.getThrown().printStackTrace(writer);
    }
    if (waiting.length() < MOST_CHARACTERS_WAITING) {
      waiting.append(entry);
    }
    flush();
  }

  private synchronized void open(Path target) {
    file = target;
    flush();
  }

  private synchronized Optional<Path> fileOrTemporary() {
    try {
      if (file == null) {
        open(Scratch.folder("log").resolve("spark.log"));
      }
    } catch (IOException noRoom) {
      return Optional.empty();
    }
    return Optional.ofNullable(file).filter(Files::exists);
  }

  private boolean flush() {
    if (file == null || waiting.isEmpty()) {
      return false;
    }
    try {
      Files.writeString(file, waiting, CREATE, APPEND);
      waiting.setLength(0);
      return true;
    } catch (IOException diskFull) {
      // The entries wait for the next try; a sweep does not end over its log.
      return false;
    }
  }
}
