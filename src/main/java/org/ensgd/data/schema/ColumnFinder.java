package org.ensgd.data.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.Columns;

/** Finds a schema's columns in batches. Thread-safe. */
public final class ColumnFinder {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Found(List<String> names, int[] positions) {}

  private final Schema schema;
  private final boolean isForModel;
  private volatile Found last = new Found(List.of(""), new int[0]);

  /**
   * {@code isForModel} says that the schema is a trained model's, and not inferred from these
   * batches.
   */
  public ColumnFinder(Schema schema, boolean isForModel) {
    this.schema = schema;
    this.isForModel = isForModel;
  }

  public Schema schema() {
    return schema;
  }

  boolean isForModel() {
    return isForModel;
  }

  /**
   * Returns where each of the wanted names is, or -1. A name that is spelled exactly so comes
   * first.
   */
  static int[] match(List<String> wanted, List<String> names, String file) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, List<Integer>> alike = new HashMap<>();
    Set<String> claimed = new HashSet<>(wanted);
    for (int at = 0; at < names.size(); at++) {
      exact.merge(names.get(at), at, (one, other) -> -1);
      if (!claimed.contains(names.get(at))) {
        alike.computeIfAbsent(Columns.key(names.get(at)), key -> new ArrayList<>()).add(at);
      }
    }
    int[] positions = new int[wanted.size()];
    for (int at = 0; at < positions.length; at++) {
      String name = wanted.get(at);
      Integer same = exact.get(name);
      // A table with both x and X cannot take both from one column.
      List<Integer> found =
          same != null
              ? List.of(same)
              : Objects.requireNonNullElse(alike.remove(Columns.key(name)), List.of());
      if (found.size() > 1 || found.contains(-1)) {
        throw Columns.twice(file, name);
      }
      positions[at] = found.isEmpty() ? -1 : found.get(0);
    }
    return positions;
  }

  private int[] match(CellBatch batch) {
    Found found = last;
    if (!found.names.equals(batch.names()) || found.positions.length == 0) {
      int[] read =
          IntStream.range(0, schema.columns().size())
              .filter(at -> schema.columns().get(at).type() != Column.CellType.NONE)
              .toArray();
      int[] places =
          match(
              Arrays.stream(read).mapToObj(at -> schema.columns().get(at).name()).toList(),
              batch.names(),
              batch.file());
      found = new Found(batch.names(), new int[schema.columns().size()]);
      for (int at = 0; at < read.length; at++) {
        found.positions[read[at]] = places[at];
      }
      last = found;
    }
    return found.positions;
  }

  /**
   * Returns the columns that a batch needs and lacks. Those within a struct, list or map that it
   * has are only gaps.
   */
  public List<Column> absent(CellBatch batch) {
    int[] positions = match(batch);
    return IntStream.range(0, positions.length)
        .filter(at -> positions[at] < 0)
        .mapToObj(schema.columns()::get)
        .filter(column -> column.role() != Column.Role.IGNORED)
        .filter(
            column ->
                Stream.concat(batch.nested().keySet().stream(), batch.names().stream())
                    .noneMatch(outer -> Columns.isWithin(column.name(), outer)))
        .toList();
  }

  /** Returns where the batch has each column that is read; -1 for one that has only gaps. */
  int[] positions(CellBatch batch) {
    int[] positions = match(batch);
    List<String> absent =
        batch.traits().omitsGaps() ? List.of() : absent(batch).stream().map(Column::name).toList();
    if (!absent.isEmpty()) {
      throw isForModel
          ? Columns.needed(batch.file(), absent, batch.names())
          : Columns.missing(batch.file(), absent.get(0), batch.names());
    }
    batch
        .nested()
        .forEach(
            (list, length) -> {
              for (int at = 0; length != CellBatch.KEYED && at < positions.length; at++) {
                Column column = schema.columns().get(at);
                if (column.role() == Column.Role.INPUT
                    && (length == CellBatch.RAGGED || positions[at] < 0)
                    && column.name().matches(Pattern.quote(list) + "\\[\\d+]")) {
                  throw new BadInputException(
                      "%s: %s is needed, but those lists differ in length. Give each row as many values as training had."
                          .formatted(batch.file(), column.quoted()));
                }
              }
            });
    return positions;
  }
}
