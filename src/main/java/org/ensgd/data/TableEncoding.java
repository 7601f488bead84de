package org.ensgd.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.jspecify.annotations.Nullable;

/**
 * A table's inputs: the terms of its text, if it has any, and then each feature's. Features are in
 * the order of their keys, so that the order of a file's columns changes nothing.
 *
 * @param limit the features' inputs are cut off at plus and minus this
 */
public record TableEncoding(List<Feature> features, @Nullable TfIdf text, float limit)
    implements Transform {
  static final String KIND = "table";

  /** The stored form for numbers without gaps. It is part of their data hashes. */
  static final String NUMBERS_KIND = "standardize";

  /** One typing slip, forty deviations out, would otherwise decide a regression's error. */
  private static final float LIMIT = 5;

  private static final float NO_LIMIT = Float.POSITIVE_INFINITY;

  static Transform fit(RawData.Columns layout, List<Row> train) {
    List<Feature> features =
        layout.columns().stream()
            .filter(column -> column.role().isFeature())
            .sorted(Comparator.comparing(Column::key))
            .map(column -> Feature.fit(column, train))
            .toList();
    TfIdf text = layout.hasText() ? TfIdf.fit(train, TfIdf.VOCABULARY_SIZE) : null;
    if (features.isEmpty() && text != null) {
      return text;
    }
    boolean isOnlyNumbers =
        text == null
            && features.stream()
                .allMatch(feature -> feature instanceof Feature.Numeric && !feature.flagsGaps());
    return new TableEncoding(features, text, isOnlyNumbers ? NO_LIMIT : LIMIT);
  }

  static TableEncoding read(JsonNode json) {
    List<Feature> features = new ArrayList<>();
    json.path("features").forEach(feature -> features.add(Feature.read(feature)));
    if (features.isEmpty()) {
      throw new IllegalArgumentException("'features' is not a list of columns");
    }
    return new TableEncoding(
        features,
        json.has("text") ? TfIdf.read(json.path("text")) : null,
        (float) JsonArrays.number(json, "limit"));
  }

  static TableEncoding readNumbers(JsonNode json) {
    List<String> columns = JsonArrays.strings(json, "columns");
    double[] means = JsonArrays.numbers(json, "means", columns.size());
    double[] deviations = JsonArrays.numbers(json, "deviations", columns.size());
    return new TableEncoding(
        IntStream.range(0, columns.size())
            .<Feature>mapToObj(
                at ->
                    new Feature.Numeric(
                        columns.get(at), new Moments(means[at], deviations[at]), false))
            .toList(),
        null,
        NO_LIMIT);
  }

  private boolean isOnlyNumbers() {
    return limit == NO_LIMIT;
  }

  @Override
  public int version() {
    return isOnlyNumbers() ? 1 : 2;
  }

  @Override
  public void write(ObjectNode json) {
    if (isOnlyNumbers()) {
      List<Moments> moments =
          features.stream().map(feature -> ((Feature.Numeric) feature).moments()).toList();
      ArrayNode columns = json.put("kind", NUMBERS_KIND).putArray("columns");
      features.forEach(feature -> columns.add(feature.column()));
      JsonArrays.put(json, "means", moments.stream().mapToDouble(Moments::mean).toArray());
      JsonArrays.put(
          json, "deviations", moments.stream().mapToDouble(Moments::deviation).toArray());
      return;
    }
    JsonArrays.put(json.put("kind", KIND), "limit", limit);
    if (text != null) {
      text.write(json.putObject("text"));
    }
    ArrayNode list = json.putArray("features");
    for (Feature feature : features) {
      ObjectNode item = list.addObject().put("column", feature.column());
      feature.write(item);
      item.put("gap_flag", feature.flagsGaps());
    }
  }

  /** Returns the number of inputs beside the text's. */
  int width() {
    return features.stream().mapToInt(Feature::width).sum();
  }

  @Override
  public Shape shape() {
    return Shape.flat(width() + (text == null ? 0 : text.shape().size()));
  }

  @Override
  public Examples apply(RawData.Layout layout, List<Row> rows, int[] labels) {
    List<Column> columns = rows.isEmpty() ? List.of() : columns(layout, rows.get(0).file());
    int width = width();
    float[][] values = new float[rows.size()][];
    if (text == null) {
      Arrays.setAll(values, row -> encode(rows.get(row), columns, width));
      return new FloatExamples(shape(), values, labels);
    }
    SparseExamples terms = text.apply(layout, rows, labels);
    int[][] indices = new int[rows.size()][];
    for (int row = 0; row < values.length; row++) {
      float[] inputs = encode(rows.get(row), columns, width);
      int[] filled = IntStream.range(0, width).filter(at -> inputs[at] != 0).toArray();
      int start = terms.indices(row).length;
      indices[row] = Arrays.copyOf(terms.indices(row), start + filled.length);
      values[row] = Arrays.copyOf(terms.values(row), start + filled.length);
      for (int entry = 0; entry < filled.length; entry++) {
        indices[row][start + entry] = terms.shape().size() + filled[entry];
        values[row][start + entry] = inputs[filled[entry]];
      }
    }
    return new SparseExamples(shape().size(), indices, values, labels);
  }

  private float[] encode(Row row, List<Column> columns, int width) {
    float[] inputs = new float[width];
    int at = 0;
    for (int index = 0; index < features.size(); index++) {
      Feature feature = features.get(index);
      if (!feature.encode(row, columns.get(index), inputs, at) && feature.flagsGaps()) {
        inputs[at + feature.width() - 1] = 1;
      }
      at += feature.width();
    }
    for (int input = 0; input < width; input++) {
      inputs[input] = Math.max(-limit, Math.min(limit, inputs[input]));
    }
    return inputs;
  }

  /** Returns the column of each feature. */
  private List<Column> columns(RawData.Layout layout, String file) {
    Map<String, Column> byKey = new HashMap<>();
    if (layout instanceof RawData.Columns table) {
      table.columns().stream()
          .filter(column -> column.slot() >= 0)
          .forEach(column -> byKey.put(column.key(), column));
    }
    List<Column> columns = new ArrayList<>();
    for (Feature feature : features) {
      Column column = byKey.get(feature.column());
      if (column == null) {
        throw new BadInputException(
            "%s: the model needs the %scolumn '%s', which this data lacks."
                .formatted(
                    file, feature instanceof Feature.Numeric ? "numeric " : "", feature.column()));
      }
      columns.add(column);
    }
    return columns;
  }

  @Override
  public String describe() {
    if (isOnlyNumbers()) {
      return features.size() + " numeric features, standardised";
    }
    return "%s%s inputs from %s %s"
        .formatted(
            text == null ? "" : text.describe() + ", and ",
            width(),
            features.size(),
            features.size() == 1 ? "column" : "columns");
  }
}
