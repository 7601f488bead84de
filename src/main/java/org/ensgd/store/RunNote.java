package org.ensgd.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import org.ensgd.common.ThisMachine;

/**
 * A driver's sign of life, which it renews while it runs. It is advice, never a lock.
 *
 * @param pidSpace names the set of processes in which {@code pid} means this driver
 */
public record RunNote(
    String id, String name, String host, String pidSpace, long pid, Instant started, Instant seen) {
  public static final Duration RENEWAL = Duration.ofSeconds(10);

  /** Leaves room for a long pause of the driver, and for clocks that differ. */
  private static final Duration SILENCE_OF_THE_DEAD = Duration.ofMinutes(2);

  /** Describes a new run of this process. */
  public static RunNote starting(String name) {
    Instant now = Instant.now();
    String id = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    return new RunNote(
        id, name, ThisMachine.NAME, ThisMachine.PID_SPACE, ProcessHandle.current().pid(), now, now);
  }

  public RunNote renewed() {
    return new RunNote(id, name, host, pidSpace, pid, started, Instant.now());
  }

  public boolean isThisProcess() {
    return pidSpace.equals(ThisMachine.PID_SPACE) && pid == ProcessHandle.current().pid();
  }

  /** On its own machine a killed driver is seen to be dead at once; elsewhere, by its silence. */
  public boolean isActive() {
    return mayHaveSpokenWithin(SILENCE_OF_THE_DEAD);
  }

  /** A driver that only seems dead still needs its note, by which its tasks know their folder. */
  boolean isSurelyOver() {
    return !mayHaveSpokenWithin(Duration.ofDays(1));
  }

  private boolean mayHaveSpokenWithin(Duration time) {
    boolean gone = pidSpace.equals(ThisMachine.PID_SPACE) && ProcessHandle.of(pid).isEmpty();
    return !gone && seen.plus(time).isAfter(Instant.now());
  }

  ObjectNode toJson() {
    return SealedJson.object()
        .put("run_id", id)
        .put("name", name)
        .put("host", host)
        .put("pid_space", pidSpace)
        .put("pid", pid)
        .put("started", started.toString())
        .put("seen", seen.toString());
  }

  static RunNote fromJson(JsonNode json) {
    return new RunNote(
        json.path("run_id").asText(),
        json.path("name").asText(),
        json.path("host").asText(),
        json.path("pid_space").asText(),
        json.path("pid").asLong(),
        Instant.parse(json.path("started").asText()),
        Instant.parse(json.path("seen").asText()));
  }
}
