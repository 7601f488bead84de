package org.ensgd.study;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which trials a sweep consists of, and how it came by them. A folder stores one for each sweep.
 *
 * @param trialIds in the order of the plan
 * @param passedOver the trials that ran only to take part in a choice, and lost it; null if an
 *     older release stored the sweep, which did not say
 */
public record SweepManifest(
    List<String> trialIds, @Nullable Set<String> passedOver, List<SearchLog> searches) {
  /** That of a sweep which has not run. */
  public static final SweepManifest NONE = of(List.of());

  /**
   * What one search has decided, so that a later run goes on from there.
   *
   * @param key is equal for searches that would propose the same
   * @param warmStart the ids of the earlier trials that it learns from
   * @param proposals points of the unit cube
   */
  public record SearchLog(String key, List<String> warmStart, List<List<Double>> proposals) {}

  /** Returns the manifest of a plain grid. */
  public static SweepManifest of(List<String> trialIds) {
    return new SweepManifest(trialIds, Set.of(), List.of());
  }
}
