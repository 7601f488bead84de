package org.ensgd.data.source;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Makes cells of Parquet's values, and maps and lists of its groups. */
record ParquetValues(WriterTypes declared, boolean mapsAreLists) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  static GroupConverter group(List<Converter> members, Runnable start, Runnable end) {
    return new GroupConverter() {
      @Override
      public Converter getConverter(int field) {
        return members.get(field);
      }

      @Override
      public void start() {
        start.run();
      }

      @Override
      public void end() {
        end.run();
      }
    };
  }

  /** Gives each record of a group as its fields by name; a repeated field is a list. */
  GroupConverter fields(GroupType type, Consumer<Map<String, @Nullable Object>> receiver) {
    List<List<@Nullable Object>> found = new ArrayList<>();
    List<Converter> members = new ArrayList<>();
    for (Type field : type.getFields()) {
      List<@Nullable Object> items = new ArrayList<>();
      found.add(items);
      members.add(
          field.isPrimitive()
              ? leaf(field.asPrimitiveType(), false, items::add)
              : fields(
                  field.asGroupType(), inner -> items.add(unwrapped(field.asGroupType(), inner))));
    }
    return group(
        members,
        () -> found.forEach(List::clear),
        () -> {
          Map<String, @Nullable Object> record = new LinkedHashMap<>();
          for (int at = 0; at < found.size(); at++) {
            List<@Nullable Object> items = found.get(at);
            record.put(
                type.getFieldName(at),
                type.getType(at).isRepetition(Type.Repetition.REPEATED)
                    ? new ArrayList<>(items)
                    : items.isEmpty() ? null : items.get(0));
          }
          receiver.accept(record);
        });
  }

  /** Takes off the groups in which Parquet wraps a list, its items and a map. */
  private @Nullable Object unwrapped(GroupType type, Map<String, @Nullable Object> fields) {
    Object only = fields.get(type.getFieldName(0));
    if (type.getLogicalTypeAnnotation() instanceof MapLogicalTypeAnnotation
        && !mapsAreLists
        && only instanceof List<?> entries) {
      Map<String, @Nullable Object> map = new TreeMap<>();
      for (Object entry : entries) {
        List<?> pair = new ArrayList<>(((Map<?, ?>) entry).values());
        map.put(String.valueOf(pair.get(0)), pair.get(1));
      }
      return map;
    }
    boolean isItem = type.isRepetition(Type.Repetition.REPEATED) && type.getFieldCount() == 1;
    return isItem || type.getLogicalTypeAnnotation() instanceof ListLogicalTypeAnnotation
        ? only
        : fields;
  }

  /** Only for an outermost column do writers' own types count. */
  PrimitiveConverter leaf(PrimitiveType type, boolean isOutermost, Consumer<Object> receiver) {
    LongFunction<Object> wholes = wholes(type, isOutermost ? type.getName() : "");
    boolean isPlain =
        type.getLogicalTypeAnnotation() == null
            && !declared.durations().containsKey(type.getName());
    return new PrimitiveConverter() {
      private Object[] dictionary = {};

      @Override
      public boolean hasDictionarySupport() {
        return type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY;
      }

      @Override
      public void setDictionary(Dictionary stored) {
        dictionary =
            IntStream.rangeClosed(0, stored.getMaxId())
                .mapToObj(id -> ofBytes(type, stored.decodeToBinary(id)))
                .toArray();
      }

      @Override
      public void addValueFromDictionary(int id) {
        receiver.accept(dictionary[id]);
      }

      @Override
      public void addBinary(Binary value) {
        receiver.accept(ofBytes(type, value));
      }

      @Override
      public void addBoolean(boolean value) {
        receiver.accept(value);
      }

      @Override
      public void addDouble(double value) {
        receiver.accept(value);
      }

      @Override
      public void addFloat(float value) {
        receiver.accept(value);
      }

      @Override
      public void addInt(int value) {
        receiver.accept(isPlain ? (Object) value : wholes.apply(value));
      }

      @Override
      public void addLong(long value) {
        receiver.accept(isPlain ? (Object) value : wholes.apply(value));
      }
    };
  }

  /** Returns a cell of the type that an outermost column has. */
  Object example(PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> false;
      case DOUBLE -> 0.0;
      case FLOAT -> 0f;
      case INT32, INT64 -> wholes(type, type.getName()).apply(0);
      default ->
          ofBytes(
              type,
              Binary.fromConstantByteArray(
                  type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY
                      ? new byte[] {'0'}
                      : new byte[12]));
    };
  }

  private LongFunction<Object> wholes(PrimitiveType type, String column) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    boolean isLong = type.getPrimitiveTypeName() == PrimitiveTypeName.INT64;
    ChronoUnit duration = declared.durations().get(column);
    if (duration != null) {
      return value -> new Cells.Span((double) value, duration);
    } else if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return value -> BigDecimal.valueOf(value, decimal.getScale());
    } else if (meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned()) {
      return value ->
          !isLong
              ? (Object) Integer.toUnsignedLong((int) value)
              : value >= 0 ? (Object) value : new BigInteger(Long.toUnsignedString(value));
    } else if (meaning instanceof DateLogicalTypeAnnotation) {
      return LocalDate::ofEpochDay;
    } else if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      ChronoUnit unit = ChronoUnit.valueOf(time.getUnit().name());
      return value -> time(Instant.EPOCH.plus(value, unit), column, time.isAdjustedToUTC());
    } else if (meaning instanceof TimeLogicalTypeAnnotation time) {
      ChronoUnit unit = ChronoUnit.valueOf(time.getUnit().name());
      return value -> LocalTime.MIDNIGHT.plus(value, unit);
    }
    return value -> isLong ? (Object) value : (Object) (int) value;
  }

  private Object time(Instant instant, String column, boolean isZoned) {
    return isZoned
        ? instant.atZone(declared.zones().getOrDefault(column, ZoneOffset.UTC))
        : LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
  }

  private Object ofBytes(PrimitiveType type, Binary value) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return new BigDecimal(new BigInteger(value.getBytes()), decimal.getScale());
    } else if (type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY) {
      return meaning == null ? CellText.textOrBytes(value.getBytes()) : value.toStringUsingUTF8();
    }
    ByteBuffer parts = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
      Instant instant =
          Instant.EPOCH
              .plusNanos(parts.getLong())
              .plus(parts.getInt() - JULIAN_DAY_OF_1970, ChronoUnit.DAYS);
      return time(instant, type.getName(), !declared.localTimes().contains(type.getName()));
    }
    // By its name, because Spark 3.5's Parquet lacks the class.
    return String.valueOf(meaning).equals("FLOAT16")
        ? (Object) half(parts.getShort())
        : "bytes " + HexFormat.of().formatHex(value.getBytes());
  }

  private static float half(short bits) {
    int exponent = (bits >> 10) & 0x1F;
    int fraction = bits & 0x3FF;
    float size =
        exponent == 0x1F
            ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
            : Math.scalb(
                (float) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }
}
