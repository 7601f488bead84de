package org.ensgd.data;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.ensgd.common.BadInputException;

/** Turns the labels that occur into numbered classes. */
final class Labels {
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,40}(\\.[0-9]{1,40})?");
  private static final Pattern ANY_NUMBER =
      Pattern.compile("[-+\\p{Sc} ]*[0-9][0-9., ]*([eE][-+]?[0-9]+)?[\\p{Sc}%]?");
  private static final int FEW_VALUES = 20;
  private static final int LISTED = 10;

  private Labels() {}

  /** Returns the training rows' classes: numbers by value, words by spelling. */
  static List<String> classNames(List<Row> train) {
    Map<String, Row> firstRows = new LinkedHashMap<>();
    train.forEach(row -> firstRows.putIfAbsent(row.label(), row));
    if (firstRows.size() < 2) {
      Row last = train.get(train.size() - 1);
      throw new BadInputException(
          last.origin()
              + ": this and every other training example has the label '"
              + last.label()
              + "'. Training needs at least two classes.");
    }
    refuseNearDuplicates(firstRows);
    boolean numeric = firstRows.keySet().stream().allMatch(NUMBER.asMatchPredicate());
    Comparator<String> bySpelling = Comparator.naturalOrder();
    return firstRows.keySet().stream()
        .sorted(
            numeric
                ? Comparator.<String, BigDecimal>comparing(BigDecimal::new)
                    .thenComparing(bySpelling)
                : bySpelling)
        .toList();
  }

  /**
   * Refuses labels that are all numbers, with so many values that they must be measurements: more
   * than 20 if some have fractions, and if all are whole, more than 20 with few rows for each.
   */
  static void refuseContinuous(List<Row> train, String column) {
    Map<String, Integer> counts = new HashMap<>();
    train.forEach(row -> counts.merge(row.label(), 1, Integer::sum));
    if (counts.size() <= FEW_VALUES
        || !counts.keySet().stream().allMatch(ANY_NUMBER.asMatchPredicate())) {
      return;
    }
    long rare = counts.values().stream().filter(count -> count <= 2).count();
    boolean hasFractions = counts.keySet().stream().anyMatch(label -> label.contains("."));
    if (hasFractions || rare * 10 > counts.size()) {
      throw new BadInputException(
          ("%s: the label '%s' holds %s different numbers, so it looks continuous. Add task:"
                  + " regression to the dataset to predict the number, or task: classification if"
                  + " each is a class.")
              .formatted(train.get(0).file(), column, counts.size()));
    }
  }

  /** Says whether -1 stands beside classes from 0 on as if it meant "no label". */
  static boolean hasDoubtfulMinusOne(List<Row> train, List<String> classes) {
    if (classes.size() < 3 || !classes.subList(0, 3).equals(List.of("-1", "0", "1"))) {
      return false;
    }
    long count = train.stream().filter(row -> row.label().equals("-1")).count();
    return classes.size() > 3 || count * 10 < train.size();
  }

  /** {@code Cat} beside {@code cat} is a slip, but {@code A} beside {@code a} may be meant. */
  private static void refuseNearDuplicates(Map<String, Row> firstRows) {
    Map<String, Row> byLooseSpelling = new HashMap<>();
    for (Row row : firstRows.values()) {
      String loose =
          Normalizer.normalize(row.label(), Normalizer.Form.NFKC)
              .toLowerCase(Locale.ROOT)
              .replaceAll("\\.$", "");
      Row other = loose.length() > 1 ? byLooseSpelling.putIfAbsent(loose, row) : null;
      if (other != null) {
        throw new BadInputException(
            row.origin()
                + ": the label '"
                + row.label()
                + "' is nearly '"
                + other.label()
                + "' ("
                + other.origin()
                + "). Spell them alike, or rename one if they are two classes.");
      }
    }
  }

  static int[] indices(List<Row> rows, List<String> classNames) {
    Map<String, Integer> indexOf = new HashMap<>();
    for (int index = 0; index < classNames.size(); index++) {
      indexOf.put(classNames.get(index), index);
    }
    int[] labels = new int[rows.size()];
    for (int row = 0; row < labels.length; row++) {
      Integer index = indexOf.get(rows.get(row).label());
      if (index == null) {
        throw new BadInputException(
            rows.get(row).origin()
                + ": the label '"
                + rows.get(row).label()
                + "' never occurs in the training data, whose classes are "
                + String.join(", ", classNames.subList(0, Math.min(LISTED, classNames.size())))
                + (classNames.size() > LISTED ? " and more" : "")
                + ". Correct it or remove the example.");
      }
      labels[row] = index;
    }
    return labels;
  }
}
