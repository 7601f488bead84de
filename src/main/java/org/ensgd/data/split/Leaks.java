package org.ensgd.data.split;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.RawData;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.source.CellText;

/** Warns of what makes a test score better than the model is. */
public final class Leaks {
  /** A column is judged by at most so many rows. */
  private static final int SAMPLE = 5000;

  private static final int FEWEST_ROWS = 20;
  private static final int ROWS_PER_VALUE = 5;

  /** A column gives the label away if it leaves this share of the errors of a blind guess. */
  private static final double ERRORS_LEFT = 0.01;

  private static final double CORRELATION = 0.9999;

  /**
   * Rows that share a value are alike if they differ this much less than any two do. Equal
   * measurements bring some likeness anyway, so they need more.
   */
  private static final double ALIKE = 0.5;

  private static final double ALIKE_FOR_NUMBERS = 0.25;

  /** So many columns are tried as a group, each against so many others. */
  private static final int MOST_COLUMNS = 50;

  private final RawData raw;
  private final Rows rows;
  private final Parts parts;
  private final DataSource source;
  private final List<Column> features;
  private final DoubleBuffer labels;
  private final boolean isFolded;

  public Leaks(RawData raw, Parts parts, DataRequest request) {
    this.raw = raw;
    this.parts = parts;
    rows = raw.rows();
    source = request.source();
    features = rows.schema().features();
    labels = rows.values(rows.schema().label());
    isFolded = request.folds() > 0 && raw.test().length == 0;
  }

  public void warn(Consumer<String> warnings) {
    Stream.of(telling(), copies(), groups(), order())
        .flatMap(Optional::stream)
        .forEach(finding -> warnings.accept(source.name() + ": " + finding));
  }

