package org.ensgd.export;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.ensgd.common.BadInputException;
import org.ensgd.data.NewRows;
import org.ensgd.data.schema.Spelling;
import org.ensgd.data.source.CellText;
import org.jspecify.annotations.Nullable;

/**
 * How a column that is carried along is written to Parquet: in the type that its file declares, or
 * that its first cells share.
 */
record KeptColumn(Type field, BiConsumer<RecordConsumer, Object> writer) {
  private static final int DECIMAL_DIGITS = 38;

  static KeptColumn of(NewRows.Kept column, int rows) {
    Object example =
        Objects.requireNonNullElseGet(
            column.cells().declared(),
            () ->
                IntStream.range(0, rows)
                    .mapToObj(column.cells()::get)
                    .filter(Objects::nonNull)
                    .reduce(KeptColumn::common)
                    .orElse(""));
    String name = column.name();
    if (example instanceof Boolean) {
      return of(
          name, PrimitiveTypeName.BOOLEAN, null, (row, cell) -> row.addBoolean((Boolean) cell));
    } else if (example instanceof Integer) {
      return of(
          name,
          PrimitiveTypeName.INT32,
          null,
          (row, cell) -> row.addInteger(new BigDecimal(cell.toString()).intValueExact()));
    } else if (example instanceof Long) {
      return of(
          name,
          PrimitiveTypeName.INT64,
          null,
          (row, cell) ->
              row.addLong(
                  cell instanceof Long whole
                      ? whole
                      : new BigDecimal(cell.toString()).longValueExact()));
    } else if (example instanceof Float) {
      return of(name, PrimitiveTypeName.FLOAT, null, (row, cell) -> row.addFloat((Float) cell));
    } else if (example instanceof Double) {
      return of(
          name,
          PrimitiveTypeName.DOUBLE,
          null,
          (row, cell) -> row.addDouble(((Number) cell).doubleValue()));
    } else if (example instanceof BigDecimal decimal) {
      return of(
          name,
          PrimitiveTypeName.BINARY,
          LogicalTypeAnnotation.decimalType(
              decimal.scale(), Math.max(DECIMAL_DIGITS, decimal.scale())),
          (row, cell) ->
              row.addBinary(
                  Binary.fromConstantByteArray(
                      ((BigDecimal) cell)
                          .setScale(decimal.scale())
                          .unscaledValue()
                          .toByteArray())));
    } else if (example instanceof LocalDate) {
      return of(
          name,
          PrimitiveTypeName.INT32,
          LogicalTypeAnnotation.dateType(),
          (row, cell) -> row.addInteger(Math.toIntExact(((LocalDate) cell).toEpochDay())));
    } else if (example instanceof LocalTime) {
      return of(
          name,
          PrimitiveTypeName.INT64,
          LogicalTypeAnnotation.timeType(false, LogicalTypeAnnotation.TimeUnit.MICROS),
          (row, cell) -> row.addLong(((LocalTime) cell).toNanoOfDay() / 1000));
    } else if (example instanceof LocalDateTime || example instanceof ZonedDateTime) {
      return of(
          name,
          PrimitiveTypeName.INT64,
          LogicalTypeAnnotation.timestampType(
              example instanceof ZonedDateTime, LogicalTypeAnnotation.TimeUnit.MICROS),
          (row, cell) -> row.addLong(micros(cell)));
    }
    return of(
        name,
        PrimitiveTypeName.BINARY,
        LogicalTypeAnnotation.stringType(),
        (row, cell) -> row.addBinary(Binary.fromString(text(name, cell))));
  }

  private static KeptColumn of(
      String name,
      PrimitiveTypeName type,
      @Nullable LogicalTypeAnnotation meaning,
      BiConsumer<RecordConsumer, Object> writer) {
    return new KeptColumn(Types.optional(type).as(meaning).named(name), writer);
  }

  /** JSON and workbooks give each cell the narrowest type that holds it. */
  private static Object common(Object one, Object other) {
    if (one instanceof Number
        && other instanceof Number
        && !(one instanceof BigInteger || other instanceof BigInteger)) {
      return one instanceof Double || other instanceof Double
          ? (Object) 0.0
          : one instanceof Integer || other instanceof Integer ? (Object) 0L : one;
    }
    return one.getClass() == other.getClass()
        ? one
        : Stream.of(one, other)
                .allMatch(cell -> cell instanceof LocalDate || cell instanceof LocalDateTime)
            ? LocalDateTime.MIN
            : "";
  }

  private static long micros(Object cell) {
    Instant time =
        cell instanceof ZonedDateTime zoned
            ? zoned.toInstant()
            : (cell instanceof LocalDate day ? day.atStartOfDay() : (LocalDateTime) cell)
                .toInstant(ZoneOffset.UTC);
    return Math.multiplyExact(time.getEpochSecond(), 1_000_000) + time.getNano() / 1000;
  }

  /** Spells a cell, for CSV too. */
  static String text(String column, @Nullable Object cell) {
    if (cell instanceof byte[]) {
      throw new BadInputException(
          "the column %s holds bytes, which --keep cannot carry. Keep another."
              .formatted(CellText.quote(column)));
    }
    return cell instanceof ZonedDateTime time
        ? time.toOffsetDateTime().toString()
        : cell instanceof LocalDateTime || cell instanceof LocalTime
            ? Spelling.KEPT.of(cell)
            : Objects.toString(cell, "");
  }

  void write(RecordConsumer row, Object cell) {
    try {
      writer.accept(row, cell);
    } catch (ClassCastException | ArithmeticException | NumberFormatException e) {
      throw new BadInputException(
          "the kept column %s holds %s, which is not of the type of its first rows; write CSV instead"
              .formatted(CellText.quote(field.getName()), CellText.quote(cell.toString())),
          e);
    }
  }
}
