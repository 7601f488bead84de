package org.ensgd.sweep.definition;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.BooleanUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.ensgd.common.Suggestions;
import org.ensgd.study.Parameter;
import org.ensgd.study.search.Range;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/** Reads a {@code search} block. */
final class SearchReader {
  private static final int MOST_TRIALS = 10_000;
  private static final int MOST_PARAMETERS = 100;

  /** Keeps four cores busy, while each proposal still sees all but the last three results. */
  private static final int DEFAULT_PARALLEL = 4;

  /** Hyperband's default η (Li et al. 2018): a third of the trials pass each rung. */
  private static final int DEFAULT_FACTOR = 3;

  private static final String WHEN = "when";
  private static final List<String> INTERVALS = List.of("log", "uniform", "int");

  private final ObjectiveReader objective;
  private final String folder;
  private final Set<String> written;

  /** Adds the keys that it reads to {@code written}. Relative paths start at the folder. */
  SearchReader(ObjectiveReader objective, String folder, Set<String> written) {
    this.objective = objective;
    this.folder = folder;
    this.written = written;
  }

  /**
   * Returns null if nothing is left to search.
   *
   * @param overridden the keys that {@code --set} takes out of the space
   * @param axes the keys that have several values in a grid
   */
  @Nullable SearchPlan read(
      Node.Field field, Set<String> overridden, Set<String> axes, double gridSize) {
    Node.Fields block = field.value().asFields("search");
    block.allowOnly(
        List.of(
            "trials",
            "sampler",
            "seed",
            "parallel",
            "space",
            "halving",
            "start",
            "patience",
            "warm_start"),
        " in search");
    Node entries = block.get("space");
    Node budget = block.get("trials");
    if (budget == null || entries == null || entries.asFields("space").fields().isEmpty()) {
      throw field
          .place()
          .error(
              "search needs a budget and a space, such as 'trials: 40' and 'space: {sigma: {log: [0.001, 0.1]}}'");
    }
    int trials = (int) budget.asWhole("trials", 1, MOST_TRIALS);
    if (trials * gridSize > SweepReader.MOST_TRIALS) {
      throw budget
          .place()
          .error("trials times the size of the grid is above the limit of 1,000,000; lower one");
    }
    SortedMap<String, Range> space = new TreeMap<>();
    Map<String, Map<String, List<Object>>> conditions = new HashMap<>();
    for (Node.Field entry : entries.asFields("space").fields().values()) {
      String key = key(entry);
      if (overridden.contains(key)) {
        continue;
      }
      if (axes.contains(key)) {
        throw entry.place().error(key + " is in both the grid and the search's space; remove one");
      }
      if (key.equals("monitor")) {
        throw entry
            .place()
            .error("scores of different metrics cannot be ranked together; move monitor to grid");
      }
      space.put(key, range(key, entry.value()));
      if (entry.value() instanceof Node.Fields map && map.get(WHEN) != null) {
        conditions.put(key, condition(key, Objects.requireNonNull(map.get(WHEN))));
      }
    }
    conditions
        .keySet()
        .forEach(key -> checkCondition(List.of(key), conditions, space, entries.place()));
    if (space.size() > MOST_PARAMETERS) {
      throw entries
          .place()
          .error("space has more than " + MOST_PARAMETERS + " parameters; fix some in base");
    }
    SearchPlan.Halving halving = halving(block.get("halving"));
    if (halving != null && space.containsKey("epochs")) {
      throw entries.place().error("halving decides the epochs; move epochs from space to base");
    }
    SearchPlan plan =
        new SearchPlan(
            trials,
            sampler(block.get("sampler")),
            whole(block, "seed", 0, Integer.MAX_VALUE, 0),
            whole(block, "parallel", 1, MOST_TRIALS, DEFAULT_PARALLEL),
            space,
            halving,
            conditions,
            start(block.get("start"), space, overridden),
            whole(block, "patience", 0, MOST_TRIALS, 0),
            isTrue(block, "warm_start"));
    return space.isEmpty() ? null : plan;
  }

  /** Returns the parameter's key, or refuses one that cannot be searched. */
  private String key(Node.Field entry) {
    written.add(entry.typedKey());
    return objective.chosenKey(entry.typedKey(), entry.place());
  }

  /** Reads a list of values, or one. */
  private List<Object> values(String key, Node node) {
    return objective.axis(objective.key(key, node.place()), node, folder);
  }

  private Range range(String key, Node node) {
    if (!(node instanceof Node.Fields map)) {
      return new Range.Choice(values(key, node));
    }
    for (String kind : INTERVALS) {
      // Beside another kind, 'log' is a switch.
      if (map.get(kind) instanceof Node.Items
          || (map.get(kind) != null && map.fields().size() == 1)) {
        map.allowOnly(
            kind.equals("log") ? List.of(kind, WHEN) : List.of(kind, "log", "step", WHEN),
            " in the range of " + key);
        return interval(key, kind, map);
      }
    }
    Node choices = map.get("choice");
    if (choices != null) {
      map.allowOnly(List.of("choice", WHEN), " in the choices of " + key);
    } else if (map.get(WHEN) != null) {
      throw map.place()
          .error(
              "%s needs a range beside 'when', such as {uniform: [0, 1], when: ...} or {choice: [a, b], when: ...}"
                  .formatted(key));
    } else if (Axes.expand(key, map, objective.isWhole(key)) instanceof Node.Fields) {
      map.allowOnly(ListUtils.union(INTERVALS, List.of("choice")), " in the range of " + key);
    }
    return new Range.Choice(values(key, choices == null ? node : choices));
  }

