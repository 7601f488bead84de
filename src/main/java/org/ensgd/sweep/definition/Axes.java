package org.ensgd.sweep.definition;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.study.search.Range;

/** Turns the ways to write a grid's axis, ours and those of other tools, into a list. */
final class Axes {
  private static final int MOST_VALUES = 1_000_000;
  private static final List<String> LISTS = List.of("values", "value", "grid_search", "choice");
  private static final Pattern RANGE =
      Pattern.compile("(?:list\\()?(?:np\\.a)?range\\(([^()]*)\\)\\)?");
  private static final Pattern LISTED =
      Pattern.compile("(?:tune\\.)?(?:grid_search|choice)\\((\\[.*])\\)");
  private static final Pattern CALL =
      Pattern.compile("(range|(tune|np|numpy|hp|trial)\\.\\w+)\\(.*");
  private static final String SPELLINGS =
      "a list such as [0.1, 0.01], {range: [0, 5]} or {log: [0.001, 0.1], count: 7};"
          + " to sample, put {log: [0.001, 0.1]}, {uniform: [0, 0.5]} or {int: [1, 4]} in a search's space";

  private Axes() {}

  /**
   * Returns a list for any axis, and a single value as it is.
   *
   * @param whole whether the parameter takes only whole numbers
   */
  static Node expand(String key, Node node, boolean whole) {
    if (node instanceof Node.Scalar scalar) {
      return ofCall(key, scalar);
    }
    if (!(node instanceof Node.Fields map)) {
      return node;
    }
    for (String list : LISTS) {
      Node values = map.get(list);
      if (values != null) {
        map.allowOnly(List.of(list), " in " + key);
        return values;
      }
    }
    Node range = map.get("range");
    if (range != null) {
      map.allowOnly(List.of("range"), " in " + key);
      return range(
          key, range.asList().stream().map(end -> end.asText("range")).toList(), node.place());
    }
    Node count = map.get("count");
    if (count != null
        && map.fields().size() == 2
        && (map.get("log") != null || map.get("uniform") != null)) {
      return spaced(key, map, (int) count.asWhole("count", 2, MOST_VALUES), whole);
    }
    if (Stream.of("log", "uniform", "int", "count", "min", "max", "distribution")
        .anyMatch(map.fields()::containsKey)) {
      throw node.place().error("write the axis " + key + " as " + SPELLINGS);
    }
    return node;
  }

  /** Reads the two ends of {@code log}, {@code uniform} or {@code int}. */
  static Range.Interval interval(
      String key, String kind, Node ends, boolean whole, Function<String, Object> parser) {
    List<Double> both =
        ends.asList().stream()
            .map(end -> number(key, end.asText(kind), end.place()).doubleValue())
            .toList();
    if (both.size() != 2
        || both.get(0) >= both.get(1)
        || Double.isInfinite(both.get(1) - both.get(0))) {
      throw ends.place()
          .error(
              "%s needs two numbers, the lower first, such as {%s: [1, 4]}".formatted(key, kind));
    }
    if (kind.equals("log") && both.get(0) <= 0) {
      throw ends.place()
          .error(key + " needs numbers above 0 on a log scale; raise the first, or use uniform");
    }
    if (whole && both.stream().anyMatch(end -> end % 1 != 0)) {
      throw ends.place().error(key + " needs whole numbers as its ends");
    }
    return new Range.Interval(both.get(0), both.get(1), kind.equals("log"), whole, parser);
  }

  private static Node ofCall(String key, Node.Scalar node) {
    String text = node.text().strip();
    Matcher range = RANGE.matcher(text);
    if (range.matches()) {
      return range(key, List.of(range.group(1).split(",", -1)), node.place());
    }
    Matcher listed = LISTED.matcher(text);
    if (listed.matches()) {
      return YamlTree.ofArgument(listed.group(1), node.place().toString());
    }
    if (CALL.matcher(text).matches()) {
      throw node.place().error("write the axis " + key + " as " + SPELLINGS);
    }
    return node;
  }

  /** Counts as Python's range does, in exact decimals. */
  private static Node range(String key, List<String> texts, Place place) {
    if (texts.isEmpty() || texts.size() > 3) {
      throw place.error(key + " needs {range: [START, END]} or {range: [START, END, STEP]}");
    }
    List<BigDecimal> given = texts.stream().map(text -> number(key, text, place)).toList();
    BigDecimal start = given.size() == 1 ? BigDecimal.ZERO : given.get(0);
    BigDecimal end = given.get(given.size() == 1 ? 0 : 1);
    BigDecimal step = given.size() == 3 ? given.get(2) : BigDecimal.ONE;
    double count =
        step.signum() == 0
            ? 0
            : end.subtract(start).divide(step, 0, RoundingMode.CEILING).doubleValue();
    if (count < 1 || count > MOST_VALUES) {
      throw place.error(
          "the range of " + key + " must have 1 to 1,000,000 values; its end is left out");
    }
    return list(
        (int) count,
        index -> start.add(step.multiply(BigDecimal.valueOf(index))).toPlainString(),
        place);
  }

  private static Node spaced(String key, Node.Fields map, int count, boolean whole) {
    String kind = map.get("log") == null ? "uniform" : "log";
    Range range =
        interval(
            key,
            kind,
            Objects.requireNonNull(map.get(kind)),
            false,
            text -> whole ? Long.toString(Math.round(Double.parseDouble(text))) : text);
    return list(count, index -> range.at(index / (count - 1.0)).toString(), map.place());
  }

  private static Node list(int count, IntFunction<String> text, Place place) {
    return new Node.Items(
        IntStream.range(0, count)
            .<Node>mapToObj(index -> new Node.Scalar(text.apply(index), place, false))
            .toList(),
        place);
  }

  private static BigDecimal number(String key, String text, Place place) {
    if (!text.strip().matches("[-+]?(\\d{1,30}\\.?\\d{0,30}|\\.\\d{1,30})([eE][-+]?\\d{1,2})?")) {
      throw place.error("the range of " + key + " needs numbers, not '" + text.strip() + "'");
    }
    return new BigDecimal(text.strip());
  }
}
