package org.ensgd.data;

import java.util.List;

/**
 * A data set as read.
 *
 * @param validation empty if the source has no validation part
 * @param test empty if the source has no test part
 * @param classNames in label order, for a data set that fixes them; else empty
 * @param testFraction the share to split off where there is no test part
 */
record RawData(
    Layout layout,
    List<Row> train,
    List<Row> validation,
    List<Row> test,
    List<String> classNames,
    double testFraction,
    List<String> warnings) {
  static final double DEFAULT_TEST_FRACTION = 0.2;

  /** What the rows' inputs are. */
  sealed interface Layout permits Images, Columns, Texts {}

  record Images(Shape shape, int brightest) implements Layout {}

  /** A key is a name without what only its spelling decides, such as capitals. */
  record Columns(List<String> keys, List<String> names) implements Layout {}

  record Texts() implements Layout {}

  /** For users' own data, whose classes are the labels that occur. */
  RawData(Layout layout, List<Row> train, List<Row> test, List<String> warnings) {
    this(layout, train, test, List.of(), DEFAULT_TEST_FRACTION, warnings);
  }

  /** For a data set known by name. */
  RawData(
      Layout layout,
      List<Row> train,
      List<Row> test,
      List<String> classNames,
      double testFraction,
      List<String> warnings) {
    this(layout, train, List.of(), test, classNames, testFraction, warnings);
  }
}
