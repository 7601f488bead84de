package org.ensgd.sweep.definition;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ensgd.common.Durations;
import org.ensgd.common.Location;
import org.ensgd.objective.own.OwnParameters;
import org.ensgd.objective.own.Program;
import org.ensgd.objective.own.ShippedFiles;
import org.ensgd.study.Study;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/** Reads a sweep with an {@code objective} block. It runs nothing. */
final class OwnSweepReader implements SearchReader.Vocabulary {
  private static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w.-]{0,99}");
  private static final Pattern WHOLE = Pattern.compile("-?(0|[1-9]\\d{0,17})");
  private static final Pattern REAL =
      Pattern.compile(
          "-?(\\d{1,30}\\.\\d{0,30}|\\.\\d{1,30}|\\d{1,30}(?=[eE]))([eE][-+]?\\d{1,2})?");

  private OwnSweepReader() {}

  static Study read(Node.Fields root, String defaultName, Location folder, List<String> flags) {
    return new OwnSweepReader().sweep(root, defaultName, folder, flags);
  }

  private Study sweep(Node.Fields root, String defaultName, Location folder, List<String> flags) {
    root.allowOnly(List.of("name", "objective", "base", "grid", "search"), " beside objective");
    Node absent = new Node.Scalar("", root.place(), false);
    Node written = root.get("name");
    String name = written == null ? defaultName : written.asText("name");
    Map<String, List<Object>> overrides = new LinkedHashMap<>();
    for (String flag : flags) {
      Node.Field set = Overrides.field(flag);
      if (set.typedKey().equals("name")) {
        name = set.value().asText("name");
      } else {
        overrides.put(key(set), values(key(set), set.value()));
      }
    }
    Node baseNode = Objects.requireNonNullElse(root.get("base"), absent);
    Map<String, List<Object>> base = axes(baseNode.asFields("base"));
    base.forEach(
        (key, values) -> {
          if (values.size() > 1) {
            throw baseNode.place().error(key + " takes one value in base; put a list under grid");
          }
        });
    List<Map<String, Object>> points = new ArrayList<>();
    Set<String> varied = new HashSet<>();
    Node grids = Objects.requireNonNullElse(root.get("grid"), absent);
    for (Node grid : grids.asList()) {
      Map<String, List<Object>> axes = new LinkedHashMap<>(base);
      axes.putAll(axes(grid.asFields("a grid")));
      axes.putAll(overrides);
      if (points.size()
              + axes.values().stream()
                  .mapToDouble(List::size)
                  .reduce(1, (left, right) -> left * right)
          > SweepReader.MOST_TRIALS) {
        throw grid.place()
            .error("the grid is above the limit of 1,000,000 trials; shorten an axis or split it");
      }
      axes.keySet().stream()
          .filter(key -> axes.getOrDefault(key, List.of()).size() > 1)
          .forEach(varied::add);
      points.addAll(combinations(axes));
    }
    if (points.isEmpty()) {
      throw grids.place().error("grid is an empty list; add a grid or remove the key");
    }
    Node.Field searchField = root.fields().get("search");
    SearchPlan search =
        searchField == null ? null : search(searchField, overrides.keySet(), varied, points);
    Node.Fields block = Objects.requireNonNull(root.get("objective")).asFields("objective");
    Program program = program(block);
    List<String> paths = texts(block, "files");
    return new OwnSweep(
        name,
        program,
        block.place().blame(() -> ShippedFiles.of(program, folder, paths)),
        points,
        search);
  }

  private @Nullable SearchPlan search(
      Node.Field field,
      Set<String> overridden,
      Set<String> varied,
      List<Map<String, Object>> points) {
    SearchPlan plan = SearchReader.read(field, this, overridden, varied, points.size());
    if (plan != null && plan.space().containsKey(OwnParameters.SEED)) {
      throw field.place().error("cannot search seed; put it under grid");
    }
    if (plan != null
        && plan.halving() != null
        && !points.stream().allMatch(point -> point.get(OwnParameters.EPOCHS) instanceof Long)) {
      throw field
          .place()
          .error(
              "halving needs to know a trial's length; add a parameter such as 'epochs: 27' to base");
    }
    return plan;
  }

  private static Program program(Node.Fields block) {
    block.allowOnly(
        List.of("command", "class", "files", "minimize", "maximize", "timeout"), " in objective");
    List<String> command = texts(block, "command");
    Node type = block.get("class");
    if (command.isEmpty() == (type == null)) {
      throw block
          .place()
          .error(
              "objective needs one of 'command: [python3, train.py]' and 'class: com.example.MyObjective'");
    }
    if (block.get("command") instanceof Node.Scalar line && line.text().strip().contains(" ")) {
      throw line.place()
          .error("command runs without a shell; list its words, as in [python3, train.py]");
    }
    List<String> goals =
        Stream.concat(texts(block, "minimize").stream(), texts(block, "maximize").stream())
            .toList();
    if (goals.size() != 1 || goals.get(0).equals("epoch")) {
      throw block
          .place()
          .error("objective needs one metric, as in 'minimize: loss' or 'maximize: accuracy'");
    }
    Node timeout = block.get("timeout");
    String limit = timeout == null ? "" : timeout.asText("timeout");
    return new Program(
        command,
        type == null ? "" : type.asText("class"),
        Program.metric(goals.get(0), block.get("maximize") != null),
        timeout == null
            ? Duration.ZERO
            : timeout.place().blame(() -> Durations.parse("timeout", limit)));
  }

  private static List<String> texts(Node.Fields block, String key) {
    Node node = block.get(key);
    return node == null ? List.of() : node.asList().stream().map(item -> item.asText(key)).toList();
  }

  private Map<String, List<Object>> axes(Node.Fields block) {
    Map<String, List<Object>> axes = new LinkedHashMap<>();
    block
        .fields()
        .values()
        .forEach(field -> axes.put(key(field), values(key(field), field.value())));
    return axes;
  }

  private static List<Map<String, Object>> combinations(Map<String, List<Object>> axes) {
    List<Map<String, Object>> points = List.of(Map.of());
    for (Map.Entry<String, List<Object>> axis : axes.entrySet()) {
      List<Map<String, Object>> longer = new ArrayList<>();
      for (Map<String, Object> point : points) {
        for (Object value : axis.getValue()) {
          Map<String, Object> next = new HashMap<>(point);
          next.put(axis.getKey(), value);
          longer.add(next);
        }
      }
      points = longer;
    }
    return points;
  }

  @Override
  public String key(Node.Field entry) {
    if (!NAME.matcher(entry.typedKey()).matches()) {
      throw entry
          .place()
          .error(
              "'"
                  + entry.typedKey()
                  + "' cannot name a parameter; start with a letter, and use letters, digits, _, - and .");
    }
    return entry.typedKey();
  }

  @Override
  public boolean isWhole(String key) {
    return false;
  }

  @Override
  public List<Object> values(String key, Node node) {
    List<Node> items = Axes.expand(key, node, false).asList();
    if (items.isEmpty()) {
      throw node.place().error("the axis " + key + " is empty; list a value or remove it");
    }
    List<Object> values = items.stream().map(item -> value(item.asText(key))).distinct().toList();
    if (key.equals(OwnParameters.SEED) && !values.stream().allMatch(Long.class::isInstance)) {
      throw node.place().error("seed must be a whole number");
    }
    return values;
  }

  private static Object value(String text) {
    if (WHOLE.matcher(text).matches()) {
      return Long.valueOf(text);
    }
    if (REAL.matcher(text).matches()) {
      return Double.valueOf(text);
    }
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")
        ? Boolean.valueOf(text)
        : text;
  }
}
