package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.ThreadUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.ensgd.api.Objective;
import org.ensgd.common.Causes;
import org.ensgd.study.ObjectiveKind.Resources;
import org.ensgd.study.TrialFailure;
import org.jspecify.annotations.Nullable;

/** A user's {@link Objective}, or what calls a Python function, in a thread of its own. */
final class ThreadJob implements Job, Objective.Context {
  private static final Duration LONGEST_STOP = Duration.ofSeconds(10);

  /** File times move in ticks of up to this long. */
  private static final Duration TICK = Duration.ofMillis(11);

  private final String trialId;
  private final OwnParameters given;
  private final TrialFolder folder;
  private final List<String> lines = new ArrayList<>();
  private final Body body;
  private int taken;
  private final int threads;
  private final List<String> gpus;
  private final Thread thread = new Thread(this::run, "ensgd-objective");
  private volatile boolean stopped;
  private volatile @Nullable Throwable thrown;

  /** The checkpoint folder as it was at the last report. */
  private Map<Path, FileTime> reported = Map.of();

  /** What the thread runs. */
  interface Body extends Objective {
    /** Returns the end of what it has printed, once it has ended; by default, the stack trace. */
    default byte[] output(@Nullable Throwable thrown) {
      return thrown == null ? new byte[0] : ExceptionUtils.getStackTrace(thrown).getBytes(UTF_8);
    }
  }

  /** Runs a new instance of the user's class. */
  static Body ofClass(Program program) {
    return trial ->
        Class.forName(program.className(), false, Thread.currentThread().getContextClassLoader())
            .asSubclass(Objective.class)
            .getConstructor()
            .newInstance()
            .run(trial);
  }

  ThreadJob(
      String trialId, OwnParameters given, TrialFolder folder, Resources resources, Body body) {
    this.trialId = trialId;
    this.given = given;
    this.folder = folder;
    threads = resources.threads();
    gpus = resources.gpus();
    this.body = body;
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      body.run(this);
    } catch (Exception | Error failure) {
      thrown = stopped ? null : failure;
    }
  }

  @Override
  public Map<String, Object> parameters() {
    return given.plainValues();
  }

  @Override
  public Path folder() {
    return Uncheck.get(folder::paths).work();
  }

  @Override
  public Path checkpoint() {
    return Uncheck.get(folder::paths).checkpoint();
  }

  @Override
  public Path artifacts() {
    return Uncheck.get(folder::paths).artifacts();
  }

  @Override
  public String id() {
    return trialId;
  }

  @Override
  public String env(String name) {
    return StringUtils.defaultIfEmpty(
        given.program().env().get(name), System.getenv().getOrDefault(name, ""));
  }

  @Override
  public int threads() {
    return threads;
  }

  @Override
  public List<String> gpus() {
    return gpus;
  }

  @Override
  public synchronized void report(Map<String, ? extends Number> metrics) {
    if (stopped) {
      throw new CancellationException("the trial is paused");
    }
    StringJoiner line = new StringJoiner(",", "{", "}");
    new TreeMap<>(metrics)
        .forEach(
            (name, value) ->
                line.add(
                    '"'
                        + new String(JsonStringEncoder.getInstance().quoteAsString(name))
                        + "\":"
                        + value.doubleValue()));
    Map<Path, FileTime> times = Uncheck.get(this::changeTimes);
    if (times.size() > 1 && !times.equals(reported)) {
      // From the next tick on, every change shows in the times.
      ThreadUtils.sleepQuietly(TICK);
    }
    reported = times;
    lines.add(line.toString());
  }

  private Map<Path, FileTime> changeTimes() throws IOException {
    Optional<Job.Paths> paths = folder.ifMade();
    return paths.isEmpty() ? Map.of() : SavedState.changeTimes(paths.get().checkpoint());
  }

  @Override
  public synchronized Optional<String> nextLine(boolean ended) {
    return taken < lines.size() ? Optional.of(lines.get(taken++)) : Optional.empty();
  }

  @Override
  public synchronized String lines() {
    return lines.stream().map(line -> line + "\n").collect(Collectors.joining());
  }

  @Override
  public boolean awaitEnd(Duration time) throws InterruptedException {
    thread.join(time.toMillis());
    return !thread.isAlive();
  }

  /** No report can come meanwhile. */
  @Override
  public synchronized <T> Optional<T> atLastLine(IOSupplier<T> copy) throws IOException {
    if (!reported.equals(changeTimes())) {
      return Optional.empty();
    }
    T copied = copy.get();
    return reported.equals(changeTimes()) ? Optional.of(copied) : Optional.empty();
  }

  @Override
  public Optional<TrialFailure> failure() {
    return Optional.ofNullable(thrown).map(ThreadJob::explained);
  }

  private static TrialFailure explained(Throwable failure) {
    if (failure instanceof TrialFailure known) {
      return known;
    }
    TrialFailure.Blame blame = TrialFailure.Blame.TRIAL;
    if (failure instanceof ClassNotFoundException || failure instanceof LinkageError) {
      blame = TrialFailure.Blame.MACHINE;
    } else if (failure instanceof OutOfMemoryError) {
      blame = TrialFailure.Blame.TRIAL_OR_NEIGHBOURS;
    }
    return new TrialFailure(blame, "the objective threw " + Causes.describe(failure));
  }

  @Override
  public byte[] output() {
    return body.output(thrown);
  }

  @Override
  public void stop() {
    stopped = true;
    thread.interrupt();
    try {
      thread.join(LONGEST_STOP.toMillis());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
