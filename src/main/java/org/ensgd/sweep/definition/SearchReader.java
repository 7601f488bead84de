package org.ensgd.sweep.definition;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.ensgd.common.Suggestions;
import org.ensgd.study.search.Range;
import org.ensgd.study.search.SearchPlan;
import org.jspecify.annotations.Nullable;

/** Reads a {@code search} block. */
final class SearchReader {
  private static final int MOST_TRIALS = 10_000;
  private static final int MOST_PARAMETERS = 100;
  private static final int DEFAULT_PARALLEL = 4;
  private static final int DEFAULT_FACTOR = 3;
  private static final List<String> INTERVALS = List.of("log", "uniform", "int");

  /** What the objective makes of the entries of {@code space}. */
  interface Vocabulary {
    /** Returns the parameter's key, or refuses one that cannot be searched. */
    String key(Node.Field entry);

    boolean isWhole(String key);

    /** Reads a list of values, or one. */
    List<Object> values(String key, Node node);
  }

  private SearchReader() {}

  /**
   * Returns null if nothing is left to search.
   *
   * @param overridden the keys that {@code --set} takes out of the space
   * @param axes the keys that have several values in a grid
   */
  static @Nullable SearchPlan read(
      Node.Field field,
      Vocabulary words,
      Set<String> overridden,
      Set<String> axes,
      double gridSize) {
    Node.Fields block = field.value().asFields("search");
    block.allowOnly(
        List.of("trials", "sampler", "seed", "parallel", "space", "halving"), " in search");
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
    for (Node.Field entry : entries.asFields("space").fields().values()) {
      String key = words.key(entry);
      if (overridden.contains(key)) {
        continue;
      }
      if (axes.contains(key)) {
        throw entry.place().error(key + " is in both the grid and the search's space; remove one");
      }
      space.put(key, range(key, entry.value(), words));
    }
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
            halving);
    return space.isEmpty() ? null : plan;
  }

  private static Range range(String key, Node node, Vocabulary words) {
    for (String kind : INTERVALS) {
      if (node instanceof Node.Fields map && map.fields().keySet().equals(Set.of(kind))) {
        Range range =
            Axes.interval(
                key,
                kind,
                Objects.requireNonNull(map.get(kind)),
                kind.equals("int") || words.isWhole(key),
                text -> words.values(key, new Node.Scalar(text, node.place(), false)).get(0));
        // The parameter refuses an end that it does not take.
        range.at(0);
        range.at(1);
        return range;
      }
    }
    return new Range.Choice(words.values(key, node));
  }

  private static SearchPlan.Sampler sampler(@Nullable Node node) {
    if (node == null) {
      return SearchPlan.Sampler.TPE;
    }
    String name = node.asText("sampler").toLowerCase(Locale.ROOT);
    List<String> names = List.of("random", "sobol", "tpe");
    if (!names.contains(name)) {
      throw node.place()
          .error("sampler cannot be '" + name + "'; " + Suggestions.hint(name, names));
    }
    return SearchPlan.Sampler.valueOf(name.toUpperCase(Locale.ROOT));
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
