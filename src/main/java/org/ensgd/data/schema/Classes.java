package org.ensgd.data.schema;

import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;

/** Turns the labels that occur into numbered classes. */
public final class Classes {
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,40}(\\.[0-9]{1,40})?");
  private static final Pattern ANY_NUMBER =
      Pattern.compile("[-+\\p{Sc} ]*[0-9][0-9., ]*([eE][-+]?[0-9]+)?[\\p{Sc}%]?");
  private static final int LISTED = 10;

  private final Rows rows;
  private final int[] train;
  private final Column label;

  /** The training rows' labels, each with its number of rows. */
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  public Classes(Rows rows, int[] train) {
    this.rows = rows;
    this.train = train;
    label = rows.schema().label();
    int[] byCode = rows.counts(label, train);
    IntStream.range(0, byCode.length)
        .filter(code -> byCode[code] > 0)
        .forEach(code -> counts.put(rows.words(label).get(code), byCode[code]));
  }

  /** Returns the training rows' classes: numbers by value, words by spelling. */
  public List<String> names() {
    if (counts.size() < 2) {
      int last = train[train.length - 1];
      throw new BadInputException(
          "%s: this and every other training example has the label '%s'. Training needs at least two classes."
              .formatted(rows.origin(last), rows.cell(label, last)));
    }
    // Cat beside cat is a slip, but A beside a may be meant.
    Map<String, String> byLooseSpelling = new HashMap<>();
    for (String name : counts.keySet()) {
      String loose =
          Normalizer.normalize(name, Normalizer.Form.NFKC)
              .toLowerCase(Locale.ROOT)
              .replaceAll("\\.$", "");
      String other = loose.length() > 1 ? byLooseSpelling.putIfAbsent(loose, name) : null;
      if (other != null) {
        throw new BadInputException(
            "%s: the label '%s' is nearly '%s' (%s). Spell them alike, or rename one if they are two classes."
                .formatted(origin(name), name, other, origin(other)));
      }
    }
    Comparator<String> bySpelling = Comparator.naturalOrder();
    boolean areNumbers = counts.keySet().stream().allMatch(NUMBER.asMatchPredicate());
    return counts.keySet().stream()
        .sorted(
            areNumbers
                ? Comparator.<String, BigDecimal>comparing(BigDecimal::new)
                    .thenComparing(bySpelling)
                : bySpelling)
        .toList();
  }

  private String origin(String name) {
    double code = rows.words(label).indexOf(name);
    DoubleBuffer codes = rows.values(label);
    return rows.origin(
        Arrays.stream(train).filter(row -> codes.get(row) == code).findFirst().orElseThrow());
  }

  /**
   * Refuses labels that are all numbers, with so many values that they must be measurements: more
   * than 20 if some have fractions, and if all are whole, more than 20 with few rows for each.
   */
  public void refuseContinuous() {
    long rare = counts.values().stream().filter(count -> count <= 2).count();
    if (counts.size() > Profile.FEW_VALUES
        && counts.keySet().stream().allMatch(ANY_NUMBER.asMatchPredicate())
        && (rare * 10 > counts.size()
            || counts.keySet().stream().anyMatch(name -> name.contains(".")))) {
      throw new Continuous(
          "%s: the label '%s' holds %s different numbers, so it looks continuous. Add task: regression to the dataset to predict the number, or task: classification if each is a class."
              .formatted(rows.file(train[0]), label.name(), counts.size()));
    }
  }

  /**
   * Warns of a class of one, which is usually a slip of the pen, and of a -1 that may mean "no
   * label".
   */
  public void warn(String dataset, Consumer<String> warnings) {
    List<String> lone =
        counts.keySet().stream().filter(name -> counts.getOrDefault(name, 0) == 1).toList();
    if (!lone.isEmpty()) {
      warnings.accept(
          "%s: this is the only training example of class '%s'%s"
              .formatted(
                  origin(lone.get(0)),
                  lone.get(0),
                  lone.size() > 1
                      ? ", and " + (lone.size() - 1) + " more classes have only one."
                      : "."));
    }
    if (!rows.schema().gaps().isStated()
        && Collections.indexOfSubList(names(), List.of("-1", "0", "1")) == 0
        && (counts.size() > 3 || counts.getOrDefault("-1", 0) * 10L < train.length)) {
      warnings.accept(
          dataset
              + ": the label -1 is read as a class. If it marks rows without a label, add missing: [-1] to the dataset.");
    }
  }

  /** Returns the rows' places among the classes, and refuses a label that is none of them. */
  public static int[] indices(Rows rows, int[] chosen, List<String> names) {
    Column label = rows.schema().label();
    ToIntFunction<String> known = label.form().spelling().among(names);
    // Some classic test files end every line with a full stop.
    int[] byCode =
        rows.words(label).stream()
            .mapToInt(
                word ->
                    known.applyAsInt(word) < 0 && word.endsWith(".")
                        ? known.applyAsInt(StringUtils.chop(word))
                        : known.applyAsInt(word))
            .toArray();
    DoubleBuffer codes = rows.values(label);
    int[] indices = new int[chosen.length];
    for (int at = 0; at < indices.length; at++) {
      indices[at] = byCode[(int) codes.get(chosen[at])];
      if (indices[at] < 0) {
        throw new BadInputException(
            "%s: the label '%s' never occurs in the training data, whose classes are %s%s. Correct it or remove the example."
                .formatted(
                    rows.origin(chosen[at]),
                    rows.cell(label, chosen[at]),
                    String.join(", ", names.subList(0, Math.min(LISTED, names.size()))),
                    names.size() > LISTED ? " and more" : ""));
      }
    }
    return indices;
  }

  /** The refusal of a label that looks like a measurement, when no task is stated. */
  public static final class Continuous extends BadInputException {
    private static final long serialVersionUID = 1L;

    Continuous(String message) {
      super(message);
    }
  }
}
