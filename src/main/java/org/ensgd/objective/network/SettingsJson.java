package org.ensgd.objective.network;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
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
      if (value == null) {
        json.putNull(setting.key());
      } else {
        json.set(setting.key(), MAPPER.valueToTree(value));
      }
    }
    json.set(SOURCE, MAPPER.valueToTree(source.toSetting()));
    if (settings.firstFoldHash() != null) {
      json.put(FIRST_FOLD_HASH, settings.firstFoldHash());
    }
    return json;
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
        values.put(setting, typed(setting, value));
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
      case STRING -> value.asText();
      case INT -> Integer.valueOf(value.asInt());
      case LONG -> Long.valueOf(value.asLong());
      case DOUBLE -> Double.valueOf(value.asDouble());
      case BOOLEAN -> Boolean.valueOf(value.asBoolean());
    };
  }
}
