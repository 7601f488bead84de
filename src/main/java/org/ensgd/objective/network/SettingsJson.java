package org.ensgd.objective.network;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.Map;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataSource;

/**
 * The stored form of settings: one key for each, null if dropped, and the data's {@code source}.
 */
final class SettingsJson {
  private static final ObjectMapper MAPPER = new ObjectMapper();
  private static final String SOURCE = "source";

  private static final String FIRST_FOLD_HASH = "first_fold_hash";

  private SettingsJson() {}

  static ObjectNode write(DataSource source, TrialSettings settings) {
    ObjectNode json = MAPPER.createObjectNode();
    for (Setting setting : Setting.values()) {
      Object value = settings.get(setting);
      json.set(setting.key(), value == null ? NullNode.instance : node(setting, value));
    }
    json.set(SOURCE, MAPPER.valueToTree(source.toSetting()));
    if (settings.firstFoldHash() != null) {
      json.put(FIRST_FOLD_HASH, settings.firstFoldHash());
    }
    return json;
  }

  private static JsonNode node(Setting setting, Object value) {
    return switch (setting.type()) {
      case STRING -> TextNode.valueOf((String) value);
      case INT -> IntNode.valueOf((Integer) value);
      case LONG -> LongNode.valueOf((Long) value);
      case DOUBLE -> DoubleNode.valueOf((Double) value);
      case BOOLEAN -> BooleanNode.valueOf((Boolean) value);
    };
  }

  static TrialSettings read(JsonNode json) {
    for (Iterator<String> keys = json.fieldNames(); keys.hasNext(); ) {
      String key = keys.next();
      if (!key.equals(SOURCE) && !key.equals(FIRST_FOLD_HASH) && Setting.withKey(key).isEmpty()) {
        throw new BadInputException(
            "the stored setting '" + key + "' is from a newer release; upgrade ensgd");
      }
    }
    Map<Setting, Object> values = new EnumMap<>(Setting.class);
    for (Setting setting : Setting.values()) {
      JsonNode value = json.get(setting.key());
      if (value == null) {
        values.put(setting, olderBehaviour(setting));
      } else if (!value.isNull()) {
        Object read = typed(setting, value);
        // A hundred thousand results need not each have a copy of the defaults.
        values.put(setting, read.equals(setting.defaultValue()) ? setting.defaultValue() : read);
      }
    }
    return new TrialSettings(
        source(json.path(SOURCE)), values, json.path(FIRST_FOLD_HASH).textValue());
  }

  private static DataSource source(JsonNode json) {
    return DataSource.of(MAPPER.convertValue(json, Object.class), "/");
  }

  private static Object olderBehaviour(Setting setting) {
    Object neutral = setting.neutralValue();
    if (neutral == null) {
      throw new BadInputException("the stored settings lack '" + setting.key() + "'");
    }
    return neutral;
  }

  private static Object typed(Setting setting, JsonNode value) {
    return switch (setting.type()) {
      case STRING -> value.asText().intern();
      case INT -> Integer.valueOf(value.asInt());
      case LONG -> Long.valueOf(value.asLong());
      case DOUBLE -> Double.valueOf(value.asDouble());
      case BOOLEAN -> Boolean.valueOf(value.asBoolean());
    };
  }
}
