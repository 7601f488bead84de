package org.ensgd.store;

import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.store.ParquetWriterBuilder.Cell;
import org.ensgd.store.ParquetWriterBuilder.Column;

/**
 * The columns of a Parquet table, each a function of the row. Every column may hold nulls.
 *
 * @param <R> what one row is made from
 */
public final class ParquetTable<R> {
  /** The Parquet type of a column. */
  public enum Type {
    TEXT,
    INT,
    LONG,
    DOUBLE,
    BOOLEAN,
    /** Made from a {@link java.time.Instant}. */
    TIMESTAMP
  }

  private final Iterable<R> rows;
  private final Map<String, Column<R>> columns = new LinkedHashMap<>();

  /** Starts a table with no columns. The rows are visited only while it is written. */
  public ParquetTable(Iterable<R> rows) {
    this.rows = rows;
  }

  public ParquetTable<R> column(String name, Type type, Cell<R> cell) {
    Column<R> column =
        new Column<>(field(type).named(name), cell, (row, value) -> add(row, type, value));
    if (columns.putIfAbsent(name, column) != null) {
      throw new IllegalArgumentException("the table already has a column named " + name);
    }
    return this;
  }

  /** Returns the name of a user's parameter or metric, prefixed while a column has it. */
  String free(String prefix, String name, String suffix) {
    return columns.keySet().stream().anyMatch((name + suffix)::equalsIgnoreCase)
        ? free(prefix, prefix + name, suffix)
        : name;
  }

  /** Adds {@code NAME_mean}, {@code NAME_sd} and {@code NAME_ci95}. */
  public ParquetTable<R> statistics(String name, Function<R, SeedStatistics> statistics) {
    return column(name + "_mean", Type.DOUBLE, row -> statistics.apply(row).mean())
        .column(name + "_sd", Type.DOUBLE, row -> statistics.apply(row).sd())
        .column(name + "_ci95", Type.DOUBLE, row -> statistics.apply(row).ci95());
  }

  /** Writes one file, and leaves the stream open. */
  void writeTo(OutputStream out) throws IOException {
    Map<String, String> metadata = Map.of("ensgd.format", Integer.toString(FolderFormat.VERSION));
    try (ParquetWriter<R> writer =
        new ParquetWriterBuilder<>(out, List.copyOf(columns.values()), metadata)
            // The one codec that needs no native library.
            .withCompressionCodec(CompressionCodecName.GZIP)
            .build()) {
      for (R row : rows) {
        writer.write(row);
      }
    }
  }

  private static Types.PrimitiveBuilder<PrimitiveType> field(Type type) {
    return switch (type) {
      case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(stringType());
      case INT -> Types.optional(PrimitiveTypeName.INT32);
      case LONG -> Types.optional(PrimitiveTypeName.INT64);
      case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
      case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
      case TIMESTAMP ->
          Types.optional(PrimitiveTypeName.INT64).as(timestampType(true, TimeUnit.MILLIS));
    };
  }

  private static void add(RecordConsumer row, Type type, Object value) {
    switch (type) {
      case TEXT -> row.addBinary(Binary.fromString(value.toString()));
      case INT -> row.addInteger(Math.toIntExact(((Number) value).longValue()));
      case LONG -> row.addLong(((Number) value).longValue());
      case DOUBLE -> row.addDouble(((Number) value).doubleValue());
      case BOOLEAN -> row.addBoolean((boolean) value);
      case TIMESTAMP -> row.addLong(((Instant) value).toEpochMilli());
    }
  }
}
