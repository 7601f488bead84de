package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.commons.io.function.IOSupplier;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.Causes;
import org.ensgd.common.Scratch;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.TrialFailure;

/** A command in a session of its own, which ends with the command, the task or this JVM. */
final class CommandJob implements Job {
  static final int MOST_OUTPUT = 1 << 20;
  private static final String GPUS = "CUDA_VISIBLE_DEVICES";

  /** The launcher notes under this prefix what a variable was: "=VALUE", or empty if unset. */
  private static final String BEFORE_LAUNCHER = "ENSGD_WAS_";

  private static final List<String> THREAD_VARIABLES =
      List.of("ENSGD_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS");

  private final Job.Paths paths;
  private final MetricsFile metrics;
  private final WriteOrder order;
  private final Process process;
  private final Processes processes;
  private final Thread reader = new Thread(this::readOutput, "ensgd-output");
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private boolean stopped;

  CommandJob(
      String trialId, OwnParameters given, Job.Paths paths, ObjectiveKind.Resources resources)
      throws IOException {
    Program program = given.program();
    try {
      Files.writeString(paths.parameters(), given.toTaskJson().path("parameters").toString());
      metrics = new MetricsFile(Files.createFile(paths.metrics()));
    } catch (IOException full) {
      throw Scratch.noRoom(Causes.describe(full));
    }
    this.paths = paths;
    // A shipped file has lost its permissions.
    Path first = paths.work().resolve(program.command().get(0)).normalize();
    if (first.startsWith(paths.work())) {
      first.toFile().setExecutable(true);
    }
    List<String> words = new ArrayList<>(List.of("setsid", "--"));
    words.addAll(program.command());
    ProcessBuilder builder =
        new ProcessBuilder(words)
            .directory(paths.work().toFile())
            .redirectErrorStream(true)
            .redirectInput(Path.of("/dev/null").toFile());
    Map<String, String> environment = environment(builder, program, paths, resources);
    environment.put("ENSGD_METRICS", paths.metrics().toString());
    environment.put("ENSGD_CHECKPOINT", paths.checkpoint().toString());
    environment.put("ENSGD_ARTIFACTS", paths.artifacts().toString());
    environment.put("ENSGD_TRIAL_ID", trialId);
    order = new WriteOrder(paths);
    try {
      process = start(builder);
    } catch (TrialFailure missing) {
      order.close();
      throw missing;
    }
    processes = new Processes(process, paths);
    reader.setDaemon(true);
    reader.start();
  }

  /** Sets the variables that all of a user's processes get, and returns the environment. */
  static Map<String, String> environment(
      ProcessBuilder builder, Program program, Job.Paths paths, ObjectiveKind.Resources resources) {
    Map<String, String> environment = builder.environment();
    undoLauncher(environment);
    program
        .env()
        .forEach(
            (name, value) -> {
              if (!value.isEmpty()) {
                environment.put(name, value);
              }
            });
    environment.put(Processes.MARK, paths.parameters().toString());
    environment.put("PYTHONUNBUFFERED", "1");
    THREAD_VARIABLES.forEach(name -> environment.put(name, Integer.toString(resources.threads())));
    if (!resources.gpus().isEmpty()) {
      environment.put(GPUS, devices(resources.gpus(), System.getenv().getOrDefault(GPUS, "")));
    }
    return environment;
  }

  static Process start(ProcessBuilder builder) {
    try {
      Processes.startJanitor();
      return builder.start();
    } catch (IOException missing) {
      throw new TrialFailure(
          TrialFailure.Blame.MACHINE,
          "a command needs sh and util-linux's setsid on the executor's PATH ("
              + Causes.describe(missing)
              + ")");
    }
  }

  /** Gives a command the environment in which the user started ensgd. */
  static void undoLauncher(Map<String, String> environment) {
    for (String note : List.copyOf(environment.keySet())) {
      if (note.startsWith(BEFORE_LAUNCHER)) {
        String before = Objects.requireNonNull(environment.remove(note));
        environment.compute(
            note.substring(BEFORE_LAUNCHER.length()),
            (name, ours) -> before.isEmpty() ? null : before.substring(1));
      }
    }
  }

