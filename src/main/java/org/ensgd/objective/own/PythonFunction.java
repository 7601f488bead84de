package org.ensgd.objective.own;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.ensgd.api.Objective;
import org.ensgd.study.ObjectiveKind.Resources;
import org.ensgd.study.TrialFailure;
import org.jspecify.annotations.Nullable;

/** One attempt at a Python function: borrows a worker, and relays what it reports and asks for. */
final class PythonFunction implements ThreadJob.Body {
  /** A paused function stops at its next report. If that takes longer, its worker is killed. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

  private final OwnParameters given;
  private final ShippedFiles files;
  private final Resources resources;
  private volatile byte[] output = new byte[0];

  PythonFunction(OwnParameters given, ShippedFiles files, Resources resources) {
    this.given = given;
    this.files = files;
    this.resources = resources;
  }

  @Override
  public void run(Objective.Context trial) throws IOException, InterruptedException {
    PythonWorker worker = PythonWorker.borrow(given.program(), files, resources);
    boolean isIdle = false;
    try {
      ObjectNode start = OwnObjective.MAPPER.createObjectNode().put("id", trial.id());
      worker.send(start.set("parameters", given.toTaskJson().path("parameters")));
      JsonNode message = worker.receive();
      for (; !message.has("end"); message = worker.receive()) {
        worker.send(answer(message, trial));
      }
      isIdle = true;
      String end = message.path("end").asText();
      if (!end.equals("done")) {
        throw new TrialFailure(
            switch (end) {
              case "import" -> TrialFailure.Blame.MACHINE;
              case "memory" -> TrialFailure.Blame.TRIAL_OR_NEIGHBOURS;
              default -> TrialFailure.Blame.TRIAL;
            },
            "the function failed");
      }
    } catch (InterruptedException | CancellationException paused) {
      Thread.interrupted();
      isIdle = worker.pause(LONGEST_PAUSE);
      throw paused;
    } finally {
      output = worker.giveBack(isIdle);
    }
  }

  private static JsonNode answer(JsonNode message, Objective.Context trial) {
    if (message.has("report")) {
      trial.report(OwnParameters.fields(message.path("report"), JsonNode::asDouble));
      return TextNode.valueOf("");
    }
    boolean isCheckpoint = message.path("folder").asText().equals(Job.Paths.CHECKPOINT);
    return TextNode.valueOf((isCheckpoint ? trial.checkpoint() : trial.artifacts()).toString());
  }

  @Override
  public byte[] output(@Nullable Throwable thrown) {
    return output;
  }
}
