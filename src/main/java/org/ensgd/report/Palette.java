package org.ensgd.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.analysis.Configuration;
import org.ensgd.analysis.Variation;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;

/** Sorts a folder's trials into series, each of which has one colour in every plot. */
public final class Palette {
  /** The colour of text, for a line that passes through several series. */
  public static final int NEUTRAL = -1;

  private final Variation kinds;
  private final Map<String, Integer> numbers = new LinkedHashMap<>();

  public Palette(List<Configuration> configs) {
    Variation byKind = Variation.kinds(configs, Plot.MOST_SERIES);
    boolean allAlike = configs.stream().map(byKind::label).distinct().limit(2).count() < 2;
    kinds = allAlike ? coarsest(configs) : byKind;
    Map<String, Parameters> examples = new LinkedHashMap<>();
    configs.forEach(config -> examples.putIfAbsent(kinds.label(config), config.settings()));
    examples.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(kinds.order(Configuration.parameters(configs))))
        .forEachOrdered(example -> numbers.put(example.getKey(), numbers.size()));
  }

  /** Returns the setting with the fewest values, if there are colours enough; names go first. */
  private static Variation coarsest(List<Configuration> configs) {
    Map<Parameter, Integer> counts = new LinkedHashMap<>();
    for (Parameter setting : Variation.among(configs).settings()) {
      int count = Variation.count(configs, setting, Plot.MOST_SERIES + 1);
      if (count <= Plot.MOST_SERIES && !setting.decidesData()) {
        counts.put(setting, count);
      }
    }
    return new Variation(
        counts.keySet().stream()
            .sorted(Comparator.comparing(Parameter::isNumeric).thenComparing(counts::get))
            .limit(1)
            .toList());
  }

  /** Returns the names of the series, in the order of their numbers. */
  List<String> series() {
    return List.copyOf(numbers.keySet());
  }

  /** Returns the number of the trial's series, which is also that of its colour. */
  public int colour(Parameters settings) {
    return numbers.getOrDefault(kinds.label(settings), NEUTRAL);
  }

  int colour(List<Configuration> line) {
    int first = colour(line.get(0).settings());
    return line.stream().allMatch(config -> colour(config.settings()) == first) ? first : NEUTRAL;
  }

  /** Returns the configurations of each series that has any, in the order of the colours. */
  Map<String, List<Configuration>> split(List<Configuration> configs) {
    Map<String, List<Configuration>> bySeries = new LinkedHashMap<>();
    numbers.keySet().forEach(name -> bySeries.put(name, new ArrayList<>()));
    for (Configuration config : configs) {
      bySeries.computeIfAbsent(kinds.label(config), name -> new ArrayList<>()).add(config);
    }
    bySeries.values().removeIf(List::isEmpty);
    return bySeries;
  }
}
