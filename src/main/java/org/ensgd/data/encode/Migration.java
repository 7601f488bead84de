package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Form;
import org.ensgd.data.schema.Column.Role;
import org.ensgd.data.schema.Gaps;
import org.ensgd.data.schema.Schema;
import org.ensgd.data.schema.Spelling;
import org.ensgd.data.schema.Times;
import org.ensgd.data.source.Columns;
import org.jspecify.annotations.Nullable;

/**
 * Reads the tables of preprocessing versions 1 and 2 as today's, so that their models give the same
 * answers.
 */
public final class Migration {
  /** These versions did not store the training values' range. */
  private static final int FAR = 10;

  /** They read every time in UTC. */
  private static final ZoneId UTC = ZoneId.of("UTC");

  private Migration() {}

  static TableEncoding table(JsonNode json) {
    String kind = json.path("kind").asText();
    if (kind.equals("table")) {
      double limit = JsonArrays.number(json, "limit");
      return TableEncoding.read(
          json,
          feature ->
              feature.has("values")
                  ? Feature.read(feature)
                  : numeric(
                      feature.path("column").asText(),
                      JsonArrays.number(feature, "mean"),
                      JsonArrays.number(feature, "deviation"),
                      limit,
                      Feature.Numeric.periods(feature),
                      feature.path("gap_flag").asBoolean()));
    } else if (!kind.equals("standardize")) {
      throw new IllegalArgumentException("unknown kind of input '" + kind + "'");
    }
    List<String> columns = JsonArrays.strings(json, "columns");
    double[] means = JsonArrays.numbers(json, "means", columns.size());
    double[] deviations = JsonArrays.numbers(json, "deviations", columns.size());
    return new TableEncoding(
        IntStream.range(0, columns.size())
            .mapToObj(
                at ->
                    numeric(
                        columns.get(at),
                        means[at],
                        deviations[at],
                        Double.POSITIVE_INFINITY,
                        List.of(),
                        false))
            .toList(),
        null,
        false);
  }

  private static Feature numeric(
      String column,
      double mean,
      double deviation,
      double limit,
      List<Double> periods,
      boolean flagsGaps) {
    // Whether the values were whole is not known, so a column of years must pass.
    boolean needsDouble =
        periods.contains(1.0)
            || (periods.isEmpty()
                && Math.ulp((float) mean) > 20 * Feature.Numeric.TOLERANCE * deviation);
    return new Feature.Numeric(
        column,
        new Scaling(
            mean, deviation, -limit, limit, 0, mean - FAR * deviation, mean + FAR * deviation),
        periods,
        needsDouble,
        flagsGaps);
  }

  /** Version 2 stored the training file's names and order of dates, and version 1 only the keys. */
  static Schema schema(JsonNode sourceColumns, Transform transform) {
    List<String> names = new ArrayList<>();
    Map<String, Times.Order> orders = new HashMap<>();
    for (JsonNode column : sourceColumns) {
      names.add(column.path("name").asText());
      orders.put(
          column.path("name").asText(),
          Times.Order.valueOf(column.path("dates").asText("unknown").toUpperCase(Locale.ROOT)));
    }
    return names.isEmpty() && !(transform instanceof TableEncoding)
        ? Schema.NONE
        : schema(names, orders, transform);
  }

  /** Says whether a model knows its columns only by their keys. */
  public static boolean lacksNames(Preprocessing model) {
    return model.schema().isMigrated()
        && model.schema().columns().stream().allMatch(Column::isFeature);
  }

  /** Gives such a model the names of its training file. */
  public static Preprocessing withNames(Preprocessing model, List<String> names) {
    return model.with(schema(names, Map.of(), model.transform()));
  }

  private static Schema schema(
      List<String> names, Map<String, Times.Order> orders, Transform transform) {
    Map<String, Feature> features = new LinkedHashMap<>();
    (transform instanceof TableEncoding table ? table.features() : List.<Feature>of())
        .forEach(feature -> features.put(feature.column(), feature));
    List<String> keys = Columns.keys(names);
    List<Column> columns = new ArrayList<>();
    for (int at = 0; at < names.size(); at++) {
      columns.add(
          column(
              names.get(at),
              keys.get(at),
              features.remove(keys.get(at)),
              orders.getOrDefault(names.get(at), Times.Order.UNKNOWN)));
    }
    features.forEach((key, feature) -> columns.add(column(key, key, feature, Times.Order.UNKNOWN)));
    return new Schema(columns, Gaps.USUAL, true);
  }

  private static Column column(
      String name, String key, @Nullable Feature feature, Times.Order order) {
    CellType type =
        feature == null
            ? CellType.NONE
            : !(feature instanceof Feature.Numeric number)
                ? CellType.CATEGORY
                : number.periods().isEmpty() ? CellType.NUMBER : CellType.DATE;
    return new Column(
        name,
        key,
        feature == null ? Role.IGNORED : Role.INPUT,
        type,
        new Form(
            (char) 0,
            false,
            "",
            order,
            type == CellType.DATE ? UTC : null,
            Spelling.KEPT,
            Map.of()));
  }
}
