package org.ensgd.study.search;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.TreeMap;

/**
 * The parameters of a search as the unit cube, with an axis for each in the order of their keys. A
 * parameter whose condition is not met is absent from a point's values.
 */
final class Space {
  private final List<String> keys;
  private final List<Range> ranges;
  private final Map<String, Map<String, List<Object>>> conditions;
  private final Map<String, Object> fixed;

  /** Takes, as {@code fixed}, the values outside the space that conditions may name. */
  Space(SearchPlan plan, Map<String, Object> fixed) {
    this.keys = List.copyOf(plan.space().keySet());
    this.ranges = List.copyOf(plan.space().values());
    this.conditions = plan.conditions();
    this.fixed = fixed;
  }

  int size() {
    return keys.size();
  }

  boolean isChoice(int axis) {
    return ranges.get(axis) instanceof Range.Choice;
  }

  /** Returns the number of values on an axis of choices. */
  int choices(int axis) {
    return ((Range.Choice) ranges.get(axis)).values().size();
  }

  double[] draw(Random random) {
    double[] point = new double[size()];
    Arrays.setAll(point, unused -> random.nextDouble());
    return point;
  }

  /** Returns the values at a point, with the given ones in place of its own. */
  Map<String, Object> values(double[] point, Map<String, Object> given) {
    Map<String, Object> values = new TreeMap<>();
    for (int axis = 0; axis < size(); axis++) {
      String key = keys.get(axis);
      if (isActive(key, point)) {
        values.put(key, given.getOrDefault(key, ranges.get(axis).at(point[axis])));
      }
    }
    return values;
  }

  /**
   * Returns the point of some values, with the rest from another point; nothing if one is out of
   * range.
   */
  Optional<double[]> locate(Map<String, Object> values, double[] rest) {
    double[] point = rest.clone();
    for (int axis = 0; axis < size(); axis++) {
      Object value = values.get(keys.get(axis));
      if (value != null) {
        OptionalDouble unit = ranges.get(axis).unitOf(value);
        if (unit.isEmpty()) {
          return Optional.empty();
        }
        point[axis] = unit.getAsDouble();
      }
    }
    return Optional.of(point);
  }

  /**
   * Returns a point as a model should see it: equal for equal values, and NaN where one is absent.
   */
  double[] features(double[] point) {
    double[] features = new double[size()];
    Arrays.setAll(
        features,
        axis -> isActive(keys.get(axis), point) ? ranges.get(axis).snap(point[axis]) : Double.NaN);
    return features;
  }

  private boolean isActive(String key, double[] point) {
    for (Map.Entry<String, List<Object>> condition :
        conditions.getOrDefault(key, Map.of()).entrySet()) {
      String parent = condition.getKey();
      int axis = keys.indexOf(parent);
      Object value =
          axis < 0
              ? fixed.get(parent)
              : isActive(parent, point) ? ranges.get(axis).at(point[axis]) : null;
      if (value == null || !condition.getValue().contains(value)) {
        return false;
      }
    }
    return true;
  }
}
