package org.ensgd.data.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Form;
import org.ensgd.data.schema.Column.Role;
import org.ensgd.data.source.Columns;

/**
 * How to read a table: its columns, in the training file's order, and the cells that mean a gap.
 *
 * <p>Its JSON has {@code columns}, and {@code missing} if the dataset states it. A column has
 * {@code name}, {@code role} and {@code type}, and where they apply {@code decimal}, {@code
 * thousands}, {@code unit}, {@code dates}, {@code zone} and {@code spellings}. No trial's id
 * depends on it.
 *
 * @param isMigrated whether it stands in for a model that was stored without a schema
 */
public record Schema(List<Column> columns, Gaps gaps, boolean isMigrated) {
  /** That of data that is no table. */
  public static final Schema NONE = new Schema(List.of(), Gaps.USUAL, false);

  public Schema with(List<Column> others) {
    return new Schema(List.copyOf(others), gaps, isMigrated);
  }

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  public List<Column> features() {
    return columns.stream().filter(Column::isFeature).toList();
  }

  public Optional<Column> find(Role role) {
    return columns.stream().filter(column -> column.role() == role).findFirst();
  }

  public Optional<Column> find(String name) {
    return Columns.matches(names(), name).stream()
        .map(columns::get)
        .min(Comparator.comparing(column -> !column.name().equals(name)));
  }

  public Column label() {
    return find(Role.LABEL).orElseThrow();
  }

  public boolean has(CellType type) {
    return columns.stream().anyMatch(column -> column.type() == type);
  }

  public ObjectNode toJson() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (isMigrated) {
      json.put("migrated", true);
    }
    if (gaps.isStated()) {
      new TreeSet<>(gaps.words()).forEach(json.putArray("missing")::add);
    }
    ArrayNode list = json.putArray("columns");
    for (Column column : columns) {
      Form form = column.form();
      ObjectNode item =
          list.addObject()
              .put("name", column.name())
              .put("role", word(column.role()))
              .put("type", word(column.type()));
      new TreeMap<>(
              Map.of(
                  "key", column.key().equals(Columns.key(column.name())) ? "" : column.key(),
                  "decimal", form.decimalMark() == 0 ? "" : String.valueOf(form.decimalMark()),
                  "thousands", !form.hasThousands() ? "" : form.decimalMark() == ',' ? "." : ",",
                  "unit", form.unit(),
                  "dates", form.dateOrder() == Times.Order.UNKNOWN ? "" : word(form.dateOrder()),
                  "zone", Objects.toString(form.zone(), "")))
          .forEach(
              (field, text) -> {
                if (!text.isEmpty()) {
                  item.put(field, text);
                }
              });
      if (!form.spellings().isEmpty()) {
        new TreeMap<>(form.spellings()).forEach(item.putObject("spellings")::put);
      }
    }
    return json;
  }

  private static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  /**
   * Throws {@link IllegalArgumentException} or {@link DateTimeException} for what {@link #toJson}
   * did not write.
   */
  public static Schema fromJson(JsonNode json) {
    List<Column> columns = new ArrayList<>();
    for (JsonNode item : json.path("columns")) {
      Map<String, String> spellings = new HashMap<>();
      item.path("spellings")
          .properties()
          .forEach(pair -> spellings.put(pair.getKey(), pair.getValue().asText()));
      String name = item.path("name").asText();
      Form form =
          new Form(
              (item.path("decimal").asText() + '\0').charAt(0),
              item.has("thousands"),
              item.path("unit").asText(),
              constant(Times.Order.class, item.path("dates").asText("unknown")),
              item.has("zone") ? ZoneId.of(item.path("zone").asText()) : null,
              Spelling.KEPT,
              spellings);
      columns.add(
          new Column(
              name,
              item.path("key").asText(Columns.key(name)),
              constant(Role.class, item.path("role").asText()),
              constant(CellType.class, item.path("type").asText()),
              form));
    }
    List<String> missing = new ArrayList<>();
    json.path("missing").forEach(word -> missing.add(word.asText()));
    return new Schema(
        columns, json.has("missing") ? Gaps.stated(missing) : Gaps.USUAL, json.has("migrated"));
  }

  private static <T extends Enum<T>> T constant(Class<T> kind, String word) {
    return Enum.valueOf(kind, word.toUpperCase(Locale.ROOT));
  }
}
