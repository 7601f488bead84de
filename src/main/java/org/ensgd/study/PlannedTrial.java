package org.ensgd.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A trial with all that the driver needs to schedule it. */
public interface PlannedTrial {
  Trial trial();

  Payload payload();

  /** Returns what an epoch costs, in units that only weigh trials against each other. */
  double epochWork();

  /** Returns what it takes on one thread. */
  MemoryNeed memory();

  /** Returns what it takes on this many threads, or nothing if no JVM could hold that. */
  default Optional<MemoryNeed> memoryOn(int threads) {
    return Optional.of(memory());
  }

  /** Returns how many of a checkpoint's steps make an epoch. */
  double stepsPerEpoch();

  /** Measures an epoch's seconds on one core of this machine; NaN if they cannot be measured. */
  double timeEpoch();

  default String id() {
    return trial().id();
  }

  default Parameters settings() {
    return trial().settings();
  }

  /** Returns the cost if the trial does not stop early. */
  default double mostWork() {
    return epochWork() * settings().epochs();
  }

  /** Keeps one trial for each id: one that keeps its model, if any does. */
  static List<PlannedTrial> distinct(Stream<? extends PlannedTrial> trials) {
    Map<String, PlannedTrial> byId = new LinkedHashMap<>();
    trials.forEach(
        trial ->
            byId.merge(trial.id(), trial, (old, next) -> old.settings().keepModel() ? old : next));
    return List.copyOf(byId.values());
  }
}
