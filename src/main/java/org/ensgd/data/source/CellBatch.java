package org.ensgd.data.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Some rows of one file, by column. A source gives at least one batch, which may have no rows.
 *
 * @param unit what a position counts, from 1: "line" or "row"; empty for a row that has no file
 * @param nested for each list, struct or map that was spread into columns: the length of its lists,
 *     or else {@link #RAGGED} or {@link #KEYED}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record CellBatch(
    String file,
    String unit,
    long[] positions,
    List<String> names,
    List<Cells> columns,
    Map<String, Integer> nested,
    Traits traits)
    implements Serializable {
  /** Lists of different lengths. */
  public static final int RAGGED = -1;

  /** A struct or a map. */
  public static final int KEYED = -2;

  /** Each value of a list counts as a column. */
  public static final int MOST_COLUMNS = 500_000;

  /**
   * What a file says beside its cells.
   *
   * @param usualMark the decimal mark that goes with its separator
   * @param omitsGaps whether a column is absent from a batch in which it has only gaps
   * @param categories the columns that it declares to be categories
   * @param classLabels the columns in which it declares -1 to mean "no label"
   */
  public record Traits(
      char usualMark, boolean omitsGaps, Set<String> categories, Set<String> classLabels)
      implements Serializable {
    static final Traits PLAIN = new Traits('.', false, Set.of(), Set.of());
  }

  /** Makes one row of Java values, whose maps, lists and arrays spread as they do in a file. */
  public static CellBatch ofValues(Map<String, ?> values, String name) {
    BatchBuilder row = new BatchBuilder(name, "", Traits.PLAIN);
    values.forEach(row::put);
    row.endRow(1);
    return row.take();
  }

  public int rows() {
    return positions.length;
  }

  /** Names the file and a row's place in it. */
  public String place(int row) {
    return place(file, unit, positions[row]);
  }

  public static String place(String file, String unit, long position) {
    return unit.isEmpty() ? file : file + ", " + unit + " " + position;
  }

  /** Adds columns that have one value throughout. A column of the batch itself wins. */
  CellBatch with(Map<String, String> constants) {
    List<String> allNames = new ArrayList<>(names);
    List<Cells> all = new ArrayList<>(columns);
    constants.forEach(
        (name, value) -> {
          if (Columns.matches(names, name).isEmpty()) {
            allNames.add(name);
            all.add(row -> value.isEmpty() ? null : value);
          }
        });
    return new CellBatch(file, unit, positions, allNames, all, nested, traits);
  }
}
