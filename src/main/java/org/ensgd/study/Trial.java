package org.ensgd.study;

import java.util.Objects;

/**
 * Settings tied to the data and the arithmetic that, together, decide every bit of a result.
 *
 * @param id the hash of the other three
 */
public record Trial(String id, Parameters settings, String dataHash, int numericsVersion) {

  /** Returns the data hash that all folds of the same rows share; without folds, its own. */
  public String pooledDataHash() {
    return Objects.requireNonNullElse(settings.firstFoldHash(), dataHash);
  }

  public String label() {
    return settings.label();
  }
}
