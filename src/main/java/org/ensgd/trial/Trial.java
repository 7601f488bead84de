package org.ensgd.trial;

import java.util.Objects;
import org.ensgd.data.PreparedData;

/**
 * Settings tied to the data and the arithmetic that, together, decide every bit of a result.
 *
 * @param id the hash of the other three
 */
public record Trial(String id, TrialSettings settings, String dataHash, int numericsVersion) {
  public static Trial of(TrialSettings settings, PreparedData data) {
    int numerics = Engines.named(settings.engine()).numericsVersion();
    return new Trial(
        settings.id(data.contentHash(), numerics), settings, data.contentHash(), numerics);
  }

  /** Returns the data hash that all folds of the same rows share; without folds, its own. */
  public String pooledDataHash() {
    return Objects.requireNonNullElse(settings.firstFoldHash(), dataHash);
  }

  public String label() {
    return settings.label();
  }
}
