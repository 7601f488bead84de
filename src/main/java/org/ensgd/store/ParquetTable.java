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
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.ensgd.analysis.SeedStatistics;
import org.jspecify.annotations.Nullable;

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

  /** Computes one cell. */
  public interface Cell<R> {
    @Nullable Object of(R row);
  }

  private record Column<R>(String name, Type type, Cell<R> cell) {}

  private static final long ROW_GROUP_BYTES = 32L << 20;

  private final Iterable<R> rows;
  private final Map<String, Column<R>> columns = new LinkedHashMap<>();

  /** Starts a table with no columns. The rows are visited only while it is written. */
  public ParquetTable(Iterable<R> rows) {
    this.rows = rows;
  }

  public ParquetTable<R> column(String name, Type type, Cell<R> cell) {
    if (columns.putIfAbsent(name, new Column<>(name, type, cell)) != null) {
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

  /** Writes one file, through the API that Spark 3.5 and 4 share, and leaves the stream open. */
  void writeTo(OutputStream out) throws IOException {
    List<Column<R>> columns = List.copyOf(this.columns.values());
    MessageType schema = new MessageType("row", columns.stream().map(ParquetTable::field).toList());
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new StreamFile(out))
            .withType(schema)
            .withConf(new Configuration(false))
            .withExtraMetaData(Map.of("ensgd.format", Integer.toString(FolderFormat.VERSION)))
            .withRowGroupSize(ROW_GROUP_BYTES)
            // The one codec that needs no native library.
            .withCompressionCodec(CompressionCodecName.GZIP)
            .build()) {
      for (R row : rows) {
        Group group = new SimpleGroup(schema);
        for (int index = 0; index < columns.size(); index++) {
          Object value = columns.get(index).cell().of(row);
          if (value != null) {
            add(group, index, columns.get(index).type(), value);
          }
        }
        writer.write(group);
      }
    }
  }

  private static org.apache.parquet.schema.Type field(Column<?> column) {
    Types.PrimitiveBuilder<PrimitiveType> field =
        switch (column.type()) {
          case TEXT -> Types.optional(PrimitiveTypeName.BINARY).as(stringType());
          case INT -> Types.optional(PrimitiveTypeName.INT32);
          case LONG -> Types.optional(PrimitiveTypeName.INT64);
          case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
          case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
          case TIMESTAMP ->
              Types.optional(PrimitiveTypeName.INT64).as(timestampType(true, TimeUnit.MILLIS));
        };
    return field.named(column.name());
  }

  private static void add(Group group, int index, Type type, Object value) {
    switch (type) {
      case TEXT -> group.add(index, value.toString());
      case INT -> group.add(index, Math.toIntExact(((Number) value).longValue()));
      case LONG -> group.add(index, ((Number) value).longValue());
      case DOUBLE -> group.add(index, ((Number) value).doubleValue());
      case BOOLEAN -> group.add(index, (boolean) value);
      case TIMESTAMP -> group.add(index, ((Instant) value).toEpochMilli());
    }
  }
}
