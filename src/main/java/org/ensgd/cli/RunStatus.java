package org.ensgd.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.common.Location;
import org.ensgd.paper.Budget;
import org.ensgd.paper.Drift;
import org.ensgd.run.SweepOutcome;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.TrialResult.Status;

/** How a {@code reproduce} run is going, as JSON. Schedulers read it: add keys, but rename none. */
final class RunStatus {
  private static final String FILE = "status.json";
  private static final int FORMAT = 1;
  private static final ObjectMapper MAPPER =
      JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  private final Budget budget;
  private final ObjectNode json = MAPPER.createObjectNode();
  private final Map<URI, ResultFolder> copies = new LinkedHashMap<>();

  RunStatus(Budget budget) {
    this.budget = budget;
    json.put("format", FORMAT).put("state", "running").putNull("exit_code").putNull("message");
    json.put("budget", budget.key()).putNull("folder").put("started_at", now()).putNull("ended_at");
    json.putNull("trials").putNull("baseline").putArray("moved");
  }

  /** Returns whether the folder's last run came to an end that running again would not change. */
  static boolean isFinished(Location folder) throws IOException {
    if (!folder.child(FILE).exists()) {
      return false;
    }
    try (InputStream in = folder.child(FILE).open(0)) {
      return List.of("done", "drifted").contains(MAPPER.readTree(in).path("state").asText());
    } catch (JsonProcessingException cutShort) {
      return false;
    }
  }

  Budget budget() {
    return budget;
  }

  /** Writes the status to this folder, now and at each change. */
  void keepIn(ResultFolder folder) throws IOException {
    copies.put(folder.uri(), folder);
    write();
  }

  void training(ResultFolder folder) throws IOException {
    json.put("folder", folder.toString());
    keepIn(folder);
  }

  void trained(SweepOutcome outcome) {
    ObjectNode trials = json.putObject("trials");
    for (Status status : List.of(Status.DONE, Status.DIVERGED, Status.FAILED)) {
      trials.put(status.key(), outcome.with(status).size());
    }
    json.put("message", outcome.obstacle());
    trials.put("to_do", outcome.unfinished()).put("trained_now", outcome.trained());
  }

  void compared(ResultFolder baseline, List<Drift> moved) {
    ArrayNode cells = json.put("baseline", baseline.toString()).putArray("moved");
    for (Drift drift : moved) {
      cells
          .addObject()
          .put("table_number", drift.key().table().number())
          .put("row_key", drift.key().row())
          .put("column_key", drift.key().column())
          .put("baseline_test_error_mean", drift.baseline())
          .put("test_error_mean", drift.current());
    }
  }

  void ended(ExitCode exit) throws IOException {
    end(
        switch (exit) {
          case DONE -> "done";
          case FAILED -> "failed";
          case BAD_INPUT -> "bad_input";
          case STOPPED_EARLY -> "stopped";
          case DRIFTED -> "drifted";
        },
        exit);
    write();
  }

  /** Returns whether nothing went wrong before the run stopped. */
  boolean isUntroubled() {
    return json.path("message").isNull() && json.at("/trials/failed").asInt() == 0;
  }

  void outOfTimeAsExpected() throws IOException {
    end("stopped", ExitCode.DONE);
    write();
  }

  void aborted(ExitCode exit, String message) {
    json.put("message", message);
    try {
      ended(exit);
    } catch (IOException unwritable) {
      // The first failure is the one to report, and standard output still gets the status.
      SparkLog.record(unwritable);
    }
  }

  /** Changes no file: those are the other run's. */
  void skipped(String reason) {
    json.put("message", reason);
    end("skipped", ExitCode.DONE);
  }

  String json() throws IOException {
    return MAPPER.writeValueAsString(json);
  }

  private void end(String state, ExitCode exit) {
    json.put("state", state).put("exit_code", exit.number()).put("ended_at", now());
  }

  private void write() throws IOException {
    String text = MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(json) + "\n";
    for (ResultFolder folder : copies.values()) {
      folder.writeFile(FILE, text.getBytes(UTF_8));
    }
  }

  private static String now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
