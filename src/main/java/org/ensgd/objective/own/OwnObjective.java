package org.ensgd.objective.own;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.ensgd.data.Resources;
import org.ensgd.study.MemoryNeed;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.Parameters;
import org.ensgd.study.Payload;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialSchema;

/** Runs a user's command, class or Python function. */
public final class OwnObjective implements ObjectiveKind {
  static final String NAME = "own";
  static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  /** Nothing is known of such a trial's cost or memory before it runs. */
  private record Planned(Trial trial, Payload payload) implements PlannedTrial {
    @Override
    public double epochWork() {
      return 1;
    }

    @Override
    public MemoryNeed memory() {
      return new MemoryNeed(0, 0, trial.dataHash(), 0);
    }

    @Override
    public double stepsPerEpoch() {
      return 1;
    }

    @Override
    public double timeEpoch() {
      return Double.NaN;
    }
  }

  /** Gives a trial its id. */
  public static PlannedTrial plan(OwnParameters parameters, ShippedFiles files) {
    return new Planned(new Trial(parameters.id(files.hash()), parameters, files.hash(), 0), files);
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public TrialSchema schema() {
    return new TrialSchema(List.of(), List.of());
  }

  @Override
  public Parameters read(JsonNode json) {
    return OwnParameters.fromJson(json);
  }

  @Override
  public Payload readPayload(Path file) throws IOException {
    return ShippedFiles.readFrom(file);
  }

  @Override
  public Session start(Trial trial, Payload payload, Resources resources) {
    return new OwnSession(trial, (ShippedFiles) payload, resources);
  }
}
