package org.ensgd.data.examples;

/**
 * The run of a network's inputs that comes from one column of a table.
 *
 * @param column the column's key
 * @param width the number of inputs
 */
public record Field(String column, Kind kind, int width) {
  /** What the inputs are. */
  public enum Kind {
    /** The first is the scaled value. Others may follow, for a date's cycles and for gaps. */
    NUMBER,
    /** At most one is 1, and the others are 0. */
    CATEGORY,
    /** The weights of the terms. All columns of text make one field. */
    TEXT
  }
}