  /**
   * Takes Spark's addresses as places in the executor's own list of visible devices, as PySpark's
   * TorchDistributor does. An address that is no such place already names a device.
   */
  static String devices(List<String> addresses, String visible) {
    List<String> devices = List.of(StringUtils.split(visible, ", "));
    boolean arePlaces =
        addresses.stream()
            .allMatch(
                address ->
                    address.matches("\\d{1,9}") && Integer.parseInt(address) < devices.size());
    return addresses.stream()
        .map(address -> arePlaces ? devices.get(Integer.parseInt(address)) : address)
        .collect(Collectors.joining(","));
  }

  private void readOutput() {
    byte[] buffer = new byte[1 << 13];
    try (InputStream in = process.getInputStream()) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        keep(buffer, count);
      }
    } catch (IOException closed) {
      // The command is gone, and what it printed is kept.
    }
  }

  private synchronized void keep(byte[] bytes, int count) {
    if (output.size() > 2 * MOST_OUTPUT) {
      byte[] end = output();
      output.reset();
      output.writeBytes(end);
    }
    output.write(bytes, 0, count);
  }

  @Override
  public synchronized byte[] output() {
    byte[] all = output.toByteArray();
    return Arrays.copyOfRange(all, Math.max(0, all.length - MOST_OUTPUT), all.length);
  }

  @Override
  public boolean awaitEnd(Duration time) throws InterruptedException {
    order.folderIsNewer();
    return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public Optional<String> nextLine(boolean ended) throws IOException {
    return metrics.next(ended);
  }

  @Override
  public String lines() throws IOException {
    return new String(Files.readAllBytes(paths.metrics()), UTF_8);
  }

  @Override
  public Optional<TrialFailure> failure() {
    return process.exitValue() == 0
        ? Optional.empty()
        : Optional.of(failure("the command", process.exitValue()));
  }

  /** A shell's codes: 126 and 127 for a program that cannot start, and 128 plus a signal. */
  static TrialFailure failure(String who, int code) {
    String exited = who + " exited with " + code;
    return switch (code) {
      case 126, 127 -> new TrialFailure(TrialFailure.Blame.MACHINE, exited);
      case 128 + 1, 128 + 2, 128 + 15 ->
          new TrialFailure(TrialFailure.Blame.SIGNAL, exited + ", on a signal to stop");
      case 128 + 9 ->
          new TrialFailure(
              TrialFailure.Blame.TRIAL_OR_NEIGHBOURS,
              exited + ", killed perhaps for lack of memory");
      default -> new TrialFailure(TrialFailure.Blame.TRIAL, exited);
    };
  }

  /**
   * Stops the command, so that no write is under way. A change in a later tick than the last line
   * shows in the files' times, and one in the same tick in the order of the events. A subfolder is
   * watched only from a few milliseconds after it is made, so a file of that tick must also be
   * closed.
   */
  @Override
  public <T> Optional<T> atLastLine(IOSupplier<T> copy) throws IOException, InterruptedException {
    if (order.folderIsNewer()) {
      return Optional.empty();
    }
    return processes.whileStopped(
        pids -> {
          FileTime line = SavedState.changedAt(paths.metrics());
          Map<Path, FileTime> times = SavedState.changeTimes(paths.checkpoint());
          Set<Path> ofThatTick =
              times.keySet().stream()
                  .filter(file -> line.equals(times.get(file)) && Files.isRegularFile(file))
                  .collect(Collectors.toSet());
          if (order.folderIsNewer()
              || times.values().stream().anyMatch(time -> time.compareTo(line) > 0)
              || Processes.holdOpen(pids, ofThatTick)) {
            return Optional.empty();
          }
          T copied = copy.get();
          // A process in a container of its own is out of the signal's reach.
          boolean same =
              times.equals(SavedState.changeTimes(paths.checkpoint()))
                  && line.equals(SavedState.changedAt(paths.metrics()));
          return same ? Optional.of(copied) : Optional.empty();
        });
  }

  @Override
  public void stop() {
    if (stopped) {
      return;
    }
    stopped = true;
    processes.kill();
    // The last events still decide whether a checkpoint can be taken.
    order.folderIsNewer();
    order.close();
    try {
      reader.join(TimeUnit.SECONDS.toMillis(2));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
