package org.ensgd.data;

import java.util.List;
import java.util.Map;
import org.ensgd.data.examples.Shape;

/**
 * A data set as read.
 *
 * @param validation empty if the source has no validation part
 * @param test empty if the source has no test part
 * @param classNames in label order, for a data set that fixes them; else empty
 * @param testFraction the share to split off where there is no test part
 * @param columns a table's, in the file's order
 */
record RawData(
    Layout layout,
    List<Row> train,
    List<Row> validation,
    List<Row> test,
    List<String> classNames,
    double testFraction,
    List<Column> columns,
    List<String> warnings) {
  static final double DEFAULT_TEST_FRACTION = 0.2;

  /** What the rows' inputs are. */
  sealed interface Layout permits Images, Columns, Texts {
    default boolean hasText() {
      return this instanceof Texts;
    }
  }

  /**
   * Pixels from 0 to {@code brightest}.
   *
   * @param white the value that was taken for white in grey files of more than 8 bits
   */
  record Images(Shape shape, int brightest, int white) implements Layout {
    Images(Shape shape, int brightest) {
      this(shape, brightest, ImageFiles.USUAL_WHITE);
    }
  }

  record Columns(List<Column> columns) implements Layout {
    @Override
    public boolean hasText() {
      return columns.stream().anyMatch(column -> column.role() == Column.Role.TEXT);
    }
  }

  record Texts() implements Layout {}

  /** For a data set known by name. */
  RawData(
      Layout layout,
      List<Row> train,
      List<Row> test,
      List<String> classNames,
      double testFraction,
      List<String> warnings) {
    this(layout, train, List.of(), test, classNames, testFraction, List.of(), warnings);
  }

  /** For data whose classes are the labels that occur. */
  static RawData of(
      Layout layout, Map<Part, List<Row>> parts, List<Column> columns, List<String> warnings) {
    return new RawData(
        layout,
        parts.getOrDefault(Part.TRAIN, List.of()),
        parts.getOrDefault(Part.VALIDATION, List.of()),
        parts.getOrDefault(Part.TEST, List.of()),
        List.of(),
        DEFAULT_TEST_FRACTION,
        columns,
        warnings);
  }

  RawData withColumns(List<Column> decided, List<String> allWarnings) {
    Layout changed = layout instanceof Columns ? new Columns(decided) : layout;
    return new RawData(
        changed, train, validation, test, classNames, testFraction, decided, allWarnings);
  }

  long rowCount() {
    return (long) train.size() + validation.size() + test.size();
  }
}
