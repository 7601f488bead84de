package org.ensgd.objective.own;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Scores;

/**
 * The JSON lines that a program has reported. Each line with a finite value of the monitored metric
 * is an epoch. The numbers of other lines join the epoch of their step, or else the next one.
 */
final class Reports {
  static final int MOST_EPOCHS = 1_000_000;
  private static final String EPOCH = "epoch";

  /** The column for steps that are no whole numbers. */
  private static final String STEP = "step";

  private static final int LONGEST_QUOTE = 100;

  /** One epoch, at the step that the program gave it. */
  private record Report(double step, Map<String, Double> numbers, double seconds) {}

  private final List<Metric> goals;
  private final String monitor;
  private final List<Report> reports = new ArrayList<>();
  private final Map<String, Double> waiting = new LinkedHashMap<>();
  private final Set<String> seen = new TreeSet<>();
  private int lines;
  private double lastStep;
  private boolean anyStep;
  private boolean fromZero;

  Reports(List<Metric> goals) {
    this.goals = goals;
    this.monitor = goals.get(0).name();
  }

  int count() {
    return reports.size();
  }

  /** Returns the last step that had the metric, counted from 1. */
  double lastStep() {
    return lastStep + (fromZero ? 1 : 0);
  }

  /** Takes one line, or throws a {@link BadInputException} that says what is wrong with it. */
  void add(String line, double seconds) {
    lines++;
    if (line.isBlank()) {
      return;
    }
    JsonNode json;
    try {
      json = OwnObjective.MAPPER.readTree(line);
    } catch (JsonProcessingException malformed) {
      throw wrong(line, "is not JSON");
    }
    if (!json.isObject()) {
      throw wrong(line, "is no JSON object, such as {\"" + monitor + "\": 0.5}");
    }
    JsonNode given = json.path(EPOCH);
    if (given.isValueNode()
        && !given.isNull()
        && !(given.isNumber() && given.asDouble() >= 0 && Double.isFinite(given.asDouble()))) {
      throw wrong(line, "has an epoch that is no number from 0 up");
    }
    // JavaScript and R write a NaN as null, or as text.
    JsonNode score = json.path(monitor);
    if (!score.isMissingNode()
        && !score.isNumber()
        && !score.asText().matches("(?i)null|nan?|[-+]?inf(inity)?")) {
      throw wrong(line, "has a value of " + monitor + " that is no number");
    }
    Map<String, Double> numbers = new LinkedHashMap<>();
    json.fieldNames()
        .forEachRemaining(
            name -> {
              if (!name.equals(EPOCH) && (json.path(name).isNumber() || name.equals(monitor))) {
                numbers.put(
                    name, json.path(name).isNumber() ? json.path(name).asDouble() : Double.NaN);
              }
            });
    seen.addAll(numbers.keySet());
    fromZero |= !anyStep && given.isNumber() && given.asDouble() == 0;
    anyStep |= given.isNumber();
    if (numbers.containsKey(monitor)) {
      addEpoch(given.isNumber() ? given.asDouble() : lastStep + 1, numbers, seconds);
    } else if (given.isNumber() && count() > 0 && last().step() == given.asDouble()) {
      numbers.forEach(last().numbers()::putIfAbsent);
    } else {
      waiting.putAll(numbers);
    }
    if (count() > MOST_EPOCHS) {
      throw wrong(line, "is past the limit of 1,000,000 epochs");
    }
  }

  private void addEpoch(double step, Map<String, Double> numbers, double seconds) {
    // A program that passes over its checkpoint starts again.
    while (count() > 0 && last().step() >= step) {
      reports.remove(count() - 1);
    }
    lastStep = step;
    waiting.forEach(numbers::putIfAbsent);
    waiting.clear();
    if (Double.isFinite(numbers.getOrDefault(monitor, Double.NaN))) {
      reports.add(new Report(step, numbers, seconds));
    }
  }

  private Report last() {
    return reports.get(count() - 1);
  }

  /** Says what a program that has ended never reported, if it lacks a metric. */
  Optional<String> lack() {
    return goals.stream()
        .map(Metric::name)
        .filter(name -> !seen.contains(name))
        .findFirst()
        .map(
            name ->
                "the objective ended without reporting "
                    + name
                    + (seen.isEmpty()
                        ? ""
                        : "; its lines have "
                            + StringUtils.abbreviate(String.join(", ", seen), LONGEST_QUOTE)));
  }

  /**
   * Returns the epochs, numbered by their steps if those are whole.
   *
   * @param ended whether no line can follow. Then numbers that only came after the last epoch, such
   *     as a test score or the model's size, go to the best one.
   */
  List<Epoch> epochs(boolean ended) {
    boolean whole =
        reports.stream()
            .allMatch(report -> report.step() % 1 == 0 && report.step() < Integer.MAX_VALUE);
    Metric first = goals.get(0);
    Report best =
        reports.stream()
            .min(
                Comparator.comparingDouble(
                    report -> first.cost(report.numbers().getOrDefault(monitor, Double.NaN))))
            .orElse(null);
    List<Epoch> epochs = new ArrayList<>();
    for (Report report : reports) {
      Map<String, Double> numbers = new LinkedHashMap<>(report.numbers());
      if (!whole) {
        numbers.putIfAbsent(STEP, report.step());
      }
      if (ended && best != null && report.step() == best.step()) {
        waiting.forEach(numbers::putIfAbsent);
        goals.forEach(goal -> numbers.computeIfAbsent(goal.name(), last().numbers()::get));
      }
      int number = whole ? (int) report.step() + (fromZero ? 1 : 0) : epochs.size() + 1;
      Scores scores =
          new Scores(
              List.copyOf(numbers.keySet()),
              numbers.values().stream().mapToDouble(Double::doubleValue).toArray());
      epochs.add(new Epoch(number, Double.NaN, scores, Scores.NONE, report.seconds()));
    }
    return epochs;
  }

  private BadInputException wrong(String line, String problem) {
    return new BadInputException(
        "line %s of the metrics, '%s', %s"
            .formatted(lines, StringUtils.abbreviate(line.strip(), LONGEST_QUOTE), problem));
  }
}
