package org.ensgd.objective.own;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.ensgd.study.Metric;

/**
 * A sweep's {@code objective} block, but for its files.
 *
 * @param command empty if there is a class
 * @param className empty if there is a command
 * @param timeout the most time for one trial; zero for no limit
 */
public record Program(List<String> command, String className, Metric monitor, Duration timeout) {
  /** Describes a metric of which only the name is known. */
  public static Metric metric(String name, boolean maximize) {
    return new Metric(
        name,
        maximize ? Metric.Direction.MAXIMIZE : Metric.Direction.MINIMIZE,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY);
  }

  String name() {
    return command.isEmpty() ? className : String.join(" ", command);
  }

  /** Returns what decides a result, which the time limit does not. */
  ObjectNode identity() {
    ObjectNode json = OwnObjective.MAPPER.createObjectNode();
    command.forEach(json.putArray("command")::add);
    return json.put("class", className)
        .put("metric", monitor.name())
        .put("maximize", monitor.direction() == Metric.Direction.MAXIMIZE);
  }

  ObjectNode toJson() {
    return identity().put("timeout_ms", timeout.toMillis());
  }

  static Program fromJson(JsonNode json) {
    List<String> command = new ArrayList<>();
    json.path("command").forEach(word -> command.add(word.asText()));
    return new Program(
        command,
        json.path("class").asText(),
        metric(json.path("metric").asText(), json.path("maximize").asBoolean()),
        Duration.ofMillis(json.path("timeout_ms").asLong()));
  }
}
