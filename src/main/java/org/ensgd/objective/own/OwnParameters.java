package org.ensgd.objective.own;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.Schema;
import org.ensgd.study.TrialId;
import org.jspecify.annotations.Nullable;

/**
 * A program and the values that it is given: strings, longs, doubles and booleans, by any names.
 */
public final class OwnParameters implements Parameters {
  public static final String SEED = "seed";
  public static final String EPOCHS = "epochs";

  /** A parameter of which only a name and a value's type are known. */
  private record Named(String key, Parameter.Type type) implements Parameter {
    @Override
    public boolean isRepeat() {
      return key.equals(SEED);
    }

    @Override
    public Parameter covering(Parameter other) {
      return type == other.type()
          ? this
          : new Named(key, isNumeric() && other.isNumeric() ? Type.DOUBLE : Type.STRING);
    }
  }

  private final Program program;
  private final SortedMap<String, Object> values;
  private final Schema schema;

  public OwnParameters(Program program, Map<String, Object> values) {
    this.program = program;
    this.values = new TreeMap<>(values);
    this.schema =
        new Schema(
            this.values.entrySet().stream()
                .<Parameter>map(one -> new Named(one.getKey(), typeOf(one.getValue())))
                .toList(),
            List.of());
  }

  private static Parameter.Type typeOf(Object value) {
    if (value instanceof Number) {
      return value instanceof Long ? Parameter.Type.LONG : Parameter.Type.DOUBLE;
    }
    return value instanceof Boolean ? Parameter.Type.BOOLEAN : Parameter.Type.STRING;
  }

  static OwnParameters fromJson(JsonNode json) {
    Map<String, Object> values = new HashMap<>();
    JsonNode stored = json.path("parameters");
    stored.fieldNames().forEachRemaining(key -> values.put(key, plain(stored.path(key))));
    return new OwnParameters(Program.fromJson(json), values);
  }

  private static Object plain(JsonNode value) {
    if (value.isIntegralNumber()) {
      return value.asLong();
    }
    if (value.isNumber()) {
      return value.asDouble();
    }
    return value.isBoolean() ? (Object) value.asBoolean() : value.asText();
  }

  Program program() {
    return program;
  }

  Map<String, Object> values() {
    return Collections.unmodifiableMap(values);
  }

  /** Hashes texts as JSON, so that none can pass for further lines. */
  String id(String filesHash) {
    Map<String, Object> lines =
        new HashMap<>(Map.of("objective", program.identity().toString(), "files", filesHash));
    values.forEach(
        (key, value) ->
            lines.put(
                typeOf(value) + " " + key,
                value instanceof String
                    ? OwnObjective.MAPPER.valueToTree(value).toString()
                    : value));
    return TrialId.of(lines);
  }

  @Override
  public String objective() {
    return OwnObjective.NAME;
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public @Nullable Object get(Parameter parameter) {
    return values.get(parameter.key());
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json = program.toJson();
    json.set("parameters", OwnObjective.MAPPER.valueToTree(values));
    return json;
  }

  @Override
  public String label() {
    return values.isEmpty()
        ? dataset()
        : values.entrySet().stream()
            .map(one -> one.getKey() + "=" + Parameter.spell(one.getValue()))
            .collect(Collectors.joining(" "));
  }

  @Override
  public String dataset() {
    return program.name();
  }

  @Override
  public Map<String, String> origin() {
    return Map.of("objective", program.name(), "metric", program.monitor().name());
  }

  @Override
  public String engine() {
    return program.command().isEmpty() ? "class" : "command";
  }

  @Override
  public long seed() {
    return values.get(SEED) instanceof Long seed ? seed : 0;
  }

  @Override
  public int epochs() {
    return values.get(EPOCHS) instanceof Long epochs
        ? (int) Math.max(1, Math.min(Reports.MOST_EPOCHS, epochs))
        : 1;
  }

  @Override
  public Metric monitor() {
    return program.monitor();
  }

  @Override
  public boolean hasTestRows() {
    return false;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OwnParameters that
        && program.equals(that.program)
        && values.equals(that.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }
}
