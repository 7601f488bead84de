package org.ensgd.objective.own;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ensgd.common.Masking;
import org.ensgd.study.Metric;

/**
 * A sweep's {@code objective} block, but for its files.
 *
 * @param command empty if there is a class
 * @param className empty if there is a command; {@code python:NAME} for a Python function
 * @param goals at least one; the first picks the best epoch and ranks
 * @param timeout the most time for one trial; zero for no limit
 * @param env the driver's values of the variables to pass on; empty where it has none
 */
public record Program(
    List<String> command,
    String className,
    List<Metric> goals,
    Duration timeout,
    Map<String, String> env) {
  /** A switch such as USE_AUTH=true is no secret. */
  private static final List<String> AMBIENT_SECRETS =
      System.getenv().entrySet().stream()
          .filter(variable -> Masking.isSecret(variable.getKey()))
          .map(Map.Entry::getValue)
          .filter(value -> !value.matches("(?i)true|false|none"))
          .toList();

  /** Describes a metric of which only the name is known. */
  public static Metric metric(String name, boolean maximize) {
    return Metric.unbounded(name, maximize ? Metric.Direction.MAXIMIZE : Metric.Direction.MINIMIZE);
  }

  /** How a trial of the program is run. */
  enum Kind {
    /** As a process of its own. */
    COMMAND,
    /** On a thread of the executor. */
    CLASS,
    /** By a Python process that stays alive between trials. */
    FUNCTION
  }

  Kind kind() {
    if (!command.isEmpty()) {
      return Kind.COMMAND;
    }
    return className.startsWith("python:") ? Kind.FUNCTION : Kind.CLASS;
  }

  Metric monitor() {
    return goals.get(0);
  }

  /** Returns a name for people, without secrets. */
  String name() {
    return command.isEmpty() ? className : String.join(" ", Masking.words(command, secret -> {}));
  }

  /** Returns the same program with its secrets masked or left out. */
  Program masked(Consumer<String> found) {
    env.values().forEach(found);
    return new Program(Masking.words(command, found), className, goals, timeout, Map.of());
  }

  /**
   * Returns what hides the secrets of the program, of this machine's environment, and some more.
   */
  Masking masking(List<String> more) {
    List<String> secrets = new ArrayList<>(more);
    secrets.addAll(AMBIENT_SECRETS);
    env.keySet().forEach(name -> secrets.add(System.getenv().getOrDefault(name, "")));
    masked(secrets::add);
    return new Masking(secrets);
  }

  /** Returns what decides a result, which the time limit and the variables do not. */
  ObjectNode identity() {
    ObjectNode json = OwnObjective.MAPPER.createObjectNode();
    command.forEach(json.putArray("command")::add);
    put(json.put("class", className), monitor());
    goals.stream().skip(1).forEach(goal -> put(json.withArray("more_metrics").addObject(), goal));
    return json;
  }

  private static void put(ObjectNode json, Metric goal) {
    json.put("metric", goal.name()).put("maximize", goal.direction() == Metric.Direction.MAXIMIZE);
  }

  ObjectNode toJson() {
    ObjectNode json = identity().put("timeout_ms", timeout.toMillis());
    if (!env.isEmpty()) {
      env.forEach(json.putObject("env")::put);
    }
    return json;
  }

  static Program fromJson(JsonNode json) {
    List<String> command = new ArrayList<>();
    json.path("command").forEach(word -> command.add(word.asText()));
    List<Metric> goals = new ArrayList<>(List.of(goal(json)));
    json.path("more_metrics").forEach(more -> goals.add(goal(more)));
    return new Program(
        command,
        json.path("class").asText(),
        goals,
        Duration.ofMillis(json.path("timeout_ms").asLong()),
        OwnParameters.fields(json.path("env"), JsonNode::asText));
  }

  private static Metric goal(JsonNode json) {
    return metric(json.path("metric").asText(), json.path("maximize").asBoolean());
  }

  @Override
  public String toString() {
    return name();
  }
}
