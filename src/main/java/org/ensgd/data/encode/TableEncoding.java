package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.FloatExamples;
import org.ensgd.data.examples.Labels;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Rows;
import org.jspecify.annotations.Nullable;

/**
 * A table's inputs: the terms of its text, if it has any, and then each feature's. Features are in
 * the order of their keys, so that the order of a file's columns changes nothing.
 *
 * @param isSparse whether a row lists only its {@link Feature#entries}
 */
public record TableEncoding(List<Feature> features, @Nullable TfIdf text, boolean isSparse)
    implements Transform {
  static final String KIND = "columns";

  /**
   * Rows that are at least so wide, and mostly zeros, train faster and take less room as sparse
   * ones.
   */
  private static final int LEAST_SPARSE_WIDTH = 256;

  private static final int INPUTS_PER_ENTRY = 8;

  static Transform fit(Rows rows, int[] train) {
    List<Feature> features =
        rows.schema().features().stream()
            .sorted(Comparator.comparing(Column::key))
            .map(column -> Feature.fit(rows, column, train))
            .toList();
    TfIdf text = rows.texts().isEmpty() ? null : TfIdf.fit(rows, train, TfIdf.VOCABULARY_SIZE);
    if (features.isEmpty() && text != null) {
      return text;
    }
    TableEncoding dense = new TableEncoding(features, text, false);
    return new TableEncoding(
        features,
        text,
        text == null
            && dense.width() >= Math.max(LEAST_SPARSE_WIDTH, INPUTS_PER_ENTRY * dense.entries()));
  }

  static TableEncoding read(JsonNode json, Function<JsonNode, Feature> reader) {
    List<Feature> features = new ArrayList<>();
    json.path("features").forEach(feature -> features.add(reader.apply(feature)));
    if (features.isEmpty()) {
      throw new IllegalArgumentException("'features' is not a list of columns");
    }
    return new TableEncoding(
        features,
        json.has("text") ? TfIdf.read(json.path("text")) : null,
        json.path("sparse").asBoolean());
  }

  @Override
  public int version() {
    return Preprocessing.VERSION;
  }

  @Override
  public void write(ObjectNode json) {
    json.put("kind", KIND).put("sparse", isSparse);
    if (text != null) {
      text.write(json.putObject("text"));
    }
    ArrayNode list = json.putArray("features");
    for (Feature feature : features) {
      feature.write(
          list.addObject().put("column", feature.column()).put("gap_flag", feature.flagsGaps()));
    }
  }

  /** Returns the number of inputs beside the text's. */
  private int width() {
    return features.stream().mapToInt(Feature::width).sum();
  }

  private int entries() {
    return features.stream().mapToInt(Feature::entries).sum();
  }

  @Override
  public Shape shape() {
    return Shape.flat(width() + (text == null ? 0 : text.shape().size()));
  }

  @Override
  public List<Field> fields() {
    List<Field> fields = new ArrayList<>(text == null ? List.of() : text.fields());
    for (Feature feature : features) {
      Field.Kind kind =
          feature instanceof Feature.Numeric ? Field.Kind.NUMBER : Field.Kind.CATEGORY;
      fields.add(new Field(feature.column(), kind, feature.width()));
    }
    return fields;
  }

  @Override
  public boolean takesText() {
    return text != null;
  }

  @Override
  public Function<int[], Examples> encoder(Rows rows, Notes notes) {
    Map<String, Column> columns =
        rows.schema().features().stream().collect(Collectors.toMap(Column::key, column -> column));
    List<Feature.Encoder> encoders =
        features.stream()
            .map(
                feature ->
                    feature.encoder(
                        rows, Objects.requireNonNull(columns.get(feature.column())), notes))
            .toList();
    Function<int[], Examples> terms = text == null ? null : text.encoder(rows, notes);
    Shape shape = shape();
    int entries = entries();
    int start = shape.size() - width();
    return chosen -> {
      Labels none = Labels.of(new int[chosen.length]);
      if (terms == null && !isSparse) {
        float[][] inputs = new float[chosen.length][shape.size()];
        encode(encoders, chosen, (row, entry, input, value) -> inputs[row][input] = value);
        return new FloatExamples(shape, inputs, none);
      }
      int[][] indices = new int[chosen.length][entries];
      float[][] values = new float[chosen.length][entries];
      encode(
          encoders,
          chosen,
          (row, entry, input, value) -> {
            indices[row][entry] = start + input;
            values[row][entry] = value;
          });
      if (terms != null) {
        prepend((SparseExamples) terms.apply(chosen), indices, values);
      }
      return new SparseExamples(
          shape.size(), row -> indices[row], row -> values[row], none, terms == null ? entries : 0);
    };
  }

  private void encode(List<Feature.Encoder> encoders, int[] chosen, Feature.Sink sink) {
    for (int at = 0, entry = 0, input = 0; at < encoders.size(); at++) {
      encoders.get(at).encode(chosen, sink, entry, input);
      entry += features.get(at).entries();
      input += features.get(at).width();
    }
  }

  /** Puts each row's terms before those of its entries that are not zero. */
  private static void prepend(SparseExamples terms, int[][] indices, float[][] values) {
    for (int row = 0; row < indices.length; row++) {
      float[] own = values[row];
      int[] zeros = IntStream.range(0, own.length).filter(at -> own[at] == 0).toArray();
      indices[row] =
          ArrayUtils.addAll(terms.indices(row), ArrayUtils.removeAll(indices[row], zeros));
      values[row] = ArrayUtils.addAll(terms.values(row), ArrayUtils.removeAll(own, zeros));
    }
  }

  @Override
  public String describe() {
    return "%s%s inputs from %s %s"
        .formatted(
            text == null ? "" : text.describe() + ", and ",
            width(),
            features.size(),
            features.size() == 1 ? "column" : "columns");
  }
}