  private Range interval(String key, String kind, Node.Fields map) {
    boolean log = kind.equals("log") || isTrue(map, "log");
    Range.Interval plain =
        Axes.interval(
            key,
            log ? "log" : kind,
            Objects.requireNonNull(map.get(kind)),
            kind.equals("int") || objective.isWhole(key),
            text -> values(key, new Node.Scalar(text, map.place(), false)).get(0));
    Node step = map.get("step");
    if (step != null && log) {
      throw step.place().error(key + " cannot have both steps and a log scale; remove one");
    }
    Range range = step == null ? plain : stepped(key, plain, step);
    // The parameter refuses an end that it does not take.
    range.at(0);
    range.at(1);
    return range;
  }

  private static Range stepped(String key, Range.Interval plain, Node node) {
    double step = NumberUtils.toDouble(node.asText("step"), Double.NaN);
    double steps = (plain.high() - plain.low()) / step;
    if (!(step > 0 && Math.rint(steps) >= 1 && Math.abs(steps - Math.rint(steps)) < 1e-9)
        || (plain.whole() && step % 1 != 0)) {
      throw node.place()
          .error(
              "the step of %s must be a %snumber above 0 that leads from the low end to the high one; change it or an end"
                  .formatted(key, plain.whole() ? "whole " : ""));
    }
    return new Range.Interval(
        plain.low(), plain.high(), false, plain.whole(), step, plain.parser());
  }

  private Map<String, List<Object>> condition(String key, Node node) {
    Map<String, List<Object>> parents = new HashMap<>();
    for (Node.Field entry :
        node.asFields("the 'when' of " + key + ", such as {optimizer: [sgd]},").fields().values()) {
      String parent = key(entry);
      parents.put(parent, values(parent, entry.value()));
    }
    return parents;
  }

  /** Follows the conditions of the last key of a chain. */
  private static void checkCondition(
      List<String> chain,
      Map<String, Map<String, List<Object>>> conditions,
      Map<String, Range> space,
      Place place) {
    String key = chain.get(chain.size() - 1);
    conditions
        .getOrDefault(key, Map.of())
        .forEach(
            (parent, values) -> {
              List<String> longer = Stream.concat(chain.stream(), Stream.of(parent)).toList();
              if (chain.contains(parent)) {
                throw place.error(
                    "the conditions go in a circle, "
                        + String.join(" on ", longer)
                        + "; remove one 'when'");
              }
              Range range = space.get(parent);
              for (Object value : values) {
                if (range != null && range.unitOf(value).isEmpty()) {
                  throw place.error(
                      "the 'when' of %s waits for %s=%s, which the space never gives; correct one of them"
                          .formatted(key, parent, Parameter.spell(value)));
                }
              }
              checkCondition(longer, conditions, space, place);
            });
  }

  private List<Map<String, Object>> start(
      @Nullable Node node, Map<String, Range> space, Set<String> overridden) {
    Set<Map<String, Object>> points = new LinkedHashSet<>();
    for (Node point : node == null ? List.<Node>of() : node.asList()) {
      Map<String, Object> values = new HashMap<>();
      for (Node.Field entry :
          point.asFields("a point of start, such as {rate: 0.01},").fields().values()) {
        String key = key(entry);
        Range range = space.get(key);
        if (range != null) {
          values.put(key, startValue(key, entry.value(), range));
        } else if (!overridden.contains(key)) {
          throw entry
              .place()
              .error(
                  "start names '"
                      + key
                      + "', which is not in the space; "
                      + Suggestions.hint(key, space.keySet()));
        }
      }
      points.add(values);
    }
    return List.copyOf(points);
  }

  private Object startValue(String key, Node node, Range range) {
    Object value = values(key, new Node.Items(List.of(node), node.place())).get(0);
    if (range.unitOf(value).isEmpty()) {
      throw node.place()
          .error(
              "start has %s=%s, which the space never gives; change it, or widen the space"
                  .formatted(key, Parameter.spell(value)));
    }
    // In a range of real numbers, 1 means 1.0.
    return range instanceof Range.Interval interval
        ? interval.valueOf(((Number) value).doubleValue())
        : value;
  }

  private static SearchPlan.Method sampler(@Nullable Node node) {
    String name = node == null ? "auto" : node.asText("sampler").toLowerCase(Locale.ROOT);
    List<String> names =
        Stream.of(SearchPlan.Method.values())
            .map(one -> one.name().toLowerCase(Locale.ROOT))
            .toList();
    if (node != null && !names.contains(name)) {
      throw node.place()
          .error("sampler cannot be '" + name + "'; " + Suggestions.hint(name, names));
    }
    return SearchPlan.Method.valueOf(name.toUpperCase(Locale.ROOT));
  }

  private static boolean isTrue(Node.Fields block, String key) {
    Node node = block.get(key);
    Boolean flag = node == null ? Boolean.FALSE : BooleanUtils.toBooleanObject(node.asText(key));
    if (flag == null) {
      throw block.place().error(key + " must be true or false");
    }
    return flag;
  }

  private static SearchPlan.@Nullable Halving halving(@Nullable Node node) {
    if (node == null) {
      return null;
    }
    Node.Fields block = node.asFields("halving, such as {min_epochs: 3, factor: 3},");
    block.allowOnly(List.of("min_epochs", "factor"), " in halving");
    return new SearchPlan.Halving(
        whole(block, "min_epochs", 1, 1_000_000, 1),
        whole(block, "factor", 2, 1000, DEFAULT_FACTOR));
  }

  private static int whole(Node.Fields block, String key, int least, int most, int absent) {
    Node node = block.get(key);
    return node == null ? absent : (int) node.asWhole(key, least, most);
  }
}
