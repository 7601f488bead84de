package org.ensgd.study;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one trial is given, as far as the store, the scheduler and the report care. Immutable. */
public interface Parameters {
  /** Returns the {@link ObjectiveKind#name} of what runs the trial. */
  String objective();

  TrialSchema schema();

  /** Returns the value of a column, or null if the parameter has no effect on this trial. */
  @Nullable Object get(Parameter parameter);

  /** Returns a parameter's value as a sweep gave it, which a column may only approximate. */
  default @Nullable Object value(String key) {
    return schema().parameters().stream()
        .filter(one -> one.key().equals(key))
        .findFirst()
        .map(this::get)
        .orElse(null);
  }

  /** Returns what {@link ObjectiveKind#read} reads. It is stored, so it holds no secret. */
  ObjectNode toJson();

  /** Returns {@link #toJson} with the secrets that the trial needs to run. It is never stored. */
  default ObjectNode toTaskJson() {
    return toJson();
  }

  /** Returns a name for people. */
  String label();

  /** Returns the name of what the trial learns from. */
  String dataset();

  /** Returns the name of what does the arithmetic. */
  String engine();

  long seed();

  /** Returns the most epochs that the trial takes. */
  int epochs();

  /** Returns the metric whose validation score picks the best epoch and ranks. */
  Metric monitor();

  /** Returns the metrics to minimize or maximize, the monitor first. */
  default List<Metric> goals() {
    return List.of(monitor());
  }

  /**
   * Returns what is equal for trials whose epochs, on the same data, take equal time and memory.
   */
  default List<@Nullable Object> costKind() {
    List<Parameter> parameters = schema().parameters();
    List<@Nullable Object> kind = new ArrayList<>(parameters.size());
    for (Parameter parameter : parameters) {
      Object value = get(parameter);
      kind.add(value == null ? null : parameter.costOf(value));
    }
    return kind;
  }

  /** Returns a metric that all trials of the same task have. */
  default Metric plainMetric() {
    return monitor();
  }

  /** Returns the metric that the user cares for, for which the monitor may only stand in. */
  default Metric headline() {
    return monitor();
  }

  /** Returns the metrics that a table for people shows, the plain one first. */
  default List<Metric> shownMetrics() {
    return goals();
  }

  /** Returns where the data came from and how it was read, by the keys that the user wrote. */
  default Map<String, String> origin() {
    return Map.of();
  }

  /**
   * Returns whether each metric is measured on validation and on test rows. If not, it has one
   * value, which is kept as the validation score and shown under the metric's own name.
   */
  default boolean hasTestRows() {
    return true;
  }

  /** Names the score that ranks, such as "validation error". */
  default String monitorWords() {
    return hasTestRows() ? "validation " + monitor().words() : monitor().name();
  }

  /** Says what to try if no trial beats the trivial answer. */
  default String remedy() {
    return "Train longer or check the features";
  }

  /** Returns how many epochs without a better validation score end the trial; 0 for never. */
  default int patience() {
    return 0;
  }

  /** Returns 0 without folds. */
  default int folds() {
    return 0;
  }

  default int fold() {
    return 0;
  }

  /** Returns the data hash of fold 0, by which folds of the same rows know each other. */
  default @Nullable String firstFoldHash() {
    return null;
  }

  default boolean keepModel() {
    return false;
  }
}
