package org.ensgd.data.table;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One file of rows below a header. */
public interface Table {
  /** Each value of a list counts as a column. */
  int MOST_COLUMNS = 500_000;

  /** Receives a row with one trimmed cell per column; a missing value is the empty string. */
  interface RowVisitor {
    void visit(List<String> cells, long position);
  }

  /** A row's cells, of which some are numbers that can be had without their text. */
  interface StoredNumbers {
    /** Returns NaN for any other cell. */
    double number(int at, char decimalMark);
  }

  /** What the file's form says about a number such as 1.234. */
  enum DecimalMark {
    /** The file stores numbers as numbers. */
    POINT,
    PROBABLY_POINT,
    PROBABLY_COMMA
  }

  /** What a file declares a column to hold. */
  enum CellType {
    TEXT,
    WHOLE,
    DECIMAL
  }

  /** Returns how messages name the file. */
  String file();

  /** Returns what a row's position counts, from 1: "line" or "row". */
  String unit();

  List<String> columns();

  DecimalMark decimalMark();

  void forEachRow(RowVisitor visitor);

  /** Returns a number of rows that the table is known to have at least. */
  default long knownRows() {
    return 0;
  }

  /** Returns the columns whose lists differ in length. Their cells are empty. */
  default Set<String> raggedColumns() {
    return Set.of();
  }

  /** Returns the first column that holds encoded images. */
  default Optional<String> imageColumn() {
    return Optional.empty();
  }

  /** Says whether a column that has only gaps may be absent from the file. */
  default boolean omitsGaps() {
    return false;
  }

  /** Says whether the file declares that -1 in this column means "no label". */
  default boolean marksUnlabelled(String column) {
    return false;
  }

  default CellType typeOf(String column) {
    return CellType.TEXT;
  }

  default String place(long position) {
    return file() + ", " + unit() + " " + position;
  }
}
