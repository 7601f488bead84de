package org.ensgd.cli;

import java.io.Console;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.ensgd.common.Durations;
import org.ensgd.run.Progress;
import org.ensgd.run.SweepListener;
import org.ensgd.study.Metric;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;

/** Shows a run: one live line on a terminal, and plain lines anywhere else. */
final class ProgressPrinter implements SweepListener, AutoCloseable {
  private static final String CLEAR_LINE = "\r\u001b[K";

  /** The live line is cut at the window's edge: a wrapped one could not be redrawn. */
  private static final String WRAP_OFF = "\u001b[?7l";

  private static final String WRAP_ON = "\u001b[?7h";
  private static final int BAR_WIDTH = 20;
  private static final Duration LOG_EVERY = Duration.ofSeconds(30);

  private final PrintStream err;
  private final boolean live;
  private String liveLine = "";
  private long loggedNanos = System.nanoTime() - LOG_EVERY.minusSeconds(3).toNanos();

  ProgressPrinter(PrintStream err, boolean live) {
    this.err = err;
    this.live = live;
  }

  /** Returns whether standard error is a terminal that can redraw a line. */
  static boolean onTerminal() {
    if (System.getenv().getOrDefault("TERM", "dumb").equals("dumb")) {
      return false;
    }
    try {
      String device =
          Files.readSymbolicLink(Path.of("/proc/self/fd/" + LauncherStderr.DESCRIPTOR)).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return consoleIsTerminal();
    }
  }

  /** Some JDKs from 22 on have a console even in a pipe, and a method to tell. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean consoleIsTerminal() {
    Console console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  @Override
  public void warning(String message) {
    notice("warning: " + message);
  }

  @Override
  public void notice(String message) {
    err.println((liveLine.isEmpty() ? "" : CLEAR_LINE) + TextTable.printable(message));
    redraw();
  }

  @Override
  public void doing(String phase) {
    if (err instanceof SignsOfLife signs) {
      signs.doing(phase);
    }
  }

  @Override
  public void ended(TrialResult result, Progress progress) {
    if (!live || result.errorMessage() != null) {
      notice(
          "[%s/%s] %s %s (%s): %s"
              .formatted(
                  progress.ended(),
                  progress.total(),
                  result.status().key(),
                  result.trial().label(),
                  result.id(),
                  detail(result)));
    }
    if (live) {
      progress(progress);
    }
  }

  @Override
  public void progress(Progress progress) {
    if (live) {
      int filled = (int) (progress.share() * BAR_WIDTH);
      liveLine = "[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + line(progress);
      redraw();
    } else if (System.nanoTime() - loggedNanos >= LOG_EVERY.toNanos()) {
      loggedNanos = System.nanoTime();
      notice(line(progress));
    }
  }

  @Override
  public void close() {
    if (!liveLine.isEmpty()) {
      err.print(CLEAR_LINE);
      err.flush();
    }
  }

  /** Returns a result's scores, or why it has none. */
  static String detail(TrialResult result) {
    if (result.status() == Status.PRUNED) {
      return "stopped after epoch " + result.epochs().size();
    }
    Metric metric = result.settings().headline();
    boolean tested = result.settings().hasTestRows();
    return result
        .best()
        .map(
            best ->
                "%s %s at epoch %s of %s, %s"
                    .formatted(
                        tested ? "test " + metric.words() : metric.name(),
                        SummaryText.score(
                            metric, (tested ? best.test() : best.validation()).get(metric)),
                        best.number(),
                        result.epochs().get(result.epochs().size() - 1).number(),
                        Durations.format(result.seconds())))
        .orElseGet(() -> String.valueOf(result.errorMessage()).lines().findFirst().orElse(""));
  }

  static String line(Progress progress) {
    return "%s%%, %s/%s trials, %s running%s%s"
        .formatted(
            (int) (progress.share() * 100),
            progress.ended(),
            progress.total(),
            progress.running(),
            progress.failed() > 0 ? ", " + progress.failed() + " failed" : "",
            progress
                .timeLeft()
                .map(
                    left ->
                        (progress.upperBound() ? ", at most " : ", about ")
                            + Durations.format(left)
                            + " left")
                .orElse(""));
  }

  private void redraw() {
    if (!liveLine.isEmpty()) {
      err.print(CLEAR_LINE + WRAP_OFF + liveLine + WRAP_ON);
      err.flush();
    }
  }
}
