package org.ensgd.store;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import org.ensgd.study.TrialResult;

/**
 * The records of models that were trained on all rows. They have no scores, so they lie apart from
 * the trials, and no table or ranking has them. Each is a trial's record with {@code refit_of}.
 */
public final class Refits {
  static final String FOLDER = "refits";

  private final Storage storage;

  Refits(Storage storage) {
    this.storage = storage;
  }

  /** Store the model first, so that no record ever lacks it. */
  public void save(TrialResult refit, String sourceId) throws IOException {
    storage.write(
        FOLDER + "/" + refit.id() + ".json",
        SealedJson.seal(ResultJson.write(refit).put("refit_of", sourceId)));
    new Checkpoints(storage).delete(refit.id()::equals);
  }

  /** Returns them all, the newest first. */
  public List<TrialResult> all() throws IOException {
    return SealedJson.readIntact(storage, FOLDER, storage.list(FOLDER)).stream()
        .map(ResultJson::read)
        .sorted(
            Comparator.comparing((TrialResult refit) -> refit.provenance().finishedAt()).reversed())
        .toList();
  }
}
