package org.ensgd.analysis;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.study.Parameter;

/** Says how configurations differ in their data where their settings do not show it. */
public final class DataNotes {
  private static final int SHORT_HASH = 8;

  private final Map<List<Object>, List<Configuration>> versions = new HashMap<>();

  public DataNotes(List<Configuration> configs) {
    Set<List<Object>> seen = new HashSet<>();
    for (Configuration config : configs) {
      if (seen.add(List.of(settings(config), config.dataHash()))) {
        versions.computeIfAbsent(settings(config), key -> new ArrayList<>()).add(config);
      }
    }
  }

  /** Returns words such as "ignore=[id]", or nothing if no other data goes by the same settings. */
  public String of(Configuration config) {
    List<Map<String, String>> others =
        versions.getOrDefault(settings(config), List.of()).stream()
            .filter(other -> !other.dataHash().equals(config.dataHash()))
            .map(other -> other.settings().origin())
            .toList();
    Map<String, String> own = config.settings().origin();
    Set<String> keys = new TreeSet<>(own.keySet());
    others.forEach(other -> keys.addAll(other.keySet()));
    StringJoiner note = new StringJoiner(", ");
    for (String key : keys) {
      if (others.stream().anyMatch(other -> !Objects.equals(other.get(key), own.get(key)))) {
        note.add(own.containsKey(key) ? key + "=" + own.get(key) : "no " + key);
      }
    }
    if (others.contains(own)) {
      Instant first =
          config.results().get(0).provenance().finishedAt().truncatedTo(ChronoUnit.SECONDS);
      note.add(
          "files as of " + first + " (" + StringUtils.left(config.dataHash(), SHORT_HASH) + ")");
    }
    return note.toString();
  }

  private static List<Object> settings(Configuration config) {
    return config.settings().schema().distinguishing().stream()
        .filter(Parameter::decidesData)
        .<Object>map(parameter -> Optional.ofNullable(config.settings().get(parameter)))
        .toList();
  }
}
