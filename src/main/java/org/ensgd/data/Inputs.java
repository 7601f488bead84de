package org.ensgd.data;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.table.Table;

/** One piece's rows as read, which become the network's input a batch at a time. */
public final class Inputs {
  /** A column that is carried along. A gap is the empty string. */
  public record Kept(String name, Table.CellType type, List<String> cells)
      implements Serializable {}

  private final Transform transform;
  private final RawData.Layout layout;
  private final List<Row> rows;
  private final List<Kept> kept;
  private final Map<String, String> warnings;
  private final InputPiece.Habits habits;

  Inputs(
      Transform transform,
      RawData.Layout layout,
      List<Row> rows,
      List<Kept> kept,
      Map<String, String> warnings,
      InputPiece.Habits habits) {
    this.transform = transform;
    this.layout = layout;
    this.rows = rows;
    this.kept = kept;
    this.warnings = warnings;
    this.habits = habits;
  }

  public int count() {
    return rows.size();
  }

  public Examples examples(int from, int to) {
    return transform.apply(layout, rows.subList(from, to), new int[to - from]);
  }

  public String origin(int row) {
    return rows.get(row).origin();
  }

  public List<Kept> kept() {
    return kept;
  }

  /** Returns the warnings by their subjects, so that the pieces of a file need not repeat one. */
  public Map<String, String> warnings() {
    return warnings;
  }

  InputPiece.Habits habits() {
    return habits;
  }
}
