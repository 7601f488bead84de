package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialRequest;

/**
 * Every combination of some settings' values. A fixed setting is an axis with one value. Without a
 * {@code fold} axis, {@code folds} stands for all its folds.
 */
record Grid(Map<Setting, List<Object>> axes) {
  /** Returns the number of combinations, as a double so that it cannot overflow. */
  double size() {
    double size =
        axes.values().stream().mapToDouble(List::size).reduce(1, (left, right) -> left * right);
    return size * folds().stream().mapToInt(this::trialsPer).average().orElse(1);
  }

  /** Refuses a fold that does not exist. */
  void checkFolds(Function<Setting, Place> places) {
    for (int folds : folds()) {
      if (folds == 1) {
        throw places
            .apply(Setting.FOLDS)
            .error("folds must be at least 2, or 0 for a single split");
      }
      for (Object fold : axes.getOrDefault(Setting.FOLD, List.of())) {
        if ((Integer) fold >= Math.max(1, folds)) {
          throw places
              .apply(Setting.FOLD)
              .error(
                  folds == 0
                      ? "fold needs the number of folds; add one, such as 'folds: 5'"
                      : "fold must be from 0 to %s with %s folds, not %s"
                          .formatted(folds - 1, folds, fold));
        }
      }
    }
  }

  private List<Integer> folds() {
    return axes.getOrDefault(Setting.FOLDS, List.of(0)).stream().map(Integer.class::cast).toList();
  }

  private int trialsPer(int folds) {
    return axes.containsKey(Setting.FOLD) ? 1 : Math.max(1, folds);
  }

  /** Returns this grid with the other's axes in place of its own. */
  Grid overriddenBy(Grid other) {
    Map<Setting, List<Object>> merged = new LinkedHashMap<>(axes);
    merged.putAll(other.axes);
    return new Grid(merged);
  }

  Grid only(Collection<Setting> settings) {
    Map<Setting, List<Object>> kept = new LinkedHashMap<>(axes);
    kept.keySet().retainAll(settings);
    return new Grid(kept);
  }

  /** Visits the combinations, the last axis changing fastest. */
  void forEach(Consumer<TrialRequest> visitor) {
    expand(new ArrayList<>(axes.entrySet()), new EnumMap<>(Setting.class), visitor);
  }

  private void expand(
      List<Map.Entry<Setting, List<Object>>> rest,
      EnumMap<Setting, Object> chosen,
      Consumer<TrialRequest> visitor) {
    if (rest.isEmpty()) {
      TrialRequest trial = new TrialRequest(chosen.clone());
      int trials = trialsPer((Integer) chosen.getOrDefault(Setting.FOLDS, 0));
      for (int fold = 0; fold < trials; fold++) {
        visitor.accept(trials == 1 ? trial : trial.with(Setting.FOLD, fold));
      }
      return;
    }
    for (Object value : rest.get(0).getValue()) {
      chosen.put(rest.get(0).getKey(), value);
      expand(rest.subList(1, rest.size()), chosen, visitor);
    }
  }
}
