package org.ensgd.mlflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ensgd.common.BadInputException;
import org.ensgd.store.StoredSweep;
import org.ensgd.study.TrialResult;

/**
 * An experiment with a run for each trial. The server alone says what is copied: a run's status and
 * end are set last, so one that has the trial's is whole, and any other is completed.
 */
public final class Experiment {
  private static final int RUNS_IN_A_PAGE = 1000;

  /** What copying did about one trial. */
  public enum Change {
    ADDED,
    UPDATED,
    NONE
  }

  /** As much of a run as tells what it lacks. */
  private record Run(
      String id,
      boolean deleted,
      String status,
      long endMillis,
      Map<String, Long> lastSteps,
      Set<String> tags) {}

  private final TrackingServer server;
  private final String id;
  private final Map<String, Run> runsByTrial = new HashMap<>();
  private final Map<String, String> sweepsByTrial;

  /** Finds the experiment and its runs, or creates it. */
  public Experiment(TrackingServer server, String name, List<StoredSweep> sweeps)
      throws IOException {
    this.server = server;
    this.id = findOrCreate(server, Limits.shortened(name, Limits.NAME_BYTES));
    this.sweepsByTrial = StoredSweep.namesByTrial(sweeps, "\n");
    readRuns();
  }

  private static String findOrCreate(TrackingServer server, String name) throws IOException {
    if (server.isDatabricks() && !name.startsWith("/")) {
      throw new BadInputException(
          "Databricks names an experiment by its path; add one such as --experiment /Shared/"
              + name);
    }
    Optional<JsonNode> found = server.experiment(name);
    if (found.isEmpty()) {
      return server
          .create("experiments/create", object().put("name", name), () -> server.experiment(name))
          .path("experiment_id")
          .asText();
    }
    if (found.get().path("lifecycle_stage").asText().equals("deleted")) {
      throw new BadInputException(
          "the experiment '%s' was deleted on %s; restore it, or name another with --experiment"
              .formatted(name, server.address()));
    }
    return found.get().path("experiment_id").asText();
  }

  private void readRuns() throws IOException {
    ObjectNode search = search();
    String token;
    do {
      JsonNode page = server.post("runs/search", search);
      page.path("runs").forEach(this::remember);
      token = page.path("next_page_token").asText("");
      search.put("page_token", token);
    } while (!token.isEmpty());
  }

  /** Deleted runs are asked for too, so that they are not made anew. */
  private ObjectNode search() {
    ObjectNode search = object().put("max_results", RUNS_IN_A_PAGE).put("run_view_type", "ALL");
    search.putArray("experiment_ids").add(id);
    return search;
  }

  private void remember(JsonNode json) {
    JsonNode info = json.path("info");
    Run run =
        new Run(
            info.path("run_id").asText(),
            info.path("lifecycle_stage").asText().equals("deleted"),
            info.path("status").asText(),
            info.path("end_time").asLong(),
            new HashMap<>(),
            new HashSet<>());
    for (JsonNode metric : json.path("data").path("metrics")) {
      run.lastSteps().put(metric.path("key").asText().intern(), metric.path("step").asLong());
    }
    for (JsonNode tag : json.path("data").path("tags")) {
      String key = tag.path("key").asText();
      if (key.startsWith(TrialRun.TAG_PREFIX)) {
        run.tags().add(key.intern());
      }
      if (key.equals(TrialRun.ID_TAG)) {
        runsByTrial.merge(
            tag.path("value").asText(), run, (one, other) -> one.deleted() ? other : one);
      }
    }
  }

  /** Returns where a browser finds the experiment. */
  public String page() {
    return server.address() + (server.isDatabricks() ? "/ml" : "/#") + "/experiments/" + id;
  }

  /** Sends what the server lacks of a trial. */
  public Change copy(TrialResult result) throws IOException {
    TrialRun trial = new TrialRun(result, sweepsByTrial.getOrDefault(result.id(), ""));
    Run run = runsByTrial.get(result.id());
    if (run == null) {
      complete(create(trial), trial);
      return Change.ADDED;
    }
    if (run.deleted()
        || (run.status().equals(trial.status()) && run.endMillis() == trial.endMillis())) {
      return Change.NONE;
    }
    complete(run, trial);
    return Change.UPDATED;
  }

  private Run create(TrialRun trial) throws IOException {
    ObjectNode request =
        object()
            .put("experiment_id", id)
            .put("run_name", trial.name())
            .put("start_time", trial.startMillis());
    request.putArray("tags").add(trial.idTag());
    JsonNode info =
        server.create("runs/create", request, () -> find(trial)).path("run").path("info");
    return new Run(info.path("run_id").asText(), false, "RUNNING", 0, Map.of(), Set.of());
  }

  /** Returns the trial's run as {@code runs/create} would have. */
  private Optional<JsonNode> find(TrialRun trial) throws IOException {
    String filter = "tags.`%s` = '%s'".formatted(TrialRun.ID_TAG, trial.trial().id());
    JsonNode runs = server.post("runs/search", search().put("filter", filter)).path("runs");
    return runs.isEmpty() ? Optional.empty() : Optional.of(object().set("run", runs.path(0)));
  }

  private void complete(Run run, TrialRun trial) throws IOException {
    List<ObjectNode> metrics = new ArrayList<>(trial.metrics());
    metrics.removeIf(
        metric ->
            metric.path("step").asLong()
                <= run.lastSteps().getOrDefault(metric.path("key").asText(), 0L));
    List<ObjectNode> tags = trial.tags();
    for (ObjectNode batch : Limits.batches(run.id(), trial.parameters(), tags, metrics)) {
      server.post("runs/log-batch", batch);
    }
    // A trial that failed and is now done no longer has a cause.
    Set<String> outdated = new HashSet<>(run.tags());
    tags.forEach(tag -> outdated.remove(tag.path("key").asText()));
    for (String key : outdated) {
      server.post("runs/delete-tag", object().put("run_id", run.id()).put("key", key));
    }
    server.post(
        "runs/update",
        object()
            .put("run_id", run.id())
            .put("status", trial.status())
            .put("end_time", trial.endMillis()));
  }

  private static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }
}
