package org.ensgd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A command line to run in a process of its own, on the tests' JDK, with Spark on loopback. */
public final class Program {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  private final ProcessBuilder builder = new ProcessBuilder(new ArrayList<>());
  private Duration patience = PATIENCE;

  public Program(Object... words) {
    with(words);
    env("JAVA_HOME", System.getProperty("java.home"));
    env("SPARK_LOCAL_IP", "127.0.0.1");
  }

  /** The tests' own {@code java} with these arguments. */
  public static Program java(Object... arguments) {
    return new Program(Path.of(System.getProperty("java.home"), "bin", "java")).with(arguments);
  }

  /** Appends arguments. */
  public Program with(Object... words) {
    for (Object word : words) {
      builder.command().add(word.toString());
    }
    return this;
  }

  /** Puts words in front, such as a program that runs this one. */
  public Program under(List<String> words) {
    builder.command().addAll(0, words);
    return this;
  }

  public Program env(String name, Object value) {
    builder.environment().put(name, value.toString());
    return this;
  }

  public Program withoutEnv(String name) {
    builder.environment().remove(name);
    return this;
  }

  /** Sets how long {@link #run} waits. */
  public Program within(Duration time) {
    patience = time;
    return this;
  }

  /** Sets the working folder. */
  public Program in(Path folder) {
    builder.directory(folder.toFile());
    return this;
  }

  /** Runs it to its end. */
  public Result run() {
    try (Running running = start()) {
      return running.await(patience);
    }
  }

  /** Runs it to its end, which must be exit code 0. */
  public Result succeed() {
    Result result = run();
    assertThat(result.exitCode()).as("exit code of %s%n%s", builder.command(), result).isZero();
    return result;
  }

  public Running start() {
    try {
      Path logs = Files.createDirectories(Checkout.TARGET.resolve("program-logs"));
      Path out = Files.createTempFile(logs, "", ".out");
      Path err = Path.of(out.toString().replaceFirst("out$", "err"));
      Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
      process.getOutputStream().close();
      return new Running(process, out, err);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** How a program ended. */
  public record Result(int exitCode, String out, String err) {
    @Override
    public String toString() {
      return "exit " + exitCode + "\n" + tail(out) + tail(err);
    }

    private static String tail(String text) {
      return text.substring(Math.max(0, text.length() - 6000));
    }
  }

  /** A started program. Closing it ends the process and those it started. */
  public record Running(Process process, Path out, Path err) implements AutoCloseable {
    public Result await() {
      return await(PATIENCE);
    }

    private Result await(Duration patience) {
      if (!endsWithin(patience)) {
        throw new AssertionError("Still running after " + patience + "; see " + err);
      }
      return new Result(process.exitValue(), read(out), read(err));
    }

    /** Waits until the program has printed this, on either stream. */
    public Running awaitText(String text) {
      Instant deadline = Instant.now().plus(PATIENCE);
      while (true) {
        boolean ended = endsWithin(Duration.ofMillis(100));
        if (read(out).contains(text) || read(err).contains(text)) {
          return this;
        }
        if (ended || Instant.now().isAfter(deadline)) {
          close();
          throw new AssertionError("Never printed \"" + text + "\": " + await());
        }
      }
    }

    @Override
    public void close() {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroy();
      if (!endsWithin(Duration.ofSeconds(10))) {
        process.destroyForcibly();
      }
      children.forEach(ProcessHandle::destroyForcibly);
    }

    private boolean endsWithin(Duration time) {
      try {
        return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException(e);
      }
    }

    private static String read(Path file) {
      try {
        return new String(Files.readAllBytes(file), UTF_8);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
