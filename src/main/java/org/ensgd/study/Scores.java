package org.ensgd.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values by metric name. A value that is not finite counts as absent. Immutable. */
public final class Scores {
  public static final Scores NONE = new Scores(List.of());

  // A folder can hold millions of these, so they share their list of names.
  private final List<String> names;
  private final double[] values;

  /** Takes one value for each name. */
  public Scores(List<String> names, double... values) {
    if (names.size() != values.length) {
      throw new IllegalArgumentException(values.length + " values do not fit " + names);
    }
    this.names = List.copyOf(names);
    this.values = values.clone();
  }

  /** Returns the metrics that were measured, some perhaps without a value. */
  public List<String> names() {
    return names;
  }

  public @Nullable Double get(String name) {
    int index = names.indexOf(name);
    return index >= 0 && Double.isFinite(values[index]) ? values[index] : null;
  }

  public @Nullable Double get(Metric metric) {
    return get(metric.name());
  }

  /** Returns a value that the caller knows to be there. */
  public double require(Metric metric) {
    Double value = get(metric);
    if (value == null) {
      throw new IllegalStateException(this + " lacks " + metric.name());
    }
    return value;
  }

  /** Returns whether the other has every value of these, to the bit. */
  public boolean isPartOf(Scores other) {
    return other.present().entrySet().containsAll(present().entrySet());
  }

  private Map<String, Double> present() {
    Map<String, Double> present = new LinkedHashMap<>();
    names.forEach(name -> present.computeIfAbsent(name, this::get));
    return present;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scores that && present().equals(that.present());
  }

  @Override
  public int hashCode() {
    return present().hashCode();
  }

  @Override
  public String toString() {
    return present().toString();
  }
}
