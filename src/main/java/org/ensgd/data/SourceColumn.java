package org.ensgd.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.ensgd.data.table.Dates;

/** A column of the training table, as its file spelled it. No trial's id depends on this. */
record SourceColumn(String name, Dates.Order dateOrder) {
  private static final String KEY = "source_columns";

  static List<SourceColumn> of(List<Column> columns) {
    return columns.stream()
        .map(
            column ->
                new SourceColumn(
                    column.name(),
                    column.role() == Column.Role.DATE ? column.dateOrder() : Dates.Order.UNKNOWN))
        .toList();
  }

  static void writeAll(List<SourceColumn> columns, ObjectNode json) {
    ArrayNode list = columns.isEmpty() ? json.arrayNode() : json.putArray(KEY);
    for (SourceColumn column : columns) {
      ObjectNode item = list.addObject().put("name", column.name);
      if (column.dateOrder != Dates.Order.UNKNOWN) {
        item.put("dates", column.dateOrder.name().toLowerCase(Locale.ROOT));
      }
    }
  }

  static List<SourceColumn> readAll(JsonNode json) {
    List<SourceColumn> columns = new ArrayList<>();
    for (JsonNode item : json.path(KEY)) {
      String order = item.path("dates").asText("unknown").toUpperCase(Locale.ROOT);
      columns.add(new SourceColumn(item.path("name").asText(), Dates.Order.valueOf(order)));
    }
    return columns;
  }
}
