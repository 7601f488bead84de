package org.ensgd.data.source;

import java.lang.reflect.Array;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.ensgd.common.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Collects nested records as columns: a struct or map gives {@code a.b}, and a list or a Spark ML
 * vector gives {@code a[0]}.
 */
public final class BatchBuilder {
  static final int DEEPEST = 64;

  /** The fields by which Spark ML stores a vector. */
  private static final Set<String> VECTOR = Set.of("type", "size", "indices", "values");

  /** So many bytes of a text or an image fill a batch as much as a further cell does. */
  private static final int BYTES_PER_CELL = 16;

  private final String file;
  private final String unit;
  private final CellBatch.Traits traits;
  private final Map<String, Values> columns = new LinkedHashMap<>();
  private final Map<String, Integer> nested = new HashMap<>();
  private LongStream.Builder positions = LongStream.builder();
  private int rows;
  private long bytes;

  public BatchBuilder(String file, String unit) {
    this(file, unit, CellBatch.Traits.PLAIN);
  }

  BatchBuilder(String file, String unit, CellBatch.Traits traits) {
    this.file = file;
    this.unit = unit;
    this.traits = traits;
  }

  /** Adds a value to the current row. */
  public void put(String name, @Nullable Object value) {
    put(name, value, 0);
  }

  private void put(String name, @Nullable Object value, int depth) {
    if (depth > DEEPEST) {
      throw tooDeep(file);
    } else if (value instanceof Map<?, ?> fields) {
      if (fields.get("type") instanceof Number type
          && fields.get("values") instanceof List<?> values
          && VECTOR.containsAll(fields.keySet())) {
        put(name, type.intValue() == 0 ? dense(name, fields, values) : values, depth);
      } else {
        nested.put(name, CellBatch.KEYED);
        fields.forEach(
            (key, inner) -> put(name + "." + CellText.trim(String.valueOf(key)), inner, depth + 1));
      }
    } else if (value instanceof List<?> items) {
      nested.merge(name, items.size(), (one, other) -> one.equals(other) ? one : CellBatch.RAGGED);
      int at = 0;
      for (Object item : items) {
        put(name + "[" + at++ + "]", item, depth + 1);
      }
    } else if (value != null && value.getClass().isArray() && !(value instanceof byte[])) {
      put(
          name,
          IntStream.range(0, Array.getLength(value)).mapToObj(at -> Array.get(value, at)).toList(),
          depth);
    } else {
      putCell(name, value == null ? null : cell(value));
    }
  }

  /** Adds a value that is of one of the types that {@link Cells} has. */
  public void putCell(String name, @Nullable Object cell) {
    Values column = column(name);
    if (cell != null && column.size() > rows) {
      throw Columns.twice(file, name);
    } else if (cell != null) {
      column.skipTo(rows);
      column.add(cell);
      bytes +=
          cell instanceof byte[] content
              ? content.length
              : cell instanceof String text ? text.length() : 0;
    }
  }

  static BadInputException tooDeep(String place) {
    return new BadInputException(
        "%s: its values are nested more than %s levels deep. Save flatter rows."
            .formatted(place, DEEPEST));
  }

  /** Returns a column, which the next batch has even if it gets no value. */
  Values column(String name) {
    Values column = columns.computeIfAbsent(name, unused -> new Values(0, null));
    Columns.checkCount(columns.size(), file);
    return column;
  }

  private List<Object> dense(String name, Map<?, ?> vector, List<?> values) {
    try {
      int size = ((Number) Objects.requireNonNull(vector.get("size"))).intValue();
      List<?> indices = (List<?>) Objects.requireNonNull(vector.get("indices"));
      Columns.checkCount(size, file);
      List<Object> dense = new ArrayList<>(Collections.nCopies(Math.max(0, size), 0.0));
      for (int entry = 0; entry < indices.size(); entry++) {
        dense.set(((Number) indices.get(entry)).intValue(), values.get(entry));
      }
      return dense;
    } catch (IndexOutOfBoundsException | ClassCastException | NullPointerException e) {
      throw new BadInputException(
          "%s: the indices of the vector %s do not fit its size and values. Correct them."
              .formatted(file, CellText.quote(name)),
          e);
    }
  }

  /** Gives any Java value as one of the types that {@link Cells} has. */
  private static Object cell(Object value) {
    if (value instanceof Number
        || value instanceof Boolean
        || value instanceof LocalDate
        || value instanceof LocalDateTime
        || value instanceof ZonedDateTime
        || value instanceof LocalTime
        || value instanceof Cells.Span) {
      return value;
    } else if (value instanceof byte[] content) {
      return CellText.textOrBytes(content);
    } else if (value instanceof Duration span) {
      return new Cells.Span(
          (double) span.getSeconds() * 1e6 + span.getNano() / 1e3, ChronoUnit.MICROS);
    } else if (value instanceof Timestamp time) {
      return time.toLocalDateTime();
    }
    // Instants, times with an offset and java.sql.Date spell themselves as ISO 8601 does.

    return value.toString();
  }

  public void endRow(long position) {
    positions.add(position);
    rows++;
  }

  public int rows() {
    return rows;
  }

  public boolean isFull(int mostCells) {
    return (long) rows * columns.size() + bytes / BYTES_PER_CELL >= mostCells;
  }

  /** Returns the rows so far, and starts anew. */
  public CellBatch take() {
    // A list or struct that is null is no column of its own.
    columns
        .entrySet()
        .removeIf(column -> nested.containsKey(column.getKey()) && column.getValue().size() == 0);
    CellBatch batch =
        new CellBatch(
            file,
            unit,
            positions.build().toArray(),
            List.copyOf(columns.keySet()),
            List.copyOf(columns.values()),
            Map.copyOf(nested),
            traits);
    columns.clear();
    nested.clear();
    positions = LongStream.builder();
    rows = 0;
    bytes = 0;
    return batch;
  }
}
