package org.ensgd.report;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.ensgd.store.GridPoint;
import org.ensgd.trial.Setting;

/** The settings in which some grid points differ, and so the shortest way to name each. */
record Variation(List<Setting> settings) {
  /** Labels name these only where they are switched on. */
  private static final List<Setting> EXTRAS = List.of(Setting.SAMPLES, Setting.CONV_NOISE);

  static Variation among(List<GridPoint> points) {
    return new Variation(
        GridPoint.SETTINGS.stream().filter(setting -> values(points, setting).size() > 1).toList());
  }

  /** Tells points apart by method and, while there are colours enough, by their kind of noise. */
  static Variation kindsOfNoise(List<GridPoint> points) {
    Variation kinds = new Variation(List.of());
    for (Setting setting : List.of(Setting.PARAMETERIZATION, Setting.CONV_NOISE)) {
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
  static List<Object> values(List<GridPoint> points, Setting setting) {
    return points.stream()
        .map(point -> point.settings().get(setting))
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  Variation without(Setting setting) {
    return new Variation(settings.stream().filter(other -> other != setting).toList());
  }

  /** Returns a name such as "ensgd, σ=0.02"; it always starts with the method. */
  String label(GridPoint point) {
    StringJoiner label = new StringJoiner(", ");
    label.add(String.valueOf(point.settings().get(Setting.METHOD)));
    for (Setting setting : settings) {
      Object value = point.settings().get(setting);
      boolean plain = EXTRAS.contains(setting) && Objects.equals(value, setting.defaultValue());
      if (value != null && setting != Setting.METHOD && !plain) {
        label.add(prefix(setting) + Setting.spell(value));
      }
    }
    return label.toString();
  }

  private static String prefix(Setting setting) {
    return switch (setting) {
      case PARAMETERIZATION, MODEL -> "";
      case SIGMA -> "σ=";
      case SAMPLES -> "s=";
      default -> setting.key() + "=";
    };
  }
}
