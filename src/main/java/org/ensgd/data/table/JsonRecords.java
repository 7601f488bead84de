package org.ensgd.data.table;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.ensgd.common.BadInputException;
import org.ensgd.common.TextFiles;

/** JSON Lines, or one JSON array of objects. */
public final class JsonRecords implements RecordTable.Records {
  private static final String WAY_OUT =
      "Write one object per row, as pandas does with to_json(orient='records', lines=True).";

  /** Python writes a gap as NaN. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build();

  private final byte[] bytes;
  private final String file;

  private final long linesBefore;
  private final boolean mayBeWholeTable;

  JsonRecords(byte[] bytes, String file, long linesBefore, boolean mayBeWholeTable) {
    this.linesBefore = linesBefore;
    this.mayBeWholeTable = mayBeWholeTable;
    this.bytes = bytes;
    this.file = file;
  }

  /** {@code unit} is what messages call a line. */
  public static Table table(byte[] bytes, String file, String unit) {
    return new RecordTable(new JsonRecords(bytes, file, 0, true), file, unit);
  }

  @Override
  public boolean areAlike() {
    return false;
  }

  @Override
  public boolean omitGaps() {
    return true;
  }

  @Override
  public void read(long most, ObjLongConsumer<FlatRecord> receiver) {
    long line = 0;
    try (JsonParser parser = JSON.createParser(TextFiles.reader(bytes, file))) {
      JsonToken token = parser.nextToken();
      boolean isArray = token == JsonToken.START_ARRAY;
      token = isArray ? parser.nextToken() : token;
      for (long done = 0; token != null && done < most; token = parser.nextToken()) {
        if (isArray && token == JsonToken.END_ARRAY) {
          continue;
        }
        line = linesBefore + parser.currentTokenLocation().getLineNr();
        JsonNode object = JSON.readTree(parser);
        if (!object.isObject()
            || (done == 0 && mayBeWholeTable && !isArray && isWholeTable(object))) {
          throw new BadInputException(
              "%s, line %s: this JSON value is not one row. %s".formatted(file, line, WAY_OUT));
        }
        FlatRecord record = new FlatRecord();
        addFields(record, "", object, line);
        receiver.accept(record, line);
        done++;
        line = 0;
      }
    } catch (JsonProcessingException e) {
      JsonLocation where = e.getLocation();
      throw new BadInputException(
          "%s, line %s: this is not valid JSON (%s). The file may be truncated. Correct or remove the line."
              .formatted(
                  file,
                  line > 0 || where == null ? line : linesBefore + where.getLineNr(),
                  Cells.excerpt(e.getOriginalMessage().replaceFirst("(?s)(:| \\().*", ""), 80)),
          e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Recognises what pandas writes by default, and rows wrapped in an object. */
  private static boolean isWholeTable(JsonNode object) {
    boolean allNested = !object.isEmpty();
    for (JsonNode value : object) {
      allNested &= value.isObject() ? value.has("0") : value.isArray() && value.size() > 1;
    }
    return allNested || (object.has("schema") && object.path("data").path(0).isObject());
  }

  private void addFields(FlatRecord record, String prefix, JsonNode object, long line) {
    object
        .fieldNames()
        .forEachRemaining(name -> add(record, prefix + Cells.trim(name), object.path(name), line));
  }

  private void add(FlatRecord record, String name, JsonNode value, long line) {
    if (value.isArray()) {
      record.startList(name, value.size());
      for (int item = 0; item < value.size(); item++) {
        add(record, name + "[" + item + "]", value.path(item), line);
      }
    } else if (isVector(value)) {
      addVector(record, name, value, line);
    } else if (value.isObject()) {
      addFields(record, name + ".", value, line);
    } else {
      record.add(name, value.isNull() ? "" : value.asText());
    }
  }

  private static boolean isVector(JsonNode value) {
    return value.path("type").isInt()
        && value.path("values").isArray()
        && FlatRecord.SPARK_VECTOR.stream().filter(value::has).count() == value.size();
  }

  private void addVector(FlatRecord record, String name, JsonNode vector, long line) {
    List<String> values = texts(vector.path("values"));
    if (vector.path("type").intValue() != 0) {
      record.addDenseVector(name, values);
      return;
    }
    try {
      record.addSparseVector(
          name,
          Math.max(0, vector.path("size").intValue()),
          texts(vector.path("indices")),
          values,
          file);
    } catch (IndexOutOfBoundsException | NumberFormatException e) {
      throw new BadInputException(
          "%s, line %s: the indices of the vector %s do not fit its size and values. Correct them."
              .formatted(file, line, Cells.quote(name)),
          e);
    }
  }

  private static List<String> texts(JsonNode array) {
    List<String> texts = new ArrayList<>();
    array.forEach(item -> texts.add(item.asText()));
    return texts;
  }
}
