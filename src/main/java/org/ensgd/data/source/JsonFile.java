package org.ensgd.data.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.ensgd.common.BadInputException;

/** Streams JSON Lines, or one JSON array of objects. */
final class JsonFile {
  private static final CellBatch.Traits TRAITS =
      new CellBatch.Traits('.', true, Set.of(), Set.of());

  /** Python writes a gap as NaN. */
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(BatchBuilder.DEEPEST).build())
              .build());

  private JsonFile() {}

  static void read(Reader text, String file, ReadOptions options, Consumer<CellBatch> receiver)
      throws IOException {
    BatchBuilder rows = new BatchBuilder(file, "line", TRAITS);
    // A model that takes lists must be able to take one row of nothing else.
    boolean mayBeWholeTable =
        options.naming().required().stream()
            .flatMap(List::stream)
            .noneMatch(name -> name.matches("(?s).*[\\[.].*"));
    long line = 0;
    try (JsonParser parser = JSON.createParser(text)) {
      boolean isArray = parser.nextToken() == JsonToken.START_ARRAY;
      mayBeWholeTable &= !isArray;
      for (JsonToken token = isArray ? parser.nextToken() : parser.currentToken();
          token != null;
          token = parser.nextToken()) {
        if (isArray && token == JsonToken.END_ARRAY) {
          continue;
        }
        line = parser.currentTokenLocation().getLineNr();
        if (!(JSON.readValue(parser, Object.class) instanceof Map<?, ?> record)
            || (mayBeWholeTable && isWholeTable(record))) {
          throw new BadInputException(
              "%s, line %s: this JSON value is not one row. Write one object per row, as pandas does with to_json(orient='records', lines=True)."
                  .formatted(file, line));
        }
        mayBeWholeTable = false;
        if (rows.isFull(options.cells())) {
          receiver.accept(rows.take());
        }
        record.forEach(
            (key, value) -> {
              String name = CellText.trim((String) key);
              boolean isNested = value instanceof Map || value instanceof List;
              rows.put(name, !isNested || options.wanted().test(name) ? value : null);
            });
        rows.endRow(line);
        line = 0;
      }
    } catch (JsonProcessingException e) {
      JsonLocation where = e.getLocation();
      String place =
          CellBatch.place(file, "line", line > 0 || where == null ? line : where.getLineNr());
      if (e instanceof StreamConstraintsException
          && String.valueOf(e.getMessage()).contains("nesting")) {
        throw BatchBuilder.tooDeep(place);
      }
      throw new BadInputException(
          "%s: this is not valid JSON (%s). The file may be truncated. Correct or remove the line."
              .formatted(
                  place,
                  CellText.excerpt(e.getOriginalMessage().replaceFirst("(?s)(:| \\().*", ""), 80)),
          e);
    }
    receiver.accept(rows.take());
  }

  /** Recognises what pandas writes by default, and rows wrapped in an object. */
  private static boolean isWholeTable(Map<?, ?> record) {
    return (record.containsKey("schema") && record.get("data") instanceof List)
        || (!record.isEmpty()
            && record.values().stream()
                .allMatch(
                    value ->
                        value instanceof Map<?, ?> cells
                            ? cells.containsKey("0")
                            : value instanceof List<?> items && items.size() > 1));
  }
}
