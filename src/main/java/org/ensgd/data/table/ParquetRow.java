package org.ensgd.data.table;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet record's values into a flat one. */
record ParquetRow(FlatRecord flat, String file) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  static FlatRecord flatten(Group record, String file) {
    ParquetRow row = new ParquetRow(new FlatRecord(), file);
    row.addFields("", record);
    return row.flat;
  }

  private void addFields(String prefix, Group group) {
    for (int field = 0; field < group.getType().getFieldCount(); field++) {
      Type type = group.getType().getType(field);
      if (type.isRepetition(Type.Repetition.REPEATED)) {
        addItems(prefix + type.getName(), group, field);
      } else {
        addValue(prefix + type.getName(), group, field, 0);
      }
    }
  }

  private void addItems(String name, Group list, int field) {
    Type type = list.getType().getType(field);
    boolean wrapped = !type.isPrimitive() && type.asGroupType().getFieldCount() == 1;
    flat.startList(name, list.getFieldRepetitionCount(field));
    for (int item = 0; item < list.getFieldRepetitionCount(field); item++) {
      if (wrapped) {
        addValue(name + "[" + item + "]", list.getGroup(field, item), 0, 0);
      } else {
        addValue(name + "[" + item + "]", list, field, item);
      }
    }
  }

  private void addValue(String name, Group group, int field, int index) {
    Type type = group.getType().getType(field);
    if (index >= group.getFieldRepetitionCount(field)) {
      flat.add(name, "");
    } else if (type.isPrimitive()) {
      PrimitiveType primitive = type.asPrimitiveType();
      if (primitive.getPrimitiveTypeName() == PrimitiveTypeName.BINARY
          && type.getLogicalTypeAnnotation() == null) {
        flat.addBytes(name, group.getBinary(field, index).getBytes());
      } else {
        flat.add(name, text(primitive, group, field, index));
      }
    } else if (type.getLogicalTypeAnnotation() instanceof ListLogicalTypeAnnotation) {
      addItems(name, group.getGroup(field, index), 0);
    } else if (type.asGroupType().getFields().stream()
        .map(Type::getName)
        .toList()
        .equals(FlatRecord.SPARK_VECTOR)) {
      addVector(name, group.getGroup(field, index));
    } else {
      addFields(name + ".", group.getGroup(field, index));
    }
  }

  private void addVector(String name, Group vector) {
    if (vector.getInteger("type", 0) == 0) {
      flat.addSparseVector(
          name,
          vector.getInteger("size", 0),
          items(vector, "indices"),
          items(vector, "values"),
          file);
    } else {
      flat.addDenseVector(name, items(vector, "values"));
    }
  }

  private List<String> items(Group vector, String field) {
    ParquetRow list = new ParquetRow(new FlatRecord(), file);
    list.addItems(field, vector.getGroup(field, 0), 0);
    return list.flat.listLengths().containsValue(0) ? List.of() : list.flat.cells();
  }

  /** A double's text may differ between JDKs, but always reads back to the same bits. */
  private static String text(PrimitiveType type, Group group, int field, int index) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> Boolean.toString(group.getBoolean(field, index));
      case FLOAT -> Double.toString(group.getFloat(field, index));
      case DOUBLE -> Double.toString(group.getDouble(field, index));
      case INT32 -> integer(group.getInteger(field, index), Integer.SIZE, meaning);
      case INT64 -> integer(group.getLong(field, index), Long.SIZE, meaning);
      case INT96 -> legacyTimestamp(group.getInt96(field, index).getBytes());
      case BINARY ->
          meaning instanceof DecimalLogicalTypeAnnotation
              ? fixed(group.getBinary(field, index).getBytes(), meaning)
              : group.getBinary(field, index).toStringUsingUTF8();
      case FIXED_LEN_BYTE_ARRAY -> fixed(group.getBinary(field, index).getBytes(), meaning);
    };
  }

  private static String fixed(byte[] bytes, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(bytes), decimal.getScale()).toString();
    }
    // By its name, because Spark 3.5's Parquet lacks the class.
    return String.valueOf(meaning).equals("FLOAT16")
        ? Double.toString(half(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getShort()))
        : "bytes " + HexFormat.of().formatHex(bytes);
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    double size;
    if (exponent == 0x1F) {
      size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    } else {
      size =
          Math.scalb(
              (double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    }
    return bits < 0 ? -size : size;
  }

  private static String legacyTimestamp(byte[] bytes) {
    ByteBuffer parts = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return Instant.EPOCH
        .plusNanos(parts.getLong())
        .plus(parts.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS)
        .toString();
  }

  static String integer(long value, int bits, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return BigDecimal.valueOf(value, decimal.getScale()).toString();
    } else if (meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned()) {
      return Long.toUnsignedString(bits == Long.SIZE ? value : Integer.toUnsignedLong((int) value));
    } else if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value).toString();
    } else if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      return Instant.EPOCH.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return LocalTime.MIDNIGHT.plus(value, ChronoUnit.valueOf(time.getUnit().name())).toString();
    }
    return Long.toString(value);
  }
}
