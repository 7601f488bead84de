package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ensgd.objective.network.Setting;
import org.ensgd.objective.network.TrialRequest;
import org.ensgd.study.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's {@code select} block.
 *
 * @param choose the settings to choose on validation
 * @param using the values that a trial must have to take part in the choice
 */
record Selection(List<Setting> choose, Map<Setting, List<Object>> using, Place place) {
  /** Returns what the trials of one group have in common. */
  List<@Nullable Object> groupKey(TrialRequest trial) {
    List<@Nullable Object> key = new ArrayList<>();
    for (Setting setting : Setting.values()) {
      if (!setting.isRepeat()
          && setting.affectsResult()
          && !choose.contains(setting)
          && !using.containsKey(setting)) {
        key.add(trial.get(setting));
      }
    }
    return key;
  }

  /** Returns the trial's values of the chosen settings, such as "sigma=0.02". */
  String candidateName(TrialRequest trial) {
    return choose.stream()
        .map(
            setting -> {
              Object value = trial.get(setting);
              return setting.key() + "=" + (value == null ? "default" : Parameter.spell(value));
            })
        .collect(Collectors.joining(" "));
  }

  boolean decides(TrialRequest trial) {
    return using.entrySet().stream()
        .allMatch(
            limit -> {
              Object value = trial.get(limit.getKey());
              return value != null && limit.getValue().contains(value);
            });
  }
}
