package org.ensgd.objective.own;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.study.Epoch;
import org.ensgd.study.Metric;
import org.ensgd.study.Scores;
import org.jspecify.annotations.Nullable;

/** The epochs that a program has reported, as JSON lines. */
final class Reports {
  static final int MOST_EPOCHS = 1_000_000;
  private static final String EPOCH = "epoch";
  private static final int LONGEST_QUOTE = 100;

  private final Metric monitor;
  private final List<Epoch> epochs = new ArrayList<>();
  private int lines;
  private boolean fromZero;
  private @Nullable String divergence;

  Reports(Metric monitor) {
    this.monitor = monitor;
  }

  int count() {
    return epochs.size();
  }

  List<Epoch> epochs() {
    return List.copyOf(epochs);
  }

  @Nullable String divergence() {
    return divergence;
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
    if (!json.path(monitor.name()).isNumber()) {
      throw wrong(line, "has no number named " + monitor.name());
    }
    List<String> names = new ArrayList<>();
    json.fieldNames().forEachRemaining(names::add);
    names.remove(EPOCH);
    for (String name : names) {
      if (!json.path(name).isNumber() && !json.path(name).isNull()) {
        throw wrong(line, "has a value of " + name + " that is no number");
      }
    }
    int number = number(json.path(EPOCH), line);
    // A program that passes over its checkpoint starts again.
    epochs.subList(number - 1, epochs.size()).clear();
    Scores scores =
        new Scores(
            names,
            names.stream().mapToDouble(name -> json.path(name).asDouble(Double.NaN)).toArray());
    if (scores.get(monitor) == null) {
      divergence = monitor.name() + " became NaN or infinite in epoch " + number;
    } else {
      epochs.add(new Epoch(number, Double.NaN, scores, Scores.NONE, seconds));
    }
  }

  private int number(JsonNode given, String line) {
    int next = epochs.size() + 1;
    if (next > MOST_EPOCHS) {
      throw wrong(line, "is past the limit of 1,000,000 epochs");
    }
    if (given.isMissingNode()) {
      return next;
    }
    fromZero |= epochs.isEmpty() && given.asDouble(-1) == 0;
    double number = given.asDouble(-1) + (fromZero ? 1 : 0);
    if (number < 1 || number > next || number % 1 != 0) {
      throw wrong(
          line, "is not of the next epoch; count in steps of 1 from 0 or 1, or leave epoch out");
    }
    return (int) number;
  }

  private BadInputException wrong(String line, String problem) {
    return new BadInputException(
        "line %s of the metrics, '%s', %s"
            .formatted(lines, StringUtils.abbreviate(line.strip(), LONGEST_QUOTE), problem));
  }
}
