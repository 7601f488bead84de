package org.ensgd.objective.own;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.ensgd.common.BadInputException;
import org.ensgd.study.Objective;

/** A command in a process group of its own, which ends with the command, the task or this JVM. */
final class CommandJob implements Job {
  private static final int MOST_OUTPUT = 1 << 20;

  /**
   * Leaves a watcher in the group, and then becomes the command. The watcher's pipe closes when the
   * command ends, when we close it, or when this JVM dies, even by SIGKILL. The shell never reads
   * the command's words as code.
   */
  private static final String WATCHED =
      "exec 3<&0 </dev/null; ( (trap '' INT TERM HUP; read -r line <&3; kill -s KILL -- -$$) >/dev/null 2>&1 & ); exec \"$@\" 3<&-";

  private static final List<String> THREAD_VARIABLES =
      List.of("ENSGD_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS");

  private final Process process;
  private final Thread reader = new Thread(this::readOutput, "ensgd-output");
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();

  CommandJob(Program program, Job.Paths paths, Objective.Resources resources) {
    List<String> command = program.command();
    // A shipped file has lost its permissions.
    Path first = paths.work().resolve(command.get(0)).normalize();
    if (first.startsWith(paths.work())) {
      first.toFile().setExecutable(true);
    }
    List<String> words = new ArrayList<>(List.of("setsid", "sh", "-c", WATCHED, "ensgd"));
    words.addAll(command);
    ProcessBuilder builder =
        new ProcessBuilder(words).directory(paths.work().toFile()).redirectErrorStream(true);
    Map<String, String> environment = builder.environment();
    program
        .env()
        .forEach(
            (name, value) -> {
              if (!value.isEmpty()) {
                environment.put(name, value);
              }
            });
    environment.put("ENSGD_PARAMS", paths.parameters().toString());
    environment.put("ENSGD_METRICS", paths.metrics().toString());
    environment.put("ENSGD_CHECKPOINT", paths.checkpoint().toString());
    environment.put("PYTHONUNBUFFERED", "1");
    THREAD_VARIABLES.forEach(name -> environment.put(name, Integer.toString(resources.threads())));
    if (!resources.gpus().isEmpty()) {
      environment.put("CUDA_VISIBLE_DEVICES", String.join(",", resources.gpus()));
    }
    try {
      process = builder.start();
    } catch (IOException missing) {
      throw new BadInputException(
          "a command needs sh and util-linux's setsid on the executor's PATH", missing);
    }
    reader.setDaemon(true);
    reader.start();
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
    return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public Optional<String> failure() {
    return process.exitValue() == 0
        ? Optional.empty()
        : Optional.of("the command exited with " + process.exitValue());
  }

  @Override
  public void stop() {
    if (process.isAlive()) {
      // Some may have left the group. The command goes first, or it would see them die and go on.
      List<ProcessHandle> descendants = process.descendants().toList();
      process.toHandle().destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    try {
      process.getOutputStream().close();
      reader.join(TimeUnit.SECONDS.toMillis(2));
    } catch (IOException closed) {
      // The watcher has seen the pipe close all the same.
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
