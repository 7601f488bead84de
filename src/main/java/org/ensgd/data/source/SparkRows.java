package org.ensgd.data.source;

import java.io.Serializable;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.python.PythonException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.UserDefinedType;
import org.ensgd.common.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Spark's rows as batches.
 *
 * @param zone the session's, in which Spark shows a timestamp
 */
public record SparkRows(StructType schema, ZoneId zone) implements Serializable {
  private static final String FILE = "ensgd_file";
  private static final String START = "ensgd_start";
  private static final String ROW = "ensgd_row";

  public static SparkRows of(Dataset<Row> frame) {
    String zone = frame.sparkSession().conf().get("spark.sql.session.timeZone");
    return new SparkRows(frame.schema(), ZoneId.of(zone, ZoneId.SHORT_IDS));
  }

  /**
   * One of Spark's sources, or its catalog.
   *
   * @param format such as {@code orc}; empty for the catalog
   */
  public record Source(Supplier<SparkSession> spark, String format, Map<String, String> options) {
    /** Reads a table by its name, a path, or what the options alone describe if that is empty. */
    public void read(String location, ReadOptions reading, Consumer<CellBatch> receiver) {
      SparkSession session = spark.get();
      read(
          () -> inFileOrder(load(session, location)),
          location.isEmpty() ? format : location,
          reading,
          receiver);
    }

    /** Streams a frame to the driver, one partition at a time. */
    public void read(
        Supplier<Dataset<Row>> frame,
        String shown,
        ReadOptions reading,
        Consumer<CellBatch> receiver) {
      Dataset<Row> rows = explained(shown, frame);
      SparkRows decoder = of(rows);
      boolean[] wanted = decoder.wanted(reading.wanted(), reading.wantedIfFlat());
      Iterator<Row> each = explained(shown, rows::toLocalIterator);
      BatchBuilder batch = new BatchBuilder(shown, "row");
      Arrays.stream(rows.columns()).forEach(batch::column);
      for (long position = 1; explained(shown, each::hasNext); position++) {
        if (batch.isFull(reading.cells())) {
          receiver.accept(batch.take());
        }
        decoder.add(each.next(), wanted, batch, position);
      }
      receiver.accept(batch.take());
    }

    private <T> T explained(String shown, Supplier<T> reading) {
      try {
        return reading.get();
      } catch (Exception | LinkageError e) {
        // Spark throws checked exceptions without declaring them.
        String message = String.valueOf(e.getMessage());
        throw new BadInputException(
            e instanceof LinkageError
                    || message.matches("(?is).*failed to find (the )?data source.*")
                ? "%s: Spark has no working connector for '%s'. Add the one for your Spark version with spark-submit --packages, or its jars to ENSGD_CLASSPATH."
                    .formatted(shown, format)
                : "%s: Spark cannot read it (%s). Check the dataset's %s and 'options'."
                    .formatted(
                        shown,
                        CellText.excerpt(Secrets.masked(cause(e), options), 300),
                        format.isEmpty() ? "'table'" : "'source', 'train'"),
            e);
      }
    }

    /** A Python traceback has its cause at the end, and any other message at the start. */
    private static String cause(Throwable failure) {
      for (Throwable link : ExceptionUtils.getThrowableList(failure)) {
        if (link instanceof PythonException) {
          return String.valueOf(link.getMessage())
              .strip()
              .lines()
              .reduce((earlier, later) -> later)
              .orElse("");
        }
      }
      return String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    }

    private Dataset<Row> load(SparkSession session, String location) {
      DataFrameReader reader = session.read().options(options);
      if (format.isEmpty()) {
        return reader.table(location);
      } else if (location.isEmpty()) {
        return reader.format(format).load();
      }
      // As everywhere, a bare path is local, and glob characters are part of the name.
      return reader
          .format(format)
          .option("__globPaths__", "false")
          .load(location.startsWith("/") ? "file:" + location : location);
    }
  }

  /** Spark orders the stretches of files by their size and the number of cores. */
  private static Dataset<Row> inFileOrder(Dataset<Row> rows) {
    try {
      return rows.withColumn(FILE, functions.input_file_name())
          .withColumn(START, functions.expr("input_file_block_start()"))
          .withColumn(ROW, functions.monotonically_increasing_id())
          .orderBy(FILE, START, ROW)
          .drop(FILE, START, ROW);
    } catch (Exception joinsSeveralSources) {
      return rows;
    }
  }

  /** Chooses the columns that {@link #add} takes. */
  public boolean[] wanted(Predicate<String> always, Predicate<String> ifFlat) {
    boolean[] wanted = new boolean[schema.size()];
    for (int at = 0; at < wanted.length; at++) {
      StructField field = schema.fields()[at];
      wanted[at] =
          always.test(field.name())
              || (!field.dataType().typeName().matches("array|map|struct|vector")
                  && ifFlat.test(field.name()));
    }
    return wanted;
  }

  public void add(Row row, boolean[] wanted, BatchBuilder batch, long position) {
    for (int at = 0; at < wanted.length; at++) {
      StructField field = schema.fields()[at];
      batch.put(field.name(), wanted[at] ? plain(row.get(at), field.dataType()) : null);
    }
    batch.endRow(position);
  }

  /** Scala's collections differ between its versions, so a row is asked to convert them. */
  private @Nullable Object plain(@Nullable Object value, DataType type) {
    if (value == null) {
      return null;
    } else if (type instanceof StructType struct) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      for (StructField field : struct.fields()) {
        fields.put(field.name(), plain(((Row) value).get(fields.size()), field.dataType()));
      }
      return fields;
    } else if (type instanceof ArrayType array) {
      return RowFactory.create(value).getList(0).stream()
          .map(item -> plain(item, array.elementType()))
          .toList();
    } else if (type instanceof MapType map) {
      Map<String, @Nullable Object> entries = new TreeMap<>();
      RowFactory.create(value)
          .getJavaMap(0)
          .forEach((key, item) -> entries.put(String.valueOf(key), plain(item, map.valueType())));
      return entries;
    } else if (type instanceof UserDefinedType && type.typeName().equals("vector")) {
      try {
        // Spark ML is not among our libraries.
        return value.getClass().getMethod("toArray").invoke(value);
      } catch (ReflectiveOperationException anotherVector) {
        return value;
      }
    } else if (value instanceof Timestamp time) {
      return time.toInstant().atZone(zone);
    }
    return value instanceof Instant instant ? instant.atZone(zone) : value;
  }
}
