package org.ensgd.store;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Optional;
import org.ensgd.study.NamedArrays;
import org.ensgd.study.Payload;

/** The kept models, and for each data set the preprocessing that its models share. */
public final class Models {
  private final Storage storage;

  Models(Storage storage) {
    this.storage = storage;
  }

  public void save(String trialId, NamedArrays model) throws IOException {
    ObjectNode header = SealedJson.object().put("trial_id", trialId);
    header.setAll(model.header());
    storage.write(
        modelName(trialId),
        Storage.Durability.DURABLE,
        new ArrayFile(header, model.arrays(), new byte[0])::writeTo);
  }

  public void savePreprocessing(Payload data) throws IOException {
    Optional<String> json = data.preprocessing();
    if (json.isPresent()) {
      storage.write(preprocessingName(data.hash()), SealedJson.seal(json.get()));
    }
  }

  public Optional<NamedArrays> read(String trialId) throws IOException {
    return storage
        .read(modelName(trialId), ArrayFile::read)
        .map(file -> new NamedArrays((ObjectNode) file.header(), file.arrays()));
  }

  public Optional<String> preprocessing(String dataHash) throws IOException {
    return storage.read(preprocessingName(dataHash), in -> SealedJson.content(in.readAllBytes()));
  }

  public static String preprocessingName(String dataHash) {
    return "preprocessing/" + dataHash + ".json";
  }

  private static String modelName(String trialId) {
    return "models/" + trialId + ".model";
  }
}
