package org.ensgd.data.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** A file of nested records, whose columns are all the cells that any record has. */
public final class RecordTable implements Table {
  /** A format's records. */
  interface Records {
    /** Gives at most so many records, each with its position. */
    void read(long most, ObjLongConsumer<FlatRecord> receiver);

    /** Says whether every record has the cells of the first. */
    boolean areAlike();

    boolean omitGaps();

    default boolean marksUnlabelled(String column) {
      return false;
    }

    default CellType typeOf(String column) {
      return CellType.TEXT;
    }
  }

  private final Records records;
  private final String file;
  private final String unit;
  private final Set<String> ragged = new HashSet<>();
  private final List<String> columns;
  private @Nullable String imageColumn;
  private long knownRows;

  RecordTable(Records records, String file, String unit) {
    this.records = records;
    this.file = file;
    this.unit = unit;
    Set<String> names = new LinkedHashSet<>();
    Set<String> filled = new HashSet<>();
    Map<String, Integer> lengths = new HashMap<>();
    records.read(
        records.areAlike() ? 1 : Long.MAX_VALUE,
        (record, position) -> {
          record
              .listLengths()
              .forEach(
                  (list, length) -> {
                    if (!lengths.computeIfAbsent(list, first -> length).equals(length)) {
                      ragged.add(list);
                    }
                  });
          knownRows++;
          names.addAll(record.names());
          Columns.checkCount(names.size(), file);
          for (int at = 0; at < record.names().size(); at++) {
            String cell = record.cells().get(at);
            if (!cell.isEmpty()) {
              filled.add(record.names().get(at));
            }
            if (imageColumn == null && Cells.isImage(cell)) {
              imageColumn = record.names().get(at);
            }
          }
        });
    columns = settle(names, filled);
  }

  /** A ragged list becomes one column, and a null struct or list is no column of its own. */
  private List<String> settle(Set<String> names, Set<String> filled) {
    Set<String> settled = new LinkedHashSet<>();
    Set<String> containers = new HashSet<>();
    for (String name : names) {
      String column = name;
      for (int at = 1; at < column.length(); at++) {
        if (name.charAt(at) == '[' && ragged.contains(name.substring(0, at))) {
          column = name.substring(0, at);
        } else if (name.charAt(at) == '[' || name.charAt(at) == '.') {
          containers.add(name.substring(0, at));
        }
      }
      settled.add(column);
    }
    if (!records.areAlike()) {
      settled.removeIf(
          name -> containers.contains(name) && !filled.contains(name) && !ragged.contains(name));
    }
    return new ArrayList<>(settled);
  }

  @Override
  public String file() {
    return file;
  }

  @Override
  public String unit() {
    return unit;
  }

  /** Returns no columns if there is no record. */
  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public DecimalMark decimalMark() {
    return DecimalMark.POINT;
  }

  @Override
  public long knownRows() {
    return knownRows;
  }

  @Override
  public Set<String> raggedColumns() {
    return ragged;
  }

  @Override
  public Optional<String> imageColumn() {
    return Optional.ofNullable(imageColumn);
  }

  @Override
  public boolean omitsGaps() {
    return records.omitGaps();
  }

  @Override
  public boolean marksUnlabelled(String column) {
    return records.marksUnlabelled(column);
  }

  @Override
  public CellType typeOf(String column) {
    return records.typeOf(column);
  }

  @Override
  public void forEachRow(RowVisitor visitor) {
    Map<String, Integer> positions = new HashMap<>();
    columns.forEach(name -> positions.put(name, positions.size()));
    records.read(
        Long.MAX_VALUE,
        (record, position) ->
            visitor.visit(
                record.names().equals(columns) ? record.cells() : arranged(record, positions),
                position));
  }

  private List<String> arranged(FlatRecord record, Map<String, Integer> positions) {
    String[] cells = new String[columns.size()];
    Arrays.fill(cells, "");
    for (int at = 0; at < record.names().size(); at++) {
      Integer position = positions.get(record.names().get(at));
      if (position != null && !record.cells().get(at).isEmpty()) {
        if (!cells[position].isEmpty()) {
          throw Columns.twice(this, columns.get(position));
        }
        cells[position] = record.cells().get(at);
      }
    }
    return Arrays.asList(cells);
  }
}
