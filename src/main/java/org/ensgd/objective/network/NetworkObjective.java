package org.ensgd.objective.network;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import org.ensgd.data.PreparedData;
import org.ensgd.data.Resources;
import org.ensgd.data.cache.PreparedDataCodec;
import org.ensgd.kernel.Fma;
import org.ensgd.study.ObjectiveKind;
import org.ensgd.study.ObjectiveKinds;
import org.ensgd.study.Parameters;
import org.ensgd.study.Payload;
import org.ensgd.study.Session;
import org.ensgd.study.Trial;
import org.ensgd.study.TrialSchema;

/** Trains a network on a prepared data set. */
public final class NetworkObjective implements ObjectiveKind {
  /** The data as it travels to the executors. */
  record Data(PreparedData data) implements Payload {
    @Override
    public String hash() {
      return data.contentHash();
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
      PreparedDataCodec.write(data, out);
    }

    @Override
    public Optional<String> preprocessing() {
      return Optional.of(data.preprocessing().toJson());
    }
  }

  @Override
  public String name() {
    return ObjectiveKinds.DEFAULT;
  }

  @Override
  public TrialSchema schema() {
    return TrialSettings.SCHEMA;
  }

  @Override
  public Parameters read(JsonNode json) {
    return TrialSettings.fromJson(json);
  }

  @Override
  public Payload readPayload(Path file) throws IOException {
    return new Data(PreparedDataCodec.open(file));
  }

  @Override
  public void requireFitMachine() {
    Fma.require();
  }

  @Override
  public Session start(Trial trial, Payload payload, Resources resources) {
    return Training.start(trial, ((Data) payload).data(), resources.threads());
  }
}
