package org.ensgd.objective.own;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import org.apache.commons.io.function.Uncheck;

/** A parameter's value that is null, a list or a map, as its JSON. */
record Literal(String json) {
  JsonNode tree() {
    return Uncheck.get(() -> OwnObjective.MAPPER.readTree(json));
  }

  Object plain() {
    return Uncheck.get(
        () ->
            OwnObjective.MAPPER
                .readerFor(Object.class)
                .with(DeserializationFeature.USE_LONG_FOR_INTS)
                .readValue(json));
  }

  @Override
  public String toString() {
    return json;
  }
}
