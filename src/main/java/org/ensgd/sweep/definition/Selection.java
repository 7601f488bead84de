package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.ensgd.analysis.Contest;
import org.ensgd.study.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Groups a sweep's trials for a choice on validation, as {@code select} and {@code search} make it.
 *
 * @param choose the parameters to choose
 * @param using the values that a trial must have to take part in the choice
 */
record Selection(
    List<String> choose, Map<String, List<Object>> using, Place place, ObjectiveReader objective) {
  /** Returns the trials of each group, which differ only in what is chosen, used or repeated. */
  Collection<List<Map<String, Object>>> groups(List<Grid> grids) {
    Map<Map<String, Object>, List<Map<String, Object>>> groups = new LinkedHashMap<>();
    for (Grid grid : grids) {
      grid.forEach(
          trial -> {
            Map<String, Object> shared = new HashMap<>(objective.effective(trial));
            shared
                .keySet()
                .removeIf(
                    key ->
                        objective.isRepeat(key) || choose.contains(key) || using.containsKey(key));
            groups.computeIfAbsent(shared, unused -> new ArrayList<>()).add(trial);
          });
    }
    return groups.values();
  }

  /** Returns a contest for each group, and refuses a candidate that no trial would judge. */
  <T> List<Contest<T>> contests(List<Grid> grids, Function<Map<String, Object>, T> resolver) {
    List<Contest<T>> contests = new ArrayList<>();
    for (List<Map<String, Object>> group : groups(grids)) {
      Map<List<@Nullable Object>, List<Map<String, Object>>> candidates = new LinkedHashMap<>();
      for (Map<String, Object> trial : group) {
        candidates.computeIfAbsent(chosen(trial), unused -> new ArrayList<>()).add(trial);
      }
      contests.add(
          new Contest<>(
              candidates.values().stream().map(trials -> candidate(trials, resolver)).toList()));
    }
    return contests;
  }

  private <T> Contest.Candidate<T> candidate(
      List<Map<String, Object>> trials, Function<Map<String, Object>, T> resolver) {
    Set<T> deciding = new LinkedHashSet<>();
    Set<T> others = new LinkedHashSet<>();
    trials.forEach(trial -> (decides(trial) ? deciding : others).add(resolver.apply(trial)));
    others.removeAll(deciding);
    Map<String, Object> values = objective.effective(trials.get(0));
    String name =
        choose.stream()
            .map(key -> key + "=" + Parameter.spell(values.getOrDefault(key, "default")))
            .collect(Collectors.joining(" "));
    if (deciding.isEmpty()) {
      throw place.error(
          "a group has no trial with "
              + name
              + " that matches 'using'; give 'using' values that every grid has");
    }
    return new Contest.Candidate<>(name, List.copyOf(deciding), List.copyOf(others));
  }

  private List<@Nullable Object> chosen(Map<String, Object> trial) {
    Map<String, Object> values = objective.effective(trial);
    List<@Nullable Object> chosen = new ArrayList<>();
    choose.forEach(key -> chosen.add(values.get(key)));
    return chosen;
  }

  private boolean decides(Map<String, Object> trial) {
    Map<String, Object> values = objective.effective(trial);
    return using.entrySet().stream()
        .allMatch(
            limit ->
                values.containsKey(limit.getKey())
                    && limit.getValue().contains(values.get(limit.getKey())));
  }
}
