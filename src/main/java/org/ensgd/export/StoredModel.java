package org.ensgd.export;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataLoader;
import org.ensgd.data.PreparedData;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.schema.Schema;
import org.ensgd.model.Network;
import org.ensgd.model.TrainerState;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.objective.network.WeightsHash;
import org.ensgd.store.DamagedFileException;
import org.ensgd.store.Models;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.TrialResult;

/**
 * A trial's network at its best validation epoch, with all that is needed to use it.
 *
 * @param parameters in the canonical order of {@link org.ensgd.model.PlacedLayer}
 * @param preprocessing how examples become inputs, and the names of the classes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; a list would take five times the heap.
public record StoredModel(
    TrialResult result, Network network, float[] parameters, Preprocessing preprocessing) {
  /**
   * Reads a trial's model, and checks it against the trial's {@code weights_sha256}.
   *
   * @throws BadInputException if there is no intact model, saying how to get one
   */
  public static StoredModel read(ResultFolder folder, TrialResult result) throws IOException {
    if (result.status() != TrialResult.Status.DONE) {
      throw new BadInputException(
          "trial %s %s, so it has no model; choose one that is done"
              .formatted(result.id(), result.status().key()));
    }
    try {
      return readIntact(folder, result)
          .orElseThrow(() -> unusable(folder, result, "is not stored"));
    } catch (DamagedFileException damage) {
      throw unusable(folder, result, "is damaged (" + damage.getMessage() + ")");
    }
  }

  /** Lays out the trial's network for the inputs and outputs that the preprocessing has. */
  static Network networkOf(TrialResult result, Preprocessing preprocessing) {
    return Network.of(
        preprocessing.shape(),
        TrialSettings.of(result.trial()).layers(),
        preprocessing.classNames().size());
  }

  static StoredModel of(TrialResult result, Preprocessing preprocessing, float[] parameters) {
    return new StoredModel(result, networkOf(result, preprocessing), parameters, preprocessing);
  }

  public TrialSettings settings() {
    return TrialSettings.of(result.trial());
  }

  /** Returns the trial's data, if it can still be read and is as it was. */
  Optional<PreparedData> trainingData(DataLoader loader) {
    try {
      return Optional.of(loader.reload(settings().data(), preprocessing))
          .filter(data -> data.contentHash().equals(result.trial().dataHash()));
    } catch (BadInputException gone) {
      return Optional.empty();
    }
  }

  private static Optional<StoredModel> readIntact(ResultFolder folder, TrialResult result)
      throws IOException {
    TrialSettings settings = TrialSettings.of(result.trial());
    String dataHash = result.trial().dataHash();
    Optional<NamedArrays> file = folder.models().read(result.id());
    Optional<String> preprocessing = folder.models().preprocessing(dataHash);
    if (file.isEmpty() || preprocessing.isEmpty()) {
      return Optional.empty();
    }
    float[] parameters = file.get().arrays().get(TrainerState.PARAMETERS);
    if (parameters == null || !WeightsHash.of(parameters).equals(result.weightsSha256())) {
      throw new DamagedFileException("its weights are not those of the trial");
    }
    JsonNode input = file.get().header().path("input");
    Network network =
        Network.of(
            new Shape(input.path(0).asInt(), input.path(1).asInt(), input.path(2).asInt()),
            settings.layers(),
            file.get().header().path("classes").asInt());
    String name = folder + "/" + Models.preprocessingName(dataHash);
    Preprocessing shared = Preprocessing.fromJson(preprocessing.get(), name);
    // Files that are written differently can hold the same rows, and so share the rest.
    JsonNode own = file.get().header().path("schema");
    return Optional.of(
        new StoredModel(
            result,
            network,
            parameters,
            own.isMissingNode() ? shared : shared.with(Schema.fromJson(own))));
  }

  private static BadInputException unusable(
      ResultFolder folder, TrialResult result, String problem) {
    return new BadInputException(
        "the model of trial %s %s; 'ensgd replay %s %s --keep-model' trains and stores it again"
            .formatted(result.id(), problem, folder, result.id()));
  }
}
