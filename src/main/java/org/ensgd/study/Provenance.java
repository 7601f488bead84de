package org.ensgd.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.stream.Stream;
import org.ensgd.common.Build;

/**
 * Where and when a trial ended. None of it changes the result.
 *
 * @param kernel the code that did the arithmetic; empty for a failed trial
 */
public record Provenance(
    String version,
    String commit,
    String jdk,
    String os,
    String cpu,
    String kernel,
    int threads,
    Instant finishedAt) {
  private static final String THIS_CPU = readCpu();

  /** Describes this JVM, now. */
  public static Provenance here(String kernel, int threads) {
    return new Provenance(
        Build.version(),
        Build.commit(),
        System.getProperty("java.vendor") + " " + Runtime.version(),
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        THIS_CPU,
        kernel,
        threads,
        Instant.now().truncatedTo(ChronoUnit.MILLIS));
  }

  private static String readCpu() {
    String fallback =
        Objects.requireNonNullElse(
            System.getenv("PROCESSOR_IDENTIFIER"), System.getProperty("os.arch"));
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(fallback);
    } catch (IOException | UncheckedIOException notLinux) {
      return fallback;
    }
  }
}
