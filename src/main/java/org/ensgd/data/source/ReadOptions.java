package org.ensgd.data.source;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ensgd.common.TextFiles;
import org.ensgd.data.DataFormat;
import org.jspecify.annotations.Nullable;

/**
 * How to cut a table's files into batches.
 *
 * @param sheet a workbook's, or empty for the one that has the columns
 * @param separator 0 to detect it
 * @param wanted the outermost columns to decode; others may come as gaps
 * @param wantedIfFlat further columns to decode, unless they are nested
 * @param cells about so many make a batch
 */
public record ReadOptions(
    DataFormat format,
    Naming naming,
    String sheet,
    TextFiles encoding,
    char separator,
    Predicate<String> wanted,
    Predicate<String> wantedIfFlat,
    int cells) {
  /** A batch of so many cells stays in the processor's cache. */
  public static final int USUAL_CELLS = 1 << 16;

  /**
   * How the columns of a CSV file or a sheet get their names.
   *
   * @param required the header is the row that has these columns; of several sets, the first that
   *     is found
   * @param header whether the file has one; null if the user did not say
   * @param columns names in place of the header's; without them and a header, positions from 1
   * @param label the label's column, which a row of training data must not leave off
   * @param forModel whether a trained model answers every row, so that empty rows count, and the
   *     label may be absent
   */
  public record Naming(
      List<List<String>> required,
      @Nullable Boolean header,
      List<String> columns,
      String label,
      boolean forModel) {
    public boolean isByHeader() {
      return columns.isEmpty() && !Boolean.FALSE.equals(header);
    }

    public Naming or(List<String> others) {
      return new Naming(
          Stream.concat(required.stream(), Stream.of(others)).toList(),
          header,
          columns,
          label,
          forModel);
    }

    /** Does not look for columns that partition folders supply. */
    Naming without(Set<String> supplied) {
      List<String> names = List.copyOf(supplied);
      return new Naming(
          required.stream()
              .map(
                  set ->
                      set.stream().filter(name -> Columns.matches(names, name).isEmpty()).toList())
              .toList(),
          header,
          columns,
          label,
          forModel);
    }
  }

  /** Reads all of a CSV file whose form is not stated. */
  public static ReadOptions ofCsv(Naming naming) {
    return new ReadOptions(
        DataFormat.CSV,
        naming,
        "",
        TextFiles.DETECTED,
        (char) 0,
        name -> true,
        name -> true,
        USUAL_CELLS);
  }
}
