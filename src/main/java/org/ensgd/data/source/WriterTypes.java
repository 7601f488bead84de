package org.ensgd.data.source;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.flatbuffers.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The types that Parquet lacks, and that Arrow (for pandas and Polars), Spark and Hugging Face note
 * in a file's metadata. All go by the name of an outermost column.
 *
 * @param localTimes timestamps that have no zone
 * @param classLabels those in which -1 means "no label"
 */
record WriterTypes(
    Map<String, ChronoUnit> durations,
    Map<String, ZoneId> zones,
    Set<String> localTimes,
    Set<String> categories,
    Set<String> classLabels) {
  // The numbers of types and units in Arrow's Schema.fbs.
  private static final int TIMESTAMP = 10;
  private static final int DURATION = 18;
  private static final List<ChronoUnit> UNITS =
      List.of(ChronoUnit.SECONDS, ChronoUnit.MILLIS, ChronoUnit.MICROS, ChronoUnit.NANOS);

  static WriterTypes of(Map<String, String> metadata) throws IOException {
    WriterTypes types =
        new WriterTypes(
            new HashMap<>(), new HashMap<>(), new HashSet<>(), new HashSet<>(), new HashSet<>());
    if (metadata.containsKey("ARROW:schema")) {
      types.addArrows(
          ByteBuffer.wrap(Base64.getDecoder().decode(metadata.get("ARROW:schema")))
              .order(ByteOrder.LITTLE_ENDIAN));
    }
    for (JsonNode field :
        json(metadata, "org.apache.spark.sql.parquet.row.metadata").path("fields")) {
      if (field.path("type").asText().matches("interval (day|hour|minute|second).*")) {
        types.durations.put(field.path("name").asText(), ChronoUnit.MICROS);
      }
    }
    JsonNode features = json(metadata, "huggingface").path("info").path("features");
    features
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (features.path(name).path("_type").asText().equals("ClassLabel")) {
                types.classLabels.add(name);
              }
            });
    return types;
  }

  private static JsonNode json(Map<String, String> metadata, String key) throws IOException {
    return metadata.containsKey(key)
        ? new ObjectMapper().readTree(metadata.get(key))
        : MissingNode.getInstance();
  }

  /**
   * Arrow's own classes need another FlatBuffers than ND4J does, so the fields are read by their
   * numbers.
   */
  private void addArrows(ByteBuffer message) {
    // The message follows its length, and in newer files a marker before that.
    int start = message.getInt(0) == -1 ? 8 : 4;
    for (Flat field : new Flat(message, start + message.getInt(start)).table(2).tables(1)) {
      String name = field.text(0);
      if (field.has(4)) {
        categories.add(name);
      } else if (field.small(2, 0) == DURATION) {
        durations.put(name, UNITS.get(field.table(3).small(0, 1)));
      } else if (field.small(2, 0) == TIMESTAMP && field.table(3).text(1).isEmpty()) {
        localTimes.add(name);
      } else if (field.small(2, 0) == TIMESTAMP) {
        zones.put(name, ZoneId.of(field.table(3).text(1)).normalized());
      }
    }
  }

  /** A FlatBuffers table. */
  private static final class Flat extends Table {
    Flat(ByteBuffer bytes, int position) {
      __reset(position, bytes);
    }

    private int offset(int field) {
      return __offset(4 + 2 * field);
    }

    boolean has(int field) {
      return offset(field) != 0;
    }

    int small(int field, int otherwise) {
      return has(field) ? bb.get(bb_pos + offset(field)) : otherwise;
    }

    String text(int field) {
      return has(field) ? __string(bb_pos + offset(field)) : "";
    }

    Flat table(int field) {
      return new Flat(bb, __indirect(bb_pos + offset(field)));
    }

    List<Flat> tables(int field) {
      return IntStream.range(0, has(field) ? __vector_len(offset(field)) : 0)
          .mapToObj(at -> new Flat(bb, __indirect(__vector(offset(field)) + 4 * at)))
          .toList();
    }
  }
}
