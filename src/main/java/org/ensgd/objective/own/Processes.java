package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * All processes of one command, also those that have left its group or session, as under {@code
 * timeout} or {@code setsid}. They are known by their session, their parents, or a variable that
 * they inherit. It reads Linux's {@code /proc}.
 */
final class Processes {
  static final String MARK = "ENSGD_PARAMS";
  static final String PURPOSE = "trial";

  private static final Path PROC = Path.of("/proc");

  /** A process that waits for a slow disk stops only when that answers. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(2);

  /**
   * Outlives this JVM, even after SIGKILL, to end its commands and delete their folders, whose
   * names start with $1. Its input closes when the JVM dies. The second round is for a command that
   * was just starting.
   */
  private static final String JANITOR =
      """
      trap '' INT TERM HUP; read -r line
      end() { for file in $(grep -ls "$@"); do file=${file#/proc/}; kill -s KILL "${file%/*}"; done; }
      ls -d "$1"* || exit
      for pause in 0 1; do
        sleep $pause
        for note in "$1"*/session; do
          read -r id < "$note" && end -E "[)] . [0-9]+ [0-9]+ $id " /proc/[0-9]*/stat
        done
        end -F "ENSGD_PARAMS=$1" /proc/[0-9]*/environ
        chmod -R u+w "$1"*; rm -rf "$1"*
      done
      """;

  private static @Nullable Process janitor;

  /** Some fields of {@code /proc/PID/stat}. */
  private record Stat(char state, long parent, long session, long startTicks) {
    static Optional<Stat> of(Path process) {
      String line = read(process.resolve("stat"));
      String[] fields = line.substring(line.lastIndexOf(')') + 1).strip().split(" ", 21);
      return fields.length < 21
          ? Optional.empty()
          : Optional.of(
              new Stat(
                  fields[0].charAt(0),
                  Long.parseLong(fields[1]),
                  Long.parseLong(fields[3]),
                  Long.parseLong(fields[19])));
    }

    boolean isDead() {
      return state == 'Z' || state == 'X';
    }
  }

  private static final long JVM_START_TICKS =
      Stat.of(PROC.resolve("self")).map(Stat::startTicks).orElse(0L);

  private final long session;
  private final String mark;

  /** Takes the command's first process, which leads a session. */
  Processes(Process first, Job.Paths paths) {
    session = first.pid();
    mark = new String((MARK + "=" + paths.parameters() + "\0").getBytes(UTF_8), ISO_8859_1);
    try {
      Files.writeString(paths.root().resolve("session"), session + "\n");
    } catch (IOException full) {
      // The janitor still knows them by the variable.
    }
  }

  /** Comes before a command starts. */
  static synchronized void startJanitor() throws IOException {
    if (janitor == null) {
      killOrphans();
    }
    if (janitor == null || !janitor.isAlive()) {
      janitor =
          new ProcessBuilder(
                  "setsid",
                  "sh",
                  "-c",
                  JANITOR,
                  "ensgd-janitor",
                  Scratch.root().toRealPath().resolve(Scratch.prefix(PURPOSE)).toString())
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
    }
  }

  /** Ends the commands of an earlier JVM whose janitor was killed with it. */
  static void killOrphans() throws IOException {
    Pattern mark =
        Pattern.compile(Pattern.quote(MARK + "=" + Scratch.root().toRealPath() + "/") + "([^/]+)/");
    members(PROC)
        .filter(process -> StringUtils.isNumeric(process.toFile().getName()))
        .forEach(
            process -> {
              Matcher folder = mark.matcher(read(process.resolve("environ")));
              if (folder.find() && Scratch.ownerIsDead(folder.group(1))) {
                ProcessHandle.of(Long.parseLong(process.toFile().getName()))
                    .filter(one -> !one.equals(ProcessHandle.current()))
                    .ifPresent(ProcessHandle::destroyForcibly);
              }
            });
  }

  void kill() {
    // Parents go first, or they would see their children die and go on. Any may fork meanwhile.
    Set<Long> killed = new HashSet<>();
    for (List<Long> alive = find(); killed.addAll(alive); alive = find()) {
      alive.forEach(pid -> ProcessHandle.of(pid).ifPresent(ProcessHandle::destroyForcibly));
    }
  }

  /** Runs a step while every thread stands still, between system calls; nothing if one will not. */
  <T> Optional<T> whileStopped(IOFunction<List<Long>, Optional<T>> step)
      throws IOException, InterruptedException {
    Set<Long> stopped = new LinkedHashSet<>();
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    try {
      for (List<Long> alive = find(); stopped.addAll(alive); alive = find()) {
        signal("STOP", alive);
        while (!alive.stream().allMatch(Processes::standsStill)) {
          if (System.nanoTime() - deadline > 0) {
            return Optional.empty();
          }
          Thread.sleep(1);
        }
      }
      return step.apply(List.copyOf(stopped));
    } finally {
      signal("CONT", stopped);
    }
  }

  /** Returns whether one of the processes has one of the files open. */
  static boolean holdOpen(List<Long> pids, Set<Path> files) {
    return pids.stream()
        .flatMap(pid -> members(PROC.resolve(pid + "/fd")))
        .anyMatch(
            link -> {
              try {
                return files.contains(Files.readSymbolicLink(link));
              } catch (IOException closed) {
                return false;
              }
            });
  }

  /** Returns the living processes, the oldest first. */
  private List<Long> find() {
    Map<Long, Stat> young = new HashMap<>();
    members(PROC)
        .filter(process -> StringUtils.isNumeric(process.toFile().getName()))
        .forEach(
            process ->
                Stat.of(process)
                    .filter(stat -> stat.startTicks() >= JVM_START_TICKS)
                    .ifPresent(stat -> young.put(Long.valueOf(process.toFile().getName()), stat)));
    Set<Long> ours = new LinkedHashSet<>();
    young.entrySet().stream()
        .sorted(
            Comparator.comparing((Map.Entry<Long, Stat> one) -> one.getValue().startTicks())
                .thenComparing(Map.Entry::getKey))
        .forEach(
            one -> {
              Stat stat = one.getValue();
              if (!stat.isDead()
                  && (stat.session() == session
                      || one.getKey() == session
                      || ours.contains(stat.parent())
                      || read(PROC.resolve(one.getKey() + "/environ")).contains(mark))) {
                ours.add(one.getKey());
              }
            });
    return List.copyOf(ours);
  }

  private static boolean standsStill(long pid) {
    return members(PROC.resolve(pid + "/task"))
        .flatMap(task -> Stat.of(task).stream())
        .allMatch(stat -> stat.isDead() || Character.toUpperCase(stat.state()) == 'T');
  }

  private static void signal(String name, Collection<Long> pids) throws IOException {
    if (!pids.isEmpty()) {
      String script = "kill -s " + name + " " + StringUtils.join(pids, ' ');
      new ProcessBuilder("sh", "-c", script)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .onExit()
          .join();
    }
  }

  private static Stream<Path> members(Path folder) {
    return Stream.of(ArrayUtils.nullToEmpty(folder.toFile().list())).map(folder::resolve);
  }

  /** A process that has ended, or is another user's, has empty files. */
  private static String read(Path file) {
    try (InputStream in = new FileInputStream(file.toFile())) {
      return new String(IOUtils.toByteArray(in), ISO_8859_1);
    } catch (IOException gone) {
      return "";
    }
  }
}
