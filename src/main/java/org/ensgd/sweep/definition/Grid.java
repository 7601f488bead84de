package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Every combination of some parameters' values. A fixed parameter is an axis with one value. */
record Grid(Map<String, List<Object>> axes) {
  /** Returns the number of combinations, as a double so that it cannot overflow. */
  double size() {
    return axes.values().stream().mapToDouble(List::size).reduce(1, (left, right) -> left * right);
  }

  /** Returns this grid with the other's axes in place of its own. */
  Grid overriddenBy(Grid other) {
    Map<String, List<Object>> merged = new LinkedHashMap<>(axes);
    merged.putAll(other.axes);
    return new Grid(merged);
  }

  Grid only(Collection<String> keys) {
    Map<String, List<Object>> kept = new LinkedHashMap<>(axes);
    kept.keySet().retainAll(keys);
    return new Grid(kept);
  }

  /** Returns an axis's values; none if the grid lacks it. */
  List<Object> axis(String key) {
    return axes.getOrDefault(key, List.of());
  }

  /** Visits the combinations, the last axis changing fastest. */
  void forEach(Consumer<Map<String, Object>> visitor) {
    List<Map.Entry<String, List<Object>>> lastFirst = new ArrayList<>(axes.entrySet());
    Collections.reverse(lastFirst);
    long count = (long) size();
    for (long index = 0; index < count; index++) {
      Map<String, Object> values = new HashMap<>();
      long rest = index;
      for (Map.Entry<String, List<Object>> axis : lastFirst) {
        values.put(axis.getKey(), axis.getValue().get((int) (rest % axis.getValue().size())));
        rest /= axis.getValue().size();
      }
      visitor.accept(values);
    }
  }
}
