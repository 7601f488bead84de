package org.ensgd.watch;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.ensgd.run.Pacer;
import org.ensgd.store.Activity;
import org.ensgd.store.ResultFolder;
import org.ensgd.store.TrialNote;
import org.ensgd.study.TrialResult;

/** A folder's page and its running trials, read when somebody asks. It writes nothing. */
public final class LiveFolder {

  /** Draws the page from results that were just read. */
  public interface Drawing {
    String page(ResultFolder folder, Map<String, TrialResult> results) throws IOException;
  }

  /** The page with its version, which changes whenever the page does. */
  record Page(String html, String version) {}

  private final Supplier<Optional<ResultFolder>> finder;
  private final Drawing drawing;
  private Optional<ResultFolder> folder = Optional.empty();
  private Map<String, TrialResult> results = Map.of();

  /** All else that the page was drawn from. */
  private List<Object> state = List.of();

  private Page page;

  /** A large or remote folder is being read for at most a fifth of the time. */
  private final Pacer readings = new Pacer(Duration.ofSeconds(1), 0.25);

  /**
   * Draws the first page.
   *
   * @param finder is asked until the folder exists
   * @param waitingPage is shown until then
   */
  public LiveFolder(Supplier<Optional<ResultFolder>> finder, String waitingPage, Drawing drawing)
      throws IOException {
    this.finder = finder;
    this.drawing = drawing;
    this.page = new Page(waitingPage, "waiting");
    refresh();
    // The first reading loads every record, and says nothing of how long the next will take.
    readings.makeDue();
  }

  /** Returns whether the folder was there at the last look. */
  public synchronized boolean exists() {
    return folder.isPresent();
  }

  synchronized Page page() throws IOException {
    if (folder.isEmpty()) {
      readings.makeDue();
    }
    readings.runIfDue(this::refresh);
    return page;
  }

  /** Returns JSON with the page's version, the active runs and their trials. */
  synchronized String news() throws IOException {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("version", page().version());
    ArrayNode runs = json.putArray("runs");
    ArrayNode trials = json.putArray("trials");
    if (folder.isPresent()) {
      Activity activity = folder.get().activity();
      activity
          .activeRuns()
          .forEach(run -> runs.addObject().put("name", run.name()).put("host", run.host()));
      for (TrialNote note : activity.runningTrials()) {
        TrialResult result = results.get(note.trialId());
        if (result == null || !result.status().isFinal()) {
          trials.add(note.toJson());
        }
      }
    }
    return json.toString();
  }

  private synchronized void refresh() throws IOException {
    folder = folder.or(finder);
    if (folder.isEmpty()) {
      return;
    }
    ResultFolder found = folder.get();
    Map<String, TrialResult> resultsNow = found.resultsById();
    List<Object> stateNow =
        List.of(
            found.sweeps(),
            found.activity().activeRuns().isEmpty(),
            found.activity().runningTrials().stream()
                .map(TrialNote::trialId)
                .collect(Collectors.toSet()));
    if (!resultsNow.equals(results) || !stateNow.equals(state)) {
      page = new Page(drawing.page(found, resultsNow), UUID.randomUUID().toString());
      results = resultsNow;
      state = stateNow;
    }
  }
}
