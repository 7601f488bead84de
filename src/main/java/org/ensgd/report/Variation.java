package org.ensgd.report;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ensgd.store.GridPoint;
import org.ensgd.study.Parameter;

/** The settings in which some grid points differ, and so the shortest way to name each. */
record Variation(List<Parameter> settings) {

  static Variation among(List<GridPoint> points) {
    return new Variation(
        GridPoint.parameters(points).stream()
            .filter(setting -> values(points, setting).size() > 1)
            .toList());
  }

  /** Tells points apart by what leads their names and, while there are colours enough, by kind. */
  static Variation kinds(List<GridPoint> points) {
    Variation kinds = new Variation(List.of());
    for (Parameter setting :
        GridPoint.parameters(points).stream()
            .filter(one -> one.has(Parameter.Trait.KIND))
            .toList()) {
      Variation finer =
          new Variation(Stream.concat(kinds.settings.stream(), Stream.of(setting)).toList());
      if (values(points, setting).size() > 1
          && points.stream().map(finer::label).distinct().count() <= Plot.MOST_SERIES) {
        kinds = finer;
      }
    }
    return kinds;
  }

  /** Returns the distinct values, from the points on which the setting has an effect. */
  static List<Object> values(List<GridPoint> points, Parameter setting) {
    return points.stream()
        .map(point -> point.settings().get(setting))
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  Variation without(Parameter setting) {
    return new Variation(settings.stream().filter(other -> other != setting).toList());
  }

  /** Returns a name such as "ensgd, σ=0.02". */
  String label(GridPoint point) {
    Stream<Parameter> leading =
        point.settings().schema().parameters().stream()
            .filter(one -> one.has(Parameter.Trait.LEADS));
    String label =
        Stream.concat(leading, settings.stream())
            .distinct()
            .flatMap(
                one -> Optional.ofNullable(point.settings().get(one)).flatMap(one::tag).stream())
            .collect(Collectors.joining(", "));
    return label.isEmpty() ? "all trials" : label;
  }

  /** Returns the point's values as a sweep file has them, such as "method=ensgd sigma=0.02". */
  String spell(GridPoint point) {
    StringJoiner text = new StringJoiner(" ").setEmptyValue(point.settings().label());
    for (Parameter setting : point.settings().schema().distinguishing()) {
      Object value = point.settings().get(setting);
      if (value != null
          && (setting.has(Parameter.Trait.ALWAYS_SHOWN)
              || settings.stream().anyMatch(one -> one.key().equals(setting.key())))) {
        text.add(setting.key() + "=" + Parameter.spell(value));
      }
    }
    return text.toString();
  }
}
