package org.ensgd.report;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Variation;
import org.ensgd.study.Parameter;

/** Keeps the names in a plot's legend short: a value that most entries share is said once. */
final class Legend {
  /** Names of so few settings are easier to read whole. */
  private static final int FEW_SETTINGS = 3;

  private final Map<Parameter, String> usual = new LinkedHashMap<>();

  Legend(Variation names, List<Configuration> entries) {
    if (names.settings().size() <= FEW_SETTINGS || entries.size() < 2) {
      return;
    }
    for (Parameter setting : names.settings()) {
      List<String> tags = entries.stream().flatMap(entry -> tag(setting, entry).stream()).toList();
      // An entry that is silent about a setting would seem to have the usual value.
      if (tags.size() == entries.size() && !setting.has(Parameter.Trait.LEADS)) {
        tags.stream()
            .filter(tag -> 2 * Collections.frequency(tags, tag) > tags.size())
            .findFirst()
            .ifPresent(tag -> usual.put(setting, tag));
      }
    }
  }

  String label(Variation names, Configuration entry) {
    List<Parameter> unusual =
        names.settings().stream()
            .filter(one -> tag(one, entry).filter(tag -> !tag.equals(usual.get(one))).isPresent())
            .toList();
    String label = new Variation(unusual).label(entry);
    return label.equals(Variation.NAMELESS) && !usual.isEmpty() ? "as below" : label;
  }

  /** Returns what the labels leave out, or nothing. */
  String note() {
    return usual.isEmpty() ? "" : "Unless named above: " + String.join(", ", usual.values());
  }

  private static Optional<String> tag(Parameter setting, Configuration entry) {
    return Optional.ofNullable(entry.settings().get(setting)).flatMap(setting::tag);
  }
}
