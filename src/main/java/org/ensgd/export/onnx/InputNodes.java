package org.ensgd.export.onnx;

import static org.ensgd.export.onnx.Graph.ROWS;

import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.ensgd.data.Feature;
import org.ensgd.data.ModelColumns;
import org.ensgd.data.Moments;
import org.ensgd.data.PixelScaling;
import org.ensgd.data.TableEncoding;
import org.ensgd.data.TfIdf;
import org.ensgd.data.Transform;
import org.ensgd.data.examples.Shape;

/** The preprocessing as nodes, from the graph's inputs to the network's. */
record InputNodes(Graph graph, ModelColumns columns) {
  String of(Transform transform) {
    if (transform instanceof PixelScaling scaling) {
      return pixels(scaling.shape(), scaling.brightest());
    }
    if (transform instanceof TfIdf terms) {
      return text(terms);
    }
    TableEncoding table = (TableEncoding) transform;
    Map<ModelColumns.Input, String> encoded = new HashMap<>();
    columns.inFileOrder().forEach(input -> encoded.put(input, feature(input)));
    String features = graph.concat(columns.inputs().stream().map(encoded::get).toList());
    if (Float.isFinite(table.limit())) {
      features =
          graph.op("Clip", features, graph.constant(-table.limit()), graph.constant(table.limit()));
    }
    return table.text() == null ? features : graph.concat(List.of(text(table.text()), features));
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

  private String feature(ModelColumns.Input input) {
    if (input.feature() instanceof Feature.Numeric number) {
      return numbers(input, number.moments(), List.of(), "a number");
    }
    if (input.feature() instanceof Feature.Date date) {
      return numbers(input, date.moments(), date.periods(), "days since 1970-01-01 UTC");
    }
    return category(input, (Feature.Category) input.feature());
  }

  private String numbers(
      ModelColumns.Input input, Moments moments, List<Double> periods, String meaning) {
    // A float holds today's time only to the nearest three minutes.
    DataType type = periods.contains(1.0) ? DataType.DOUBLE : DataType.FLOAT;
    String given = graph.input(input.name(), type, meaning + "; NaN is a gap", ROWS, 1);
    String isGap = graph.op("IsNaN", graph.cast(given, DataType.FLOAT));
    String value = graph.cast(given, DataType.DOUBLE);
    String centred = graph.op("Sub", value, graph.exact(moments.mean()));
    List<String> parts = new ArrayList<>();
    parts.add(
        graph.cast(graph.op("Div", centred, graph.exact(moments.deviation())), DataType.FLOAT));
    for (double period : periods) {
      String phase = graph.op("Mod", List.of(value, graph.exact(period)), Map.of("fmod", 1));
      String angle =
          graph.cast(graph.op("Mul", phase, graph.exact(2 * Math.PI / period)), DataType.FLOAT);
      parts.add(graph.op("Sin", angle));
      parts.add(graph.op("Cos", angle));
    }
    String filled = graph.op("Where", isGap, graph.constant(0), graph.concat(parts));
    return input.feature().flagsGaps()
        ? graph.concat(List.of(filled, graph.cast(isGap, DataType.FLOAT)))
        : filled;
  }

  /** Looks up the place of the 1, and compares it with each place. -1 is none. */
  private String category(ModelColumns.Input input, Feature.Category category) {
    String given =
        graph.input(
            input.name(), DataType.STRING, "a category; the empty string is a gap", ROWS, 1);
    int gap = category.flagsGaps() ? category.width() - 1 : -1;
    Map<String, String> spellings = columns.spellings(input, category.values());
    long[] places =
        spellings.values().stream()
            .mapToLong(value -> value.isEmpty() ? gap : category.values().indexOf(value))
            .toArray();
    String place =
        graph.op(
            "LabelEncoder",
            List.of(given),
            Map.of(
                "keys_strings",
                List.copyOf(spellings.keySet()),
                "values_int64s",
                places,
                "default_int64",
                category.hasOther() ? category.values().size() : -1));
    return graph.cast(
        graph.op("Equal", place, graph.sizes(LongStream.range(0, category.width()).toArray())),
        DataType.FLOAT);
  }
}
