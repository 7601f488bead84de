package org.ensgd.data.split;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataRequest;
import org.ensgd.data.DataSource;
import org.ensgd.data.Part;
import org.ensgd.data.RawData;
import org.ensgd.data.Task;
import org.ensgd.data.schema.Classes;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.source.CellText;
import org.jspecify.annotations.Nullable;

/**
 * A data set's rows, divided into training, validation and test parts.
 *
 * @param classNames none in a regression
 * @param groups each row's, from 0; null if no column names the groups
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Parts(
    List<String> classNames, int[] train, int[] validation, int[] test, int @Nullable [] groups) {
  /**
   * So many ranges of a regression's label are kept in proportion, each of at least so many rows.
   */
  private static final int STRATA = 10;

  private static final int ROWS_PER_STRATUM = 20;

  public static Parts of(RawData raw, DataRequest request, Consumer<String> warnings) {
    DataSource source = request.source();
    Rows rows = raw.rows();
    List<String> classes = source.isRegression() ? List.of() : classes(raw, source, warnings);
    // A model without a schema was trained before rare classes were covered, and must get its own
    // parts back.
    Split.Stratified stratified =
        new Split.Stratified(
            chosen ->
                source.isRegression()
                    ? ranges(rows.values(rows.schema().label())::get, chosen)
                    : Classes.indices(rows, chosen, classes),
            request.splitSeed(),
            raw.isTable() && !rows.schema().isMigrated());
    int[] groups = groups(rows);
    Split.Splitter splitter =
        !source.time().isEmpty()
            ? new Split.ByTime(times(rows, source.time(), groups))
            : groups != null ? new Split.ByGroup(stratified, groups) : stratified;
    boolean hasFolds = request.folds() > 0;
    boolean hasTest = raw.test().length > 0;
    if (hasFolds && hasTest && raw.validation().length > 0) {
      throw new BadInputException(
          source.name()
              + ": with both 'validation' and 'test' given, no part is left for folds to choose. Remove folds, or one of the two.");
    }
    Cuts cuts = new Cuts(splitter, rows, request);
    Split test =
        hasTest
            ? new Split(raw.train(), raw.test())
            : hasFolds
                ? cuts.fold(raw.train())
                : cuts.holdOut(raw.train(), raw.testFraction(), Split.Purpose.TEST, false);
    int most = request.maxExamples();
    int[] rest = stratified.slice(test.kept(), most);
    Split validation =
        raw.validation().length > 0
            ? new Split(rest, stratified.slice(raw.validation(), most))
            : hasFolds && hasTest
                ? cuts.fold(rest)
                : cuts.holdOut(
                    rest,
                    request.validationFraction(),
                    Split.Purpose.VALIDATION,
                    rest.length < test.kept().length);
    Parts parts =
        new Parts(
            classes,
            validation.kept(),
            validation.taken(),
            stratified.slice(test.taken(), most),
            groups);
    if (source.isOwn() && !source.isRegression()) {
      parts.warnOfAbsentClasses(rows, source.name(), warnings);
    }
    return parts;
  }

  private static List<String> classes(RawData raw, DataSource source, Consumer<String> warnings) {
    Classes classes = new Classes(raw.rows(), raw.train());
    if (source.task() == Task.UNSTATED && raw.isTable()) {
      classes.refuseContinuous();
    }
    List<String> occurring = classes.names();
    Classes.indices(raw.rows(), ArrayUtils.addAll(raw.validation(), raw.test()), occurring);
    if (!raw.classNames().isEmpty()) {
      return raw.classNames();
    }
    classes.warn(source.name(), warnings);
    return occurring;
  }

  /** Numbers each row's range of labels, so that a split has low and high ones on both sides. */
  static int[] ranges(IntToDoubleFunction labels, int[] chosen) {
    double[] sorted = Arrays.stream(chosen).mapToDouble(labels).sorted().toArray();
    int count = Math.max(1, Math.min(STRATA, chosen.length / ROWS_PER_STRATUM));
    int[] strata = new int[chosen.length];
    for (int stratum = 1; stratum < count; stratum++) {
      double lowest = sorted[(int) ((long) stratum * chosen.length / count)];
      for (int at = 0; at < strata.length; at++) {
        strata[at] += labels.applyAsDouble(chosen[at]) >= lowest ? 1 : 0;
      }
    }
    return strata;
  }

  /** Numbers the groups by their hashes, so that the order of the rows plays no part. */
  public static int @Nullable [] groups(Rows rows) {
    Optional<Column> column = rows.schema().find(Column.Role.GROUP);
    if (column.isEmpty()) {
      return null;
    }
    DoubleBuffer keys = complete(rows, column.get(), "group");
    double[] sorted = IntStream.range(0, rows.count()).mapToDouble(keys::get).sorted().toArray();
    int distinct = 0;
    for (double key : sorted) {
      sorted[distinct] = key;
      distinct += distinct == 0 || key != sorted[distinct - 1] ? 1 : 0;
    }
    int count = distinct;
    return IntStream.range(0, rows.count())
        .map(row -> Arrays.binarySearch(sorted, 0, count, keys.get(row)))
        .toArray();
  }

  /** A group stands at the time of its last row, so that no training row is later than the cut. */
  private static IntToDoubleFunction times(Rows rows, String column, int @Nullable [] groups) {
    DoubleBuffer times = complete(rows, rows.schema().find(column).orElseThrow(), "time");
    if (groups == null) {
      return times::get;
    }
    double[] latest = new double[Arrays.stream(groups).max().orElse(0) + 1];
    Arrays.fill(latest, Double.NEGATIVE_INFINITY);
    IntStream.range(0, groups.length)
        .forEach(row -> latest[groups[row]] = Math.max(latest[groups[row]], times.get(row)));
    return row -> latest[groups[row]];
  }

  /** Returns a column that must have no gaps; {@code key} is the dataset's that names it. */
  public static DoubleBuffer complete(Rows rows, Column column, String key) {
    DoubleBuffer values = rows.values(column);
    IntStream.range(0, rows.count())
        .filter(row -> Double.isNaN(values.get(row)))
        .findFirst()
        .ifPresent(
            row -> {
              throw new BadInputException(
                  "%s: the column %s under '%s' has a gap. Fill it, or remove the row."
                      .formatted(rows.origin(row), column.quoted(), key));
            });
    return values;
  }

  /** Cuts, and explains a cut that leaves a part empty. */
  private record Cuts(Split.Splitter splitter, Rows rows, DataRequest request) {
    Split fold(int[] chosen) {
      Split split = splitter.fold(chosen, request.folds(), request.fold());
      if (chosen.length < request.folds()
          || split.taken().length == 0
          || split.kept().length == 0) {
        throw new BadInputException(
            "%s: %s cannot be cut into %s folds. Lower folds."
                .formatted(
                    request.source().name(),
                    splitter instanceof Split.Stratified ? chosen.length + " rows" : units(),
                    request.folds()));
      }
      return split;
    }

    private String units() {
      return splitter instanceof Split.ByTime
          ? "the different times in " + CellText.quote(request.source().time())
          : "the groups of " + CellText.quote(request.source().group());
    }

    /** {@code isThinned} says whether {@code max_examples} has left out rows. */
    Split holdOut(int[] chosen, double fraction, Split.Purpose purpose, boolean isThinned) {
      Split split = splitter.share(chosen, fraction, purpose);
      if (fraction == 0 || split.taken().length > 0) {
        return split;
      }
      String none =
          "so none can be held out for "
              + (purpose == Split.Purpose.TEST ? "testing" : "validation");
      String fault;
      if (!(splitter instanceof Split.Stratified)) {
        fault =
            "%s are too few, %s. Give more, or give the parts as files of their own."
                .formatted(units(), none);
      } else if (isThinned) {
        fault =
            "max_examples %s leaves %s, %s. Raise max_examples above %s."
                .formatted(
                    request.maxExamples(),
                    chosen.length == 1
                        ? "one example"
                        : "one example of each of the " + chosen.length + " classes",
                    none,
                    chosen.length);
      } else if (chosen.length == 1) {
        fault = "one training example is left, %s. Give more.".formatted(none);
      } else {
        fault =
            "each of the %s classes has only one training example, %s. Check the labels, or give more examples."
                .formatted(chosen.length, none);
      }
      throw new BadInputException(rows.file(chosen[0]) + ": " + fault);
    }
  }

  private void warnOfAbsentClasses(Rows rows, String dataset, Consumer<String> warnings) {
    for (Part part :
        validation.length == 0 ? List.of(Part.TRAIN) : List.of(Part.TRAIN, Part.VALIDATION)) {
      int[] sizes =
          Arrays.copyOf(
              Split.sizes(Classes.indices(rows, rows(part), classNames)), classNames.size());
      List<String> absent =
          IntStream.range(0, sizes.length)
              .filter(label -> sizes[label] == 0)
              .mapToObj(classNames::get)
              .toList();
      if (!absent.isEmpty()) {
        warnings.accept(
            "%s: the %s part has no row of the %s %s, so %s. Give more such rows."
                .formatted(
                    dataset,
                    part == Part.TRAIN ? "training" : "validation",
                    absent.size() == 1 ? "class" : "classes",
                    CellText.quoteAll(absent),
                    part == Part.TRAIN
                        ? "no model can learn them"
                        : "they play no part in choosing a model"));
      }
    }
  }

  /** Returns a data set's rows, all as the training part. */
  public static Parts whole(RawData raw, DataRequest request) {
    Parts split = of(raw, request, warning -> {});
    List<int[]> parts =
        request.maxExamples() > 0
            ? List.of(split.train, split.validation, split.test)
            : List.of(raw.train(), raw.validation(), raw.test());
    int[] all = parts.stream().flatMapToInt(Arrays::stream).toArray();
    return new Parts(split.classNames, all, new int[0], new int[0], split.groups);
  }

  public int[] rows(Part part) {
    return switch (part) {
      case TRAIN -> train;
      case VALIDATION -> validation;
      case TEST -> test;
      case ALL -> throw new IllegalArgumentException("all rows are not a part of a split");
    };
  }
}
