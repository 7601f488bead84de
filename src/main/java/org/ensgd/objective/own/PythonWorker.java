package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.ensgd.common.Scratch;
import org.ensgd.study.ObjectiveKind.Resources;
import org.ensgd.study.TrialFailure;

/**
 * A Python process that runs one function's trials in turn, so that its imports are paid once. It
 * speaks lines of JSON; the package's {@code _worker.py} is the other side.
 */
public final class PythonWorker {
  /** An executor is not told when a run ends, so a worker that nobody borrows ends by itself. */
  private static final long IDLE_SECONDS = 60;

  /** The workers that wait for a trial, and since when. */
  private static final Map<PythonWorker, Long> IDLE = new HashMap<>();

  private final List<Object> purpose;
  private final Job.Paths paths;
  private final Path log;
  private final Process process;
  private final Processes processes;

  /** An empty line stands for the end of the process. */
  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();

  @SuppressWarnings("FutureReturnValueIgnored") // Adding to the queue cannot fail.
  private PythonWorker(
      List<Object> purpose, Program program, ShippedFiles files, Resources resources)
      throws IOException {
    this.purpose = purpose;
    paths = new Job.Paths(Scratch.folder(Processes.PURPOSE).toRealPath());
    log = paths.root().resolve("output");
    try {
      files.unpackFunction(paths.root());
      Path function = paths.root().resolve(ShippedFiles.FUNCTION);
      ProcessBuilder builder =
          new ProcessBuilder(
                  "setsid", "--", python(function), function.resolve("worker.py").toString())
              .directory(Files.createDirectory(paths.work()).toFile())
              .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()));
      CommandJob.environment(builder, program, paths, resources);
      process = CommandJob.start(builder);
    } catch (IOException | TrialFailure failure) {
      Scratch.delete(paths.root());
      throw failure;
    }
    processes = new Processes(process, paths);
    Thread reader = new Thread(this::read, "ensgd-python-worker");
    reader.setDaemon(true);
    reader.start();
    // A child that it forked may keep the pipe open.
    process.onExit().thenRun(() -> messages.add(""));
  }

  /** Takes the first of the listed interpreters that this machine has. The last may be a name. */
  private static String python(Path function) throws IOException {
    List<String> listed = Files.readAllLines(function.resolve("pythons"));
    return listed.stream()
        .filter(path -> Files.isExecutable(Path.of(path)))
        .findFirst()
        .orElse(listed.get(listed.size() - 1));
  }

  static PythonWorker borrow(Program program, ShippedFiles files, Resources resources)
      throws IOException {
    List<Object> purpose =
        List.of(files.hash(), program.env(), resources.threads(), resources.gpus());
    synchronized (IDLE) {
      for (PythonWorker worker : IDLE.keySet()) {
        if (worker.purpose.equals(purpose) && worker.process.isAlive()) {
          IDLE.remove(worker);
          return worker;
        }
      }
    }
    return new PythonWorker(purpose, program, files, resources);
  }

  /** Ends the workers of this JVM that no trial is using. */
  public static void endIdle() {
    endIdleSince(System.nanoTime());
  }

  private static void endIdleSince(long nanos) {
    synchronized (IDLE) {
      for (PythonWorker worker : List.copyOf(IDLE.keySet())) {
        if (IDLE.getOrDefault(worker, nanos) - nanos <= 0) {
          IDLE.remove(worker);
          worker.end();
        }
      }
    }
  }

  private void read() {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      // What Python's start-up prints comes before the worker has the pipe to itself.
      lines.lines().filter(line -> line.startsWith("{")).forEach(messages::add);
    } catch (IOException | UncheckedIOException closed) {
      // The end of the process is noted anyway.
    }
  }

  void send(JsonNode message) {
    try {
      process.getOutputStream().write((message + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException gone) {
      // The next receive says how it ended.
    }
  }

  /** Returns the next message, or throws the failure that the end of the process is. */
  JsonNode receive() throws IOException, InterruptedException {
    String line = messages.take();
    if (line.isEmpty()) {
      throw CommandJob.failure("Python", process.waitFor());
    }
    return OwnObjective.MAPPER.readTree(line);
  }

  /** Answers the function's next message with null, which ends it. Says whether it has ended. */
  boolean pause(Duration longest) throws InterruptedException {
    send(NullNode.getInstance());
    long deadline = System.nanoTime() + longest.toNanos();
    String line;
    do {
      line = messages.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } while (line != null && !line.isEmpty() && !line.startsWith("{\"end\""));
    return line != null && !line.isEmpty();
  }

  /** Keeps an idle worker for the next trial, and kills any other. Returns the trial's output. */
  byte[] giveBack(boolean isIdle) {
    byte[] output = new byte[0];
    try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "rw")) {
      output = new byte[(int) Math.min(file.length(), CommandJob.MOST_OUTPUT)];
      file.seek(file.length() - output.length);
      file.readFully(output);
      file.setLength(0);
    } catch (IOException unreadable) {
      // The trial's result does not depend on its log.
    }
    if (isIdle) {
      long now = System.nanoTime();
      synchronized (IDLE) {
        IDLE.put(this, now);
      }
      CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS)
          .execute(() -> endIdleSince(now));
    } else {
      end();
    }
    return output;
  }

  private void end() {
    processes.kill();
    Scratch.delete(paths.root());
  }
}
