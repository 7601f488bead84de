package org.ensgd.study;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The parameters and metrics that some trials have, in the order of their columns. */
public record TrialSchema(List<Parameter> parameters, List<Metric> metrics) {
  /** Returns what covers all of these trials; without any, the default objective's schema. */
  public static TrialSchema of(Stream<Parameters> trials) {
    return trials
        .map(Parameters::schema)
        .reduce(TrialSchema::with)
        .orElseGet(ObjectiveKinds::defaultSchema);
  }

  /** Returns this schema, followed by what only the other has. */
  public TrialSchema with(TrialSchema other) {
    if (equals(other)) {
      return this;
    }
    Map<String, Parameter> byKey = new LinkedHashMap<>();
    Stream.concat(parameters.stream(), other.parameters.stream())
        .forEach(one -> byKey.merge(one.key(), one, Parameter::covering));
    return new TrialSchema(
        List.copyOf(byKey.values()),
        Stream.concat(metrics.stream(), other.metrics.stream()).distinct().toList());
  }

  /** Returns the parameters that tell configurations apart. */
  public List<Parameter> distinguishing() {
    return parameters.stream().filter(one -> one.affectsResult() && !one.isRepeat()).toList();
  }
}
