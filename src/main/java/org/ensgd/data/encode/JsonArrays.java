package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** The arrays of a preprocessing file. A wrong one throws {@link IllegalArgumentException}. */
final class JsonArrays {
  private static final MathContext EVERY_BIT = new MathContext(17);

  private JsonArrays() {}

  static void put(ObjectNode json, String field, double[] values) {
    ArrayNode array = json.putArray(field);
    for (double value : values) {
      array.addRawValue(exact(value));
    }
  }

  static void put(ObjectNode json, String field, double value) {
    json.putRawValue(field, exact(value));
  }

  /** Avoids {@code Double.toString}, whose digits differ between JDKs. */
  private static RawValue exact(double value) {
    return new RawValue(new BigDecimal(value).round(EVERY_BIT).toString());
  }

  static double number(JsonNode json, String field) {
    if (!json.path(field).isNumber() || !Double.isFinite(json.path(field).doubleValue())) {
      throw new IllegalArgumentException("'" + field + "' is not a number");
    }
    return json.path(field).doubleValue();
  }

  static List<String> strings(JsonNode json, String field) {
    List<String> strings = new ArrayList<>();
    for (JsonNode item : json.path(field)) {
      require(item.isTextual(), field, "names");
      strings.add(item.textValue());
    }
    require(!strings.isEmpty() && json.path(field).isArray(), field, "names");
    return List.copyOf(strings);
  }

  static double[] numbers(JsonNode json, String field, int count) {
    JsonNode array = json.path(field);
    require(array.isArray() && array.size() == count, field, count + " numbers");
    double[] numbers = new double[count];
    for (int at = 0; at < count; at++) {
      numbers[at] = array.path(at).doubleValue();
      require(array.path(at).isNumber() && Double.isFinite(numbers[at]), field, "numbers");
    }
    return numbers;
  }

  private static void require(boolean condition, String field, String content) {
    if (!condition) {
      throw new IllegalArgumentException("'" + field + "' is not a list of " + content);
    }
  }
}
