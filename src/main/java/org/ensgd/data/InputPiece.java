package org.ensgd.data;

import java.io.Serializable;
import java.util.Map;
import org.ensgd.data.table.Dates;
import org.ensgd.data.table.NumberReader;
import org.ensgd.data.table.PartitionedTable;
import org.ensgd.data.table.Slice;
import org.ensgd.data.table.Table;

/**
 * Rows for a trained model, with all that an executor needs to read them.
 *
 * @param partitions the columns that the file's folders stand for
 * @param listsFiles whether each row is a file, with its name and then its content
 */
public record InputPiece(
    Slice slice, Map<String, String> partitions, boolean listsFiles, Habits habits)
    implements Serializable {
  /** What the rows before these have settled. Date orders go by the column's key. */
  record Habits(char decimalMark, Map<String, Dates.Order> dateOrders) implements Serializable {
    static final Habits NONE = new Habits(NumberReader.UNKNOWN, Map.of());
  }

  Table open() {
    return PartitionedTable.of(slice.open(), partitions);
  }
}
