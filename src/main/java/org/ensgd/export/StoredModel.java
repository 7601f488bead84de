package org.ensgd.export;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Optional;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataLoader;
import org.ensgd.data.PreparedData;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.schema.Schema;
import org.ensgd.engine.dl4j.Dl4jEngine;
import org.ensgd.model.Ensemble;
import org.ensgd.model.Network;
import org.ensgd.model.TrainerState;
import org.ensgd.objective.network.ModelArrays;
import org.ensgd.objective.network.Refit;
import org.ensgd.objective.network.TrialSettings;
import org.ensgd.objective.network.WeightsHash;
import org.ensgd.score.Decision;
import org.ensgd.store.DamagedFileException;
import org.ensgd.store.Models;
import org.ensgd.store.ResultFolder;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.TrialResult;

/**
 * A trial's members at its best validation epoch, with all that is needed to use it.
 *
 * @param parameters as {@link Ensemble} orders them
 * @param preprocessing how examples become inputs, and the names of the classes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared; a list would take five times the heap.
public record StoredModel(
    TrialResult result,
    Ensemble ensemble,
    float[] parameters,
    Decision decision,
    Preprocessing preprocessing) {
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

  static Ensemble ensembleOf(TrialResult result, Preprocessing preprocessing) {
    return TrialSettings.of(result.trial()).ensemble(preprocessing);
  }

  /** Returns the layers that each member has. */
  public Network network() {
    return ensemble.network();
  }

  /** Returns whether it was trained on all rows, so that it has no scores. */
  public boolean isRefit() {
    return Refit.isRefit(result);
  }

  /** Names what keeps stock DL4J from running it, if anything does. */
  public Optional<String> lackedByDl4j() {
    return Dl4jEngine.lackedLayer(network())
        .map(layer -> "the layer " + layer)
        .or(() -> Optional.of("members").filter(unused -> ensemble.members() > 1));
  }

  public TrialSettings settings() {
    return TrialSettings.of(result.trial());
  }

  /** Returns the trial's data, if it can still be read and is as it was. */
  public Optional<PreparedData> trainingData(DataLoader loader) {
    try {
      return Optional.of(
              isRefit()
                  ? loader.loadWhole(settings().data())
                  : loader.reload(settings().data(), preprocessing))
          .filter(data -> data.contentHash().equals(result.trial().dataHash()));
    } catch (BadInputException gone) {
      return Optional.empty();
    }
  }

  private static Optional<StoredModel> readIntact(ResultFolder folder, TrialResult result)
      throws IOException {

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

    String name = folder + "/" + Models.preprocessingName(dataHash);
    Preprocessing shared = Preprocessing.fromJson(preprocessing.get(), name);
    // Files that are written differently can hold the same rows, and so share the rest.
    JsonNode own = file.get().header().path("schema");
    return Optional.of(
        new StoredModel(
            result,
            ensembleOf(result, shared),
            parameters,
            ModelArrays.decision(file.get().arrays()),
            own.isMissingNode() ? shared : shared.with(Schema.fromJson(own))));
  }

  private static BadInputException unusable(
      ResultFolder folder, TrialResult result, String problem) {
    if (Refit.isRefit(result)) {
      return new BadInputException(
          "the model of refit %s %s; run 'ensgd refit' again".formatted(result.id(), problem));
    }
    return new BadInputException(
        "the model of trial %s %s; 'ensgd replay %s %s --keep-model' trains and stores it again"
            .formatted(result.id(), problem, folder, result.id()));
  }
}
