package org.ensgd.data;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.files.HeapLimit;
import org.jspecify.annotations.Nullable;

/**
 * A data set's rows, divided into training, validation and test parts.
 *
 * @param folded all the rows, in their order, if the test part is a fold of them; else empty
 */
record Parts(
    DataSource source,
    RawData.Layout layout,
    List<String> classNames,
    List<Row> train,
    List<Row> validation,
    List<Row> test,
    List<Row> folded,
    List<String> warnings) {

  static Parts of(RawData raw, DataRequest request) {
    DataSource source = request.source();
    List<String> warnings = new ArrayList<>(raw.warnings());
    List<String> classes = source.isRegression() ? List.of() : classes(raw, source, warnings);
    Split.Cutter cutter =
        new Split.Cutter(
            source.isRegression() ? Target::strata : rows -> Labels.indices(rows, classes),
            request.splitSeed());
    boolean hasFolds = request.folds() > 0;
    if (hasFolds && !raw.test().isEmpty() && !raw.validation().isEmpty()) {
      throw new BadInputException(
          source.name()
              + ": with both 'validation' and 'test' given, no part is left for folds to choose."
              + " Remove folds, or one of the two.");
    }
    Split test;
    if (!raw.test().isEmpty()) {
      test = new Split(raw.train(), raw.test());
    } else if (hasFolds) {
      test = fold(cutter, raw.train(), request);
    } else {
      test = holdOut(cutter, raw.train(), raw.testFraction(), Split.Purpose.TEST, 0);
    }
    int most = request.maxExamples();
    List<Row> rest = cutter.slice(test.kept(), most);
    Split validation;
    if (!raw.validation().isEmpty()) {
      validation = new Split(rest, cutter.slice(raw.validation(), most));
    } else if (hasFolds && !raw.test().isEmpty()) {
      validation = fold(cutter, rest, request);
    } else {
      int cutTo = rest.size() < test.kept().size() ? most : 0;
      validation =
          holdOut(cutter, rest, request.validationFraction(), Split.Purpose.VALIDATION, cutTo);
    }
    return new Parts(
        source,
        raw.layout(),
        classes,
        validation.kept(),
        validation.taken(),
        cutter.slice(test.taken(), most),
        hasFolds && raw.test().isEmpty() ? raw.train() : List.of(),
        warnings);
  }

  private static List<String> classes(RawData raw, DataSource source, List<String> warnings) {
    List<String> occurring = Labels.classNames(raw.train());
    Labels.indices(raw.validation(), occurring);
    Labels.indices(raw.test(), occurring);
    if (!raw.classNames().isEmpty()) {
      return raw.classNames();
    }
    warnOfLoneExamples(raw.train(), warnings);
    if (!source.statesMissing() && Labels.hasDoubtfulMinusOne(raw.train(), occurring)) {
      warnings.add(
          source.name()
              + ": the label -1 is read as a class. If it marks rows without a label, add missing: [-1]"
              + " to the dataset.");
    }
    return occurring;
  }

  private static Split fold(Split.Cutter cutter, List<Row> rows, DataRequest request) {
    if (rows.size() < request.folds()) {
      throw new BadInputException(
          "%s: %s rows cannot be cut into %s folds. Lower folds."
              .formatted(request.source().name(), rows.size(), request.folds()));
    }
    return cutter.fold(rows, request.folds(), request.fold());
  }

  /** {@code cutTo} is {@code max_examples} if that thinned out the rows, else 0. */
  private static Split holdOut(
      Split.Cutter cutter, List<Row> rows, double fraction, Split.Purpose purpose, int cutTo) {
    Split split = cutter.share(rows, fraction, purpose);
    if (fraction == 0 || !split.taken().isEmpty()) {
      return split;
    }
    String use = purpose == Split.Purpose.TEST ? "testing" : "validation";
    String fault;
    if (cutTo > 0) {
      fault =
          "max_examples %s leaves %s, so none can be held out for %s. Raise max_examples above %s."
              .formatted(
                  cutTo,
                  rows.size() == 1
                      ? "one example"
                      : "one example of each of the " + rows.size() + " classes",
                  use,
                  rows.size());
    } else if (rows.size() == 1) {
      fault =
          "one training example is left, so none can be held out for %s. Give more.".formatted(use);
    } else {
      fault =
          ("each of the %s classes has only one training example, so none can be held out for %s."
                  + " Check the labels, or give more examples.")
              .formatted(rows.size(), use);
    }
    throw new BadInputException(rows.get(0).file() + ": " + fault);
  }

  /** A class of one is usually a slip of the pen. */
  private static void warnOfLoneExamples(List<Row> rows, List<String> warnings) {
    Set<String> seen = new HashSet<>();
    Set<String> repeated = new HashSet<>();
    for (Row row : rows) {
      (seen.contains(row.label()) ? repeated : seen).add(row.label());
    }
    int others = seen.size() - repeated.size() - 1;
    rows.stream()
        .filter(row -> !repeated.contains(row.label()))
        .findFirst()
        .ifPresent(
            row ->
                warnings.add(
                    row.origin()
                        + ": this is the only training example of class '"
                        + row.label()
                        + "'"
                        + (others > 0 ? ", and " + others + " more classes have only one." : ".")));
  }

  List<Row> rows(Part part) {
    return switch (part) {
      case TRAIN -> train;
      case VALIDATION -> validation;
      case TEST -> test;
      case ALL -> throw new IllegalArgumentException("all rows are not a part of a split");
    };
  }

  PreparedData prepare(List<Column> columns, HeapLimit heap, @Nullable Spill spill) {
    Transform transform = Transform.fit(layout, train);
    if (spill == null && transform instanceof TableEncoding table && table.text() == null) {
      double rows = (double) train.size() + validation.size() + test.size();
      heap.require(Heap.toEncode(rows, columns.size(), table.width()), train.get(0).file());
    }
    List<String> all = new ArrayList<>(warnings);
    all.addAll(source.isOwn() ? Leaks.warnings(source, columns, this) : List.of());
    Preprocessing preprocessing =
        source.isRegression()
            ? new Preprocessing(Target.fit(source.label(), train), transform)
            : new Preprocessing(classNames, transform);
    Function<List<Row>, Examples> encoding = rows -> preprocessing.apply(layout, rows);
    List<Examples> parts =
        Stream.of(train, validation, test)
            .map(rows -> spill == null ? encoding.apply(rows) : spill.encode(rows, encoding))
            .toList();
    String hash = PreparedDataCodec.contentHash(preprocessing, parts);
    return new PreparedData(
        source.name(),
        hash,
        preprocessing.withSourceColumns(SourceColumn.of(columns)),
        parts.get(0),
        parts.get(1),
        parts.get(2),
        all);
  }
}
