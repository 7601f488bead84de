package org.ensgd.paper;

/**
 * Which cell of which table, on which data.
 *
 * @param row a method; in Table 3, {@code none} or a parameterization
 * @param column σ, the number of samples, or the data set
 */
public record CellKey(PaperTable table, String dataset, String row, String column) {

  /** Returns the cell's name within its table, such as "ENSGD, σ = 0.02". */
  String name() {
    return PaperTable.title(row) + ", " + table.describeColumn(column);
  }

  /** Returns the cell's name among all tables. */
  public String fullName() {
    return "Table " + table.number() + ": " + name();
  }
}
