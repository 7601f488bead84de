package org.ensgd.objective.own;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.ensgd.common.Masking;
import org.ensgd.study.Metric;
import org.ensgd.study.Parameter;
import org.ensgd.study.Parameters;
import org.ensgd.study.TrialId;
import org.ensgd.study.TrialSchema;
import org.jspecify.annotations.Nullable;

/**
 * A program and the values that it is given, by any names: strings, longs, doubles, booleans and
 * {@link Literal}s. Secrets leave it only through {@link #toTaskJson} and {@link #value}.
 */
public final class OwnParameters implements Parameters {
  public static final String SEED = "seed";
  public static final String EPOCHS = "epochs";

  /** Ends the column with the hash of the file that a parameter names. */
  private static final String HASH_SUFFIX = "_sha256";

  private final Program program;
  private final SortedMap<String, Object> values;
  private final SortedMap<String, String> fileHashes;
  private final SortedMap<String, Object> masked = new TreeMap<>();
  private final List<String> secrets = new ArrayList<>();
  private final TrialSchema schema;

  /** Takes, for each parameter that names files, the hash of their content. */
  public OwnParameters(
      Program program, Map<String, Object> values, Map<String, String> fileHashes) {
    this.program = program;
    this.values = new TreeMap<>(values);
    this.fileHashes = new TreeMap<>(fileHashes);
    values.forEach(
        (key, value) ->
            masked.put(
                key,
                value instanceof Double || value instanceof Boolean
                    ? value
                    : valueOf(mask(key, json(value)))));
    Map<String, Object> columns = new TreeMap<>(masked);
    fileHashes.forEach((key, hash) -> columns.putIfAbsent(key + HASH_SUFFIX, hash));
    schema =
        new TrialSchema(
            columns.entrySet().stream()
                .<Parameter>map(
                    one -> new OwnParameter(one.getKey(), Set.of(one.getValue().getClass())))
                .toList(),
            List.of());
  }

  /** A few digits of a hash follow the mask, or trials with two secrets would pass for repeats. */
  private JsonNode mask(String key, JsonNode value) {
    if (value instanceof ObjectNode map) {
      ObjectNode copy = map.objectNode();
      map.fieldNames().forEachRemaining(name -> copy.set(name, mask(name, map.path(name))));
      return copy;
    }
    if (value instanceof ArrayNode list) {
      ArrayNode copy = list.arrayNode();
      list.forEach(item -> copy.add(mask(key, item)));
      return copy;
    }
    String text = value.asText();
    // A small whole number under such a name is a count or an index.
    boolean couldBeSecret = value.isTextual() || (value.isIntegralNumber() && text.length() >= 4);
    if (!couldBeSecret || text.isEmpty() || text.contains(Masking.MASK)) {
      return value;
    }
    String hidden = Masking.word(text, secrets::add);
    if (Masking.isSecret(key)) {
      secrets.add(text);
      hidden = Masking.MASK;
    }
    return hidden.equals(text)
        ? value
        : TextNode.valueOf(hidden + " #" + DigestUtils.sha256Hex(text).substring(0, 4));
  }

  static OwnParameters fromJson(JsonNode json) {
    return new OwnParameters(
        Program.fromJson(json),
        fields(json.path("parameters"), OwnParameters::valueOf),
        fields(json.path("file_hashes"), JsonNode::asText));
  }

  static <T> Map<String, T> fields(JsonNode object, Function<JsonNode, T> reader) {
    Map<String, T> fields = new TreeMap<>();
    object.fieldNames().forEachRemaining(key -> fields.put(key, reader.apply(object.path(key))));
    return fields;
  }

  /** Returns the value that this class holds for some JSON. */
  public static Object valueOf(JsonNode value) {
    if (value.isIntegralNumber()) {
      return value.asLong();
    }
    if (value.isNumber()) {
      return value.asDouble();
    }
    if (value.isBoolean()) {
      return value.asBoolean();
    }
    return value.isTextual() ? value.asText() : new Literal(value.toString());
  }

  static JsonNode json(Object value) {
    if (value instanceof Literal literal) {
      return literal.tree();
    }
    if (value instanceof Number number) {
      return value instanceof Long
          ? LongNode.valueOf(number.longValue())
          : DoubleNode.valueOf(number.doubleValue());
    }
    return value instanceof Boolean flag
        ? BooleanNode.valueOf(flag)
        : TextNode.valueOf(value.toString());
  }

  Program program() {
    return program;
  }

  /** Returns the values as a class gets them, with null, lists and maps for {@link Literal}s. */
  Map<String, Object> plainValues() {
    Map<String, Object> plain = new TreeMap<>(values);
    plain.replaceAll((key, value) -> value instanceof Literal literal ? literal.plain() : value);
    return plain;
  }

  /** Returns what hides this trial's secrets, and those of this machine's environment. */
  Masking masking() {
    return program.masking(secrets);
  }

  /** Hashes texts as JSON, so that none can pass for further lines. */
  String id(String filesHash) {
    Map<String, Object> lines =
        new HashMap<>(Map.of("objective", program.identity().toString(), "files", filesHash));
    values.forEach(
        (key, value) ->
            lines.put(
                (value instanceof Literal
                        ? "JSON"
                        : new OwnParameter(key, Set.of(value.getClass())).type())
                    + " "
                    + key,
                value instanceof String ? json(value).toString() : value));
    fileHashes.forEach((key, hash) -> lines.put("FILE " + key, hash));
    return TrialId.of(lines);
  }

  @Override
  public String objective() {
    return OwnObjective.NAME;
  }

  @Override
  public TrialSchema schema() {
    return schema;
  }

  @Override
  public @Nullable Object get(Parameter parameter) {
    Object value = masked.get(parameter.key());
    if (value == null) {
      return parameter.key().endsWith(HASH_SUFFIX)
          ? fileHashes.get(
              parameter.key().substring(0, parameter.key().length() - HASH_SUFFIX.length()))
          : null;
    }
    return parameter instanceof OwnParameter column ? column.cell(value) : value;
  }

  @Override
  public @Nullable Object value(String key) {
    return values.get(key);
  }

  @Override
  public ObjectNode toJson() {
    return toJson(program.masked(secret -> {}), masked);
  }

  @Override
  public ObjectNode toTaskJson() {
    return toJson(program, values);
  }

  private ObjectNode toJson(Program shown, Map<String, Object> given) {
    ObjectNode json = shown.toJson();
    ObjectNode parameters = json.putObject("parameters");
    given.forEach((key, value) -> parameters.set(key, json(value)));
    if (!fileHashes.isEmpty()) {
      fileHashes.forEach(json.putObject("file_hashes")::put);
    }
    return json;
  }

  @Override
  public String label() {
    return masked.isEmpty()
        ? dataset()
        : masked.entrySet().stream()
            .map(one -> one.getKey() + "=" + OwnParameter.spellTyped(one.getValue()))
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
  public List<Metric> goals() {
    return program.goals();
  }

  @Override
  public boolean hasTestRows() {
    return false;
  }

  /** A trial equals its stored form, which lacks the secrets. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof OwnParameters that
        && masked.equals(that.masked)
        && toJson().equals(that.toJson());
  }

  @Override
  public int hashCode() {
    return masked.hashCode();
  }
}
