package org.ensgd.sweep.definition;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.ensgd.common.Durations;
import org.ensgd.common.Location;
import org.ensgd.objective.own.NamedFiles;
import org.ensgd.objective.own.OwnObjective;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.objective.own.Program;
import org.ensgd.study.Metric;
import org.ensgd.study.PlannedTrial;
import org.ensgd.study.search.SearchPlan;

/** Reads an {@code objective} block, and parameters of any name, which keep their YAML types. */
final class ProgramReader implements ObjectiveReader {
  private static final List<String> KEYS =
      List.of(
          "command",
          "class",
          "files",
          "inputs",
          "outputs",
          "env",
          "minimize",
          "maximize",
          "timeout");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w.-]{0,99}");
  private static final Pattern VARIABLE = Pattern.compile("[A-Za-z_]\\w*");
  private static final Pattern WHOLE = Pattern.compile("[-+]?(0|[1-9]\\d{0,17})");
  private static final Pattern REAL =
      Pattern.compile(
          "[-+]?(\\d{1,30}\\.\\d{0,30}|\\.\\d{1,30}|\\d{1,30}(?=[eE]))([eE][-+]?[0-2]?\\d{1,2})?");

  private final Place place;
  private final Program program;
  private final NamedFiles.Listed listed;

  ProgramReader(Node.Fields block, Location folder) {
    block.allowOnly(KEYS, " in objective");
    place = block.place();
    List<String> command = texts(block, "command");
    Node type = block.get("class");
    if (command.isEmpty() == (type == null)) {
      throw place.error(
          "objective needs one of 'command: [python3, train.py]' and 'class: com.example.MyObjective'");
    }
    if (block.get("command") instanceof Node.Scalar line && line.text().strip().contains(" ")) {
      throw line.place()
          .error("command runs without a shell; list its words, as in [python3, train.py]");
    }
    Node timeout = block.get("timeout");
    String limit = timeout == null ? "" : timeout.asText("timeout");
    program =
        new Program(
            command,
            type == null ? "" : type.asText("class"),
            goals(block),
            timeout == null
                ? Duration.ZERO
                : timeout.place().blame(() -> Durations.parse("timeout", limit)),
            variables(block));
    listed =
        new NamedFiles.Listed(
            folder, texts(block, "files"), texts(block, "inputs"), texts(block, "outputs"));
  }

  /** Reads the program's files, and returns what gives a trial its id. */
  Function<Map<String, Object>, PlannedTrial> planner(
      Function<String, Location> locator, Consumer<String> warnings) {
    program
        .env()
        .forEach(
            (name, value) -> {
              if (value.isEmpty()) {
                warnings.accept(
                    "env lists "
                        + name
                        + ", which is not set here; trials get it only if their executor has it");
              }
            });
    NamedFiles files = place.blame(() -> new NamedFiles(program, listed, locator));
    return values ->
        OwnObjective.plan(
            new OwnParameters(program, values, place.blame(() -> files.hashes(values))),
            files.shipped());
  }

  /** Returns the metrics in the order written. */
  private static List<Metric> goals(Node.Fields block) {
    List<Metric> goals = new ArrayList<>();
    for (String key : block.fields().keySet()) {
      if (key.equals("minimize") || key.equals("maximize")) {
        texts(block, key).forEach(name -> goals.add(Program.metric(name, key.equals("maximize"))));
      }
    }
    List<String> names = goals.stream().map(Metric::name).distinct().toList();
    if (names.isEmpty() || names.contains("epoch")) {
      throw block
          .place()
          .error("objective needs a metric, as in 'minimize: loss' or 'maximize: accuracy'");
    }
    if (names.size() < goals.size()) {
      throw block.place().error("a metric is listed twice under minimize and maximize; keep one");
    }
    return goals;
  }

  private static Map<String, String> variables(Node.Fields block) {
    Map<String, String> values = new TreeMap<>();
    if (block.get("env") instanceof Node.Fields
        || !texts(block, "env").stream().allMatch(VARIABLE.asMatchPredicate())) {
      throw block
          .getOrAbsent("env")
          .place()
          .error(
              "env lists only names, as in [HF_TOKEN]; set their values in the shell that starts ensgd");
    }
    texts(block, "env").forEach(name -> values.put(name, System.getenv().getOrDefault(name, "")));
    return values;
  }

  private static List<String> texts(Node.Fields block, String key) {
    Node node = block.get(key);
    return node == null ? List.of() : node.asList().stream().map(item -> item.asText(key)).toList();
  }

  @Override
  public String key(String typed, Place where) {
    if (!NAME.matcher(typed).matches()) {
      throw where.error(
          "'"
              + typed
              + "' cannot name a parameter; start with a letter, and use letters, digits, _, - and .");
    }
    return typed;
  }

  @Override
  public String chosenKey(String typed, Place where) {
    if (isRepeat(typed)) {
      throw where.error("cannot choose or search seed; put it under grid");
    }
    return key(typed, where);
  }

  @Override
  public boolean isWhole(String key) {
    return false;
  }

  @Override
  public boolean isRepeat(String key) {
    return key.equals(OwnParameters.SEED);
  }

  @Override
  public Map<String, Object> effective(Map<String, Object> given) {
    return given;
  }

  @Override
  public void checkSearch(SearchPlan plan, List<Grid> grids, Place where) {
    Predicate<List<Object>> whole =
        values -> !values.isEmpty() && values.stream().allMatch(Long.class::isInstance);
    if (plan.halving() != null
        && !grids.stream().map(grid -> grid.axis(OwnParameters.EPOCHS)).allMatch(whole)) {
      throw where.error(
          "halving needs to know a trial's length; add a parameter such as 'epochs: 27' to base");
    }
  }

  /** A list in {@code base} is one value. */
  @Override
  public Object single(String key, Node.Field field, String folder) {
    Node node = field.value();
    if (node instanceof Node.Items) {
      return value(key, node);
    }
    Node expanded = expanded(key, node);
    if (expanded instanceof Node.Items) {
      throw field.place().error(key + " takes one value in base; put a list under grid");
    }
    return value(key, expanded);
  }

  @Override
  public List<Object> axis(String key, Node node, String folder) {
    Node expanded = expanded(key, node);
    if (expanded instanceof Node.Fields) {
      throw node.place()
          .error(
              "the axis " + key + " is a map; list its values in brackets, as in [{a: 1}, {a: 2}]");
    }
    if (expanded.asList().isEmpty()) {
      throw node.place().error("the axis " + key + " is empty; list a value or remove it");
    }
    return expanded.asList().stream().map(item -> value(key, item)).distinct().toList();
  }

  private static Node expanded(String key, Node node) {
    return node instanceof Node.Scalar scalar && scalar.quoted()
        ? node
        : Axes.expand(key, node, false);
  }

  private Object value(String key, Node node) {
    Object value = OwnParameters.valueOf(json(node));
    if (isRepeat(key) && !(value instanceof Long)) {
      throw node.place().error("seed must be a whole number; put several under grid");
    }
    return value;
  }

  /** Follows YAML 1.2, but that Python's None is null too, and a code such as 007 is text. */
  private static JsonNode json(Node node) {
    JsonNodeFactory json = JsonNodeFactory.instance;
    if (node instanceof Node.Fields map) {
      ObjectNode object = json.objectNode();
      map.fields().values().forEach(field -> object.set(field.typedKey(), json(field.value())));
      return object;
    }
    if (!(node instanceof Node.Scalar scalar)) {
      return json.arrayNode().addAll(node.asList().stream().map(ProgramReader::json).toList());
    }
    String text = scalar.text();
    if (scalar.quoted()) {
      return json.textNode(text);
    }
    if (text.isEmpty() || text.equals("None")) {
      return json.nullNode();
    }
    if (WHOLE.matcher(text).matches()) {
      return json.numberNode(Long.parseLong(text));
    }
    if (REAL.matcher(text).matches() && Double.isFinite(Double.parseDouble(text))) {
      return json.numberNode(Double.parseDouble(text));
    }
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
        ? json.booleanNode(Boolean.parseBoolean(text))
        : json.textNode(text);
  }
}
