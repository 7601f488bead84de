package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Durations;
import org.ensgd.study.Checkpoint;
import org.ensgd.study.Epoch;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.Objective;
import org.ensgd.study.Provenance;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialResult;
import org.ensgd.study.TrialResult.Status;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a user's trial. The program runs freely, while a step takes in one of its lines,
 * so that where a trial pauses does not depend on how far ahead the program is.
 */
final class OwnSession implements Session {
  private static final Duration POLL = Duration.ofMillis(5);
  private static final int LONGEST_LINE = 1 << 16;
  private static final int QUOTED_OUTPUT = 600;

  private final Trial trial;
  private final OwnParameters given;
  private final Objective.Resources resources;
  private final Path root;
  private final Job.Paths paths;
  private final Reports reports;
  private final InputStream lines;
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private final long startNanos = System.nanoTime();
  private @Nullable Job job;
  private boolean jobEnded;
  private boolean finished;
  private List<Epoch> restored = List.of();
  private double secondsBefore;
  private double secondsAtReport;

  OwnSession(Trial trial, ShippedFiles files, Objective.Resources resources) throws IOException {
    this.trial = trial;
    this.given = (OwnParameters) trial.settings();
    this.resources = resources;
    this.reports = new Reports(given.monitor());
    root = Files.createTempDirectory("ensgd-trial-").toAbsolutePath().normalize();
    paths =
        new Job.Paths(
            Files.createDirectory(root.resolve("work")),
            Files.writeString(
                root.resolve("parameters.json"), given.toTaskJson().path("parameters").toString()),
            Files.createFile(root.resolve("metrics.jsonl")),
            Files.createDirectory(root.resolve("checkpoint")));
    files.unpack(paths.work());
    lines = new BufferedInputStream(new FileInputStream(paths.metrics().toFile()));
  }

  @Override
  public void restore(Checkpoint checkpoint) throws IOException {
    Files.writeString(
        paths.metrics(),
        ShippedFiles.unpack(checkpoint.files(), paths.checkpoint()),
        StandardOpenOption.APPEND);
    restored = checkpoint.epochs();
    secondsBefore = checkpoint.seconds();
    secondsAtReport = secondsBefore;
  }

  @Override
  public void advance() throws IOException {
    try {
      if (!takeLine()) {
        await();
      }
    } catch (BadInputException wrong) {
      String end =
          StringUtils.right(new String(output(), UTF_8).strip(), QUOTED_OUTPUT)
              .replaceAll("\\s*\\R\\s*", " | ");
      throw new BadInputException(
          wrong.getMessage() + (end.isEmpty() ? "" : "; its output ends: " + end));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private boolean takeLine() throws IOException {
    int next = lines.read();
    for (; next >= 0 && next != '\n'; next = lines.read()) {
      line.write(next);
      if (line.size() > LONGEST_LINE) {
        throw new BadInputException("a line of the metrics is longer than 64 KB");
      }
    }
    if (next < 0 && !(jobEnded && line.size() > 0)) {
      return false;
    }
    double now = seconds();
    int index = reports.count();
    reports.add(
        line.toString(UTF_8),
        index < restored.size() ? restored.get(index).trainSeconds() : now - secondsAtReport);
    secondsAtReport = now;
    line.reset();
    finished = reports.divergence() != null;
    return true;
  }

  private void await() throws InterruptedException {
    Program program = given.program();
    if (job == null) {
      job =
          program.command().isEmpty()
              ? new ClassJob(given, paths, resources.threads(), resources.gpus())
              : new CommandJob(program, paths, resources);
    }
    if (jobEnded) {
      Optional<String> failure = job.failure();
      if (failure.isPresent() || reports.count() == 0) {
        throw new BadInputException(
            failure.orElse("the objective ended without reporting " + program.monitor().name()));
      }
      finished = true;
    } else if (!program.timeout().isZero() && seconds() * 1000 > program.timeout().toMillis()) {
      throw new BadInputException(
          "it passed its timeout of " + Durations.format(program.timeout()));
    }
    jobEnded = job.awaitEnd(POLL);
  }

  @Override
  public Optional<Checkpoint> checkpoint() {
    if (job == null) {
      return Optional.empty();
    }
    return SavedState.take(paths)
        .map(
            state ->
                new Checkpoint(
                    state.lines(),
                    Map.of(),
                    state.packed(),
                    reports.epochs(),
                    new Checkpoint.OpenEpoch(0, 0, 0),
                    seconds()));
  }

  @Override
  public boolean finished() {
    return finished;
  }

  @Override
  public double epochsDone() {
    return reports.count();
  }

  @Override
  public List<Epoch> epochs() {
    return reports.epochs();
  }

  @Override
  public TrialResult result() {
    String divergence = reports.divergence();
    Status status = divergence != null ? Status.DIVERGED : finished ? Status.DONE : Status.PRUNED;
    return new TrialResult(
        trial,
        status,
        reports.epochs(),
        null,
        null,
        null,
        divergence,
        seconds(),
        List.of(),
        Provenance.here(given.engine(), resources.threads()));
  }

  @Override
  public Optional<NamedArrays> model() {
    return Optional.empty();
  }

  @Override
  public byte[] output() {
    if (job == null) {
      return new byte[0];
    }
    job.stop();
    return given.masking().apply(new String(job.output(), UTF_8)).getBytes(UTF_8);
  }

  @Override
  public void close() {
    Optional.ofNullable(job).ifPresent(Job::stop);
    IOUtils.closeQuietly(lines);
    FileUtils.deleteQuietly(root.toFile());
  }

  private double seconds() {
    return secondsBefore + (System.nanoTime() - startNanos) / 1e9;
  }
}