  private Optional<String> telling() {
    int[] sample = Rows.sample(parts.train(), SAMPLE);
    List<String> telling =
        features.stream()
            .filter(column -> sample.length >= FEWEST_ROWS && tellsLabel(column, sample))
            .map(Column::name)
            .toList();
    return telling.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "%s %s gives the label away. Name it under 'ignore' if it repeats the label, or will not be known when you predict."
                .formatted(
                    telling.size() == 1 ? "the column" : "each of the columns",
                    CellText.quoteAll(telling)));
  }

  private boolean tellsLabel(Column column, int[] sample) {
    DoubleBuffer values = rows.values(column);
    if (valuesTellLabel(values, sample)) {
      return true;
    }
    int[] sorted =
        Arrays.stream(sample)
            .filter(row -> !Double.isNaN(values.get(row)))
            .boxed()
            .sorted(Comparator.comparingDouble(values::get))
            .mapToInt(row -> row)
            .toArray();
    double[] rising = Arrays.stream(sorted).mapToDouble(values::get).toArray();
    double[] theirs = Arrays.stream(sorted).mapToDouble(labels::get).toArray();
    return column.type() == CellType.NUMBER
        && sorted.length * 2 >= sample.length
        && (source.isRegression() ? follows(rising, theirs) : separates(rising, theirs));
  }

  /** Guesses for each of a few values its commonest label. */
  private boolean valuesTellLabel(DoubleBuffer values, int[] sample) {
    Map<Double, Map<Double, Integer>> byValue = new HashMap<>();
    Map<Double, Integer> all = new HashMap<>();
    for (int row : sample) {
      byValue
          .computeIfAbsent(values.get(row), value -> new HashMap<>())
          .merge(labels.get(row), 1, Integer::sum);
      all.merge(labels.get(row), 1, Integer::sum);
      if (byValue.size() * ROWS_PER_VALUE > sample.length) {
        return false;
      }
    }
    int blind = errors(all);
    return blind >= ROWS_PER_VALUE
        && byValue.values().stream().mapToInt(Leaks::errors).sum() <= ERRORS_LEFT * blind;
  }

  private static int errors(Map<Double, Integer> counts) {
    IntSummaryStatistics sizes =
        counts.values().stream().mapToInt(Integer::intValue).summaryStatistics();
    return (int) sizes.getSum() - sizes.getMax();
  }

  /** Says whether each class has a range of the rising values to itself. */
  private static boolean separates(double[] values, double[] classes) {
    Map<Double, Integer> counts = new HashMap<>(Map.of(classes[0], 1));
    for (int at = 1; at < values.length; at++) {
      if (classes[at] != classes[at - 1]
          && (values[at] == values[at - 1] || counts.containsKey(classes[at]))) {
        return false;
      }
      counts.merge(classes[at], 1, Integer::sum);
    }
    return errors(counts) >= ROWS_PER_VALUE && counts.size() * ROWS_PER_VALUE <= values.length;
  }

  /** Says whether the labels are in line with the rising values, or only ever rise or fall. */
  private static boolean follows(double[] values, double[] labels) {
    int rises = 0;
    int falls = 0;
    for (int at = 1; at < values.length; at++) {
      if (labels[at] != labels[at - 1]) {
        boolean isTie = values[at] == values[at - 1];
        rises += isTie || labels[at] > labels[at - 1] ? 1 : 0;
        falls += isTie || labels[at] < labels[at - 1] ? 1 : 0;
      }
    }
    return Math.abs(new PearsonsCorrelation().correlation(values, labels)) >= CORRELATION
        || (Math.min(rises, falls) == 0 && rises + falls >= ROWS_PER_VALUE);
  }

  /** Folds get one and the same warning, since each row is a test row once. */
  private Optional<String> copies() {
    long[] seen = fingerprints(isFolded ? raw.train() : parts.train());
    Arrays.sort(seen);
    long[] known =
        isFolded
            ? IntStream.range(1, seen.length)
                .filter(at -> seen[at] == seen[at - 1])
                .mapToLong(at -> seen[at])
                .toArray()
            : seen;
    int[] tested = isFolded ? raw.train() : parts.test();
    long[] found = fingerprints(tested);
    IntSummaryStatistics copies =
        IntStream.range(0, tested.length)
            .filter(at -> Arrays.binarySearch(known, found[at]) >= 0)
            .summaryStatistics();
    return copies.getCount() == 0 || (isFolded && parts.groups() != null)
        ? Optional.empty()
        : Optional.of(
            "%s of the %s %s, such as %s. If they are copies, they flatter the test score: remove them."
                .formatted(
                    copies.getCount(),
                    tested.length,
                    isFolded
                        ? "rows occur more than once, so that test rows may also be training rows"
                        : "test rows "
                            + (copies.getCount() == 1 ? "is" : "are")
                            + " also among the training rows",
                    rows.origin(tested[copies.getMin()])));
  }

  /** Covers the label and all that the network gets to see. */
  private long[] fingerprints(int[] chosen) {
    long[] hashes = new long[chosen.length];
    for (int at = 0;
        at < hashes.length && !(rows.texts().isEmpty() && rows.images().isEmpty());
        at++) {
      hashes[at] =
          MurmurHash3.hash128x64(
              rows.texts().isEmpty()
                  ? rows.images().get(chosen[at]).pixels()
                  : rows.texts().get(chosen[at]).getBytes(UTF_8))[0];
    }
    for (DoubleBuffer values :
        Stream.concat(Stream.of(labels), features.stream().map(rows::values)).toList()) {
      for (int at = 0; at < hashes.length; at++) {
        long value = Double.doubleToLongBits(values.get(chosen[at]));
        long mixed = (hashes[at] + 1 + (value ^ (value >>> 32))) * 0x9E37_79B9_7F4A_7C15L;
        hashes[at] = mixed ^ (mixed >>> 29);
      }
    }
    return hashes;
  }

  private Optional<String> groups() {
    int[] groups = parts.groups();
    if (groups != null) {
      BitSet trained = new BitSet();
      Arrays.stream(parts.train()).forEach(row -> trained.set(groups[row]));
      return Stream.of(parts.validation(), parts.test())
          .flatMapToInt(Arrays::stream)
          .filter(row -> trained.get(groups[row]))
          .mapToObj(rows::origin)
          .findFirst()
          .map(
              origin ->
                  "the group of %s has training rows too, which flatters the scores. Keep each group in one file."
                      .formatted(origin));
    }
    int[] sample = Rows.sample(parts.test(), SAMPLE);
    return rows.schema().columns().stream()
        .filter(
            column ->
                column.role() != Column.Role.LABEL
                    && column.role() != Column.Role.WEIGHT
                    && (column.type() == CellType.CATEGORY
                        || column.type() == CellType.KEY
                        || (column.type() == CellType.NUMBER
                            && Arrays.stream(sample)
                                .mapToDouble(rows.values(column)::get)
                                .noneMatch(value -> value > Math.floor(value)))))
        .sorted(Comparator.comparing(column -> column.type() == CellType.NUMBER))
        .limit(MOST_COLUMNS)
        .filter(column -> joinsAlikeRows(column, sample))
        .findFirst()
        .map(
            column ->
                "test rows have nearly the same values as the training rows with the same %s. If the model is for new ones, that flatters the scores: add group: %s to the dataset."
                    .formatted(column.quoted(), column.name()));
  }

  /**
   * Pairs test rows with training rows of the same value, and sets their differences against those
   * of other pairs.
   */
  private boolean joinsAlikeRows(Column candidate, int[] sample) {
    DoubleBuffer values = rows.values(candidate);
    Map<Double, Integer> tested = new HashMap<>();
    Arrays.stream(sample)
        .filter(row -> !Double.isNaN(values.get(row)))
        .forEach(row -> tested.putIfAbsent(values.get(row), row));
    int distinct = tested.size();
    List<int[]> pairs = new ArrayList<>();
    for (int at = 0;
        distinct >= FEWEST_ROWS
            && at < parts.train().length
            && !tested.isEmpty()
            && pairs.size() < SAMPLE / 5;
        at++) {
      Integer twin = tested.remove(values.get(parts.train()[at]));
      if (twin != null) {
        pairs.add(new int[] {twin, parts.train()[at]});
      }
    }
    List<Column> others =
        features.stream()
            .filter(column -> !column.key().equals(candidate.key()))
            .limit(MOST_COLUMNS)
            .toList();
    if (pairs.size() < Math.max(FEWEST_ROWS, distinct / 5) || others.size() < 2) {
      return false;
    }
    // Those of other values are half the list away, since a file may be sorted.
    ToDoubleFunction<Column> ratio =
        column -> difference(column, pairs, 0) / difference(column, pairs, pairs.size() / 2);
    double limit = candidate.type() == CellType.NUMBER ? ALIKE_FOR_NUMBERS : ALIKE;
    return others.stream().mapToDouble(ratio).filter(Double::isFinite).average().orElse(1) < limit
        && ratio.applyAsDouble(rows.schema().label()) < 2 * limit;
  }

  private double difference(Column column, List<int[]> pairs, int shift) {
    DoubleBuffer values = rows.values(column);
    double sum = 0;
    for (int at = 0; at < pairs.size(); at++) {
      double difference =
          Math.abs(
              values.get(pairs.get(at)[0]) - values.get(pairs.get((at + shift) % pairs.size())[1]));
      sum +=
          Double.isNaN(difference)
              ? 0
              : column.type() == CellType.CATEGORY ? Math.signum(difference) : difference;
    }
    return sum;
  }

  /** Rows that were collected over time are mostly used to predict later ones. */
  private Optional<String> order() {
    return features.stream()
        .filter(
            column ->
                column.type() == CellType.DATE && source.time().isEmpty() && raw.test().length == 0)
        .filter(
            column -> {
              // A frame's rows have been sorted since, so they are taken in the order in which they
              // came.
              double[] days =
                  Arrays.stream(
                          Rows.sample(IntStream.range(0, raw.train().length).toArray(), SAMPLE))
                      .mapToDouble(rows.values(column)::get)
                      .toArray();
              long rises =
                  IntStream.range(1, days.length).filter(at -> days[at] > days[at - 1]).count();
              long falls =
                  IntStream.range(1, days.length).filter(at -> days[at] < days[at - 1]).count();
              return Math.min(rises, falls) == 0 && rises + falls >= FEWEST_ROWS;
            })
        .findFirst()
        .map(
            column ->
                "the rows are sorted by the date %s, but are split at random, so the model trains on the future of its test rows. If it is for later rows, add time: %s to the dataset."
                    .formatted(column.quoted(), column.name()));
  }
}
