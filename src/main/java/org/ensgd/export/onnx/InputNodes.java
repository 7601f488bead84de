package org.ensgd.export.onnx;

import static org.ensgd.export.onnx.Graph.ROWS;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.ensgd.data.ModelColumns;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Scaling;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.data.encode.TfIdf;
import org.ensgd.data.encode.Transform;
import org.ensgd.data.examples.Shape;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Spelling;

/**
 * The preprocessing as nodes, from the graph's inputs to the network's. They follow the model's
 * schema.
 */
record InputNodes(Graph graph, ModelColumns columns) {
  String of(Transform transform) {
    if (transform instanceof PixelScaling scaling) {
      return pixels(scaling.shape(), scaling.brightest());
    }
    if (transform instanceof TfIdf terms) {
      return text(terms);
    }
    TableEncoding table = (TableEncoding) transform;
    Map<String, Feature> features =
        table.features().stream().collect(Collectors.toMap(Feature::column, feature -> feature));
    Map<String, String> encoded = new HashMap<>();
    for (Column column : columns.features()) {
      Feature feature = Objects.requireNonNull(features.get(column.key()));
      encoded.put(
          column.key(),
          feature instanceof Feature.Numeric number
              ? numbers(column, number)
              : category(column, (Feature.Category) feature));
    }
    String inputs =
        graph.concat(table.features().stream().map(Feature::column).map(encoded::get).toList());
    return table.text() == null ? inputs : graph.concat(List.of(text(table.text()), inputs));
  }

  private String pixels(Shape shape, int brightest) {
    String pixels =
        graph.input(
            "pixels",
            DataType.FLOAT,
            "from 0 to " + brightest,
            ROWS,
            shape.channels(),
            shape.height(),
            shape.width());
    String centre = graph.constant(brightest / 2f);
    String scaled = graph.op("Div", graph.op("Sub", pixels, centre), centre);
    return shape.isImage() ? scaled : graph.op("Flatten", scaled);
  }

  /** No standard operator splits text into words as training does, so the caller does that. */
  private String text(TfIdf tfIdf) {
    int count = tfIdf.terms().size();
    String tokens =
        graph.input(
            "tokens",
            DataType.STRING,
            "the lower-case text's matches of \\w\\w+, padded with empty strings",
            ROWS,
            Graph.ANY);
    String counts =
        graph.op(
            "TfIdfVectorizer",
            List.of(tokens),
            Map.of(
                "mode",
                "TF",
                "min_gram_length",
                1,
                "max_gram_length",
                1,
                "max_skip_count",
                0,
                "ngram_counts",
                new long[] {0},
                "ngram_indexes",
                LongStream.range(0, count).toArray(),
                "pool_strings",
                tfIdf.terms()));
    String weights = graph.op("Mul", counts, graph.constant(tfIdf.idf(), count));
    String length = graph.op("ReduceL2", List.of(weights), Map.of("axes", new long[] {1}));
    // An idf is at least 1, so only a text without any term is shorter.
    return graph.op("Div", weights, graph.op("Max", length, graph.constant(1)));
  }

  private String numbers(Column column, Feature.Numeric feature) {
    String meaning =
        switch (column.type()) {
          case DATE ->
              "days since 1970-01-01"
                  + (column.form().zone() == null
                      ? ""
                      : ", by the clock of " + column.form().zone());
          case TIME -> "seconds since midnight";
          case DURATION -> "seconds";
          default -> "a number";
        };
    String given =
        graph.input(
            column.name(),
            feature.needsDouble() ? DataType.DOUBLE : DataType.FLOAT,
            meaning + "; NaN is a gap",
            ROWS,
            1);
    String value = graph.cast(given, DataType.DOUBLE);
    String isGap = graph.op("IsNaN", graph.cast(given, DataType.FLOAT));
    for (double marker :
        column.type() == Column.CellType.NUMBER ? columns.gaps().numbers() : List.<Double>of()) {
      isGap = graph.op("Or", isGap, graph.op("Equal", value, graph.exact(marker)));
    }
    List<String> parts =
        new ArrayList<>(List.of(graph.cast(scaled(value, feature.scaling()), DataType.FLOAT)));
    for (double period : feature.periods()) {
      String phase = graph.op("Mod", List.of(value, graph.exact(period)), Map.of("fmod", 1));
      String angle =
          graph.cast(graph.op("Mul", phase, graph.exact(2 * Math.PI / period)), DataType.FLOAT);
      parts.add(graph.op("Sin", angle));
      parts.add(graph.op("Cos", angle));
    }
    String filled = graph.op("Where", isGap, graph.constant(0), graph.concat(parts));
    return feature.flagsGaps()
        ? graph.concat(List.of(filled, graph.cast(isGap, DataType.FLOAT)))
        : filled;
  }

  private String scaled(String value, Scaling scaling) {
    String z =
        graph.op(
            "Div",
            graph.op("Sub", value, graph.exact(scaling.centre())),
            graph.exact(scaling.scale()));
    String within =
        Double.isInfinite(scaling.high())
            ? z
            : graph.op("Clip", z, graph.exact(scaling.low()), graph.exact(scaling.high()));
    if (scaling.reach() == 0) {
      return within;
    }
    String excess = graph.op("Sub", z, within);
    String damping =
        graph.op(
            "Add",
            graph.exact(1),
            graph.op("Div", graph.op("Abs", excess), graph.exact(scaling.reach())));
    return graph.op("Add", within, graph.op("Div", excess, damping));
  }

  /** Looks up the place of the 1, and compares it with each place. -1 is none. */
  private String category(Column column, Feature.Category category) {
    String given =
        graph.input(
            column.name(), DataType.STRING, "a category; the empty string is a gap", ROWS, 1);
    Map<String, Integer> places = places(column, category);
    String place =
        graph.op(
            "LabelEncoder",
            List.of(given),
            Map.of(
                "keys_strings",
                List.copyOf(places.keySet()),
                "values_int64s",
                places.values().stream().mapToLong(at -> at).toArray(),
                "default_int64",
                category.hasOther() ? category.values().size() : -1));
    return graph.cast(
        graph.op("Equal", place, graph.sizes(LongStream.range(0, category.width()).toArray())),
        DataType.FLOAT);
  }

  /**
   * No operator tidies text, so the graph lists the training file's spellings, and those that
   * programs commonly give.
   */
  private Map<String, Integer> places(Column column, Feature.Category category) {
    Set<String> cells = new TreeSet<>(column.form().spellings().keySet());
    cells.addAll(List.of("", "true", "True", "TRUE", "false", "False", "FALSE"));
    for (String name :
        Stream.concat(category.values().stream(), columns.gaps().words().stream()).toList()) {
      String value = Spelling.byValue(name);
      cells.addAll(List.of(name, value, value.matches("-?\\d+") ? value + ".0" : value));
    }
    Spelling spelling = column.form().spelling();
    ToIntFunction<String> known = spelling.among(category.values());
    Map<String, Integer> places = new TreeMap<>();
    for (String cell : cells) {
      if (columns.gaps().has(cell, column.form().decimalMark())) {
        places.put(cell, category.flagsGaps() ? category.width() - 1 : -1);
      } else if (known.applyAsInt(spelling.of(cell)) >= 0) {
        places.put(cell, known.applyAsInt(spelling.of(cell)));
      }
    }
    return places;
  }
}
