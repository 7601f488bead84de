package org.ensgd.export.onnx;

import static org.ensgd.model.Layer.Embed.CATEGORY_SIZE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.ensgd.data.examples.Field;
import org.ensgd.model.Layer;

/** {@link Layer.Embed} as nodes. */
record EmbeddingNodes(Graph graph, Layer.Embed embed) {
  /** Takes the names of the layer's tensors, each flat. An empty one is not read. */
  String of(String inputs, String rises, String categories, String knots) {
    List<Long> numbers = new ArrayList<>();
    List<Field> fields = embed.fields();
    int width = fields.stream().mapToInt(Field::width).sum();
    long learned = width;
    long lookedUp =
        width
            + embed.size() * fields.stream().filter(one -> one.kind() == Field.Kind.NUMBER).count();
    List<String> vectors = new ArrayList<>();
    // Where each output lies among the inputs, the numbers' functions and the categories' vectors.
    LongStream.Builder order = LongStream.builder();
    long input = 0;
    long value = 0;
    for (Field field : fields) {
      if (Layer.Embed.looksUp(field)) {
        long end = value + (long) field.width() * CATEGORY_SIZE;
        String table = reshaped(slice(categories, 0, value, end), field.width(), CATEGORY_SIZE);
        vectors.add(graph.op("MatMul", slice(inputs, 1, input, input + field.width()), table));
        LongStream.range(lookedUp, lookedUp + CATEGORY_SIZE).forEach(order);
        lookedUp += CATEGORY_SIZE;
        value = end;
      } else {
        LongStream.range(input, input + field.width()).forEach(order);
      }
      if (field.kind() == Field.Kind.NUMBER) {
        numbers.add(input);
        LongStream.range(learned, learned + embed.size()).forEach(order);
        learned += embed.size();
      }
      input += field.width();
    }
    List<String> parts = new ArrayList<>(List.of(inputs));
    if (!numbers.isEmpty()) {
      String values = gather(inputs, numbers.stream().mapToLong(Long::longValue));
      parts.add(functions(values, numbers.size(), rises, knots));
    }
    parts.addAll(vectors);
    return gather(graph.concat(parts), order.build());
  }

  /** Sums each bin's rises, times the share of the bin that lies below the value. */
  private String functions(String values, int numbers, String rises, String knots) {
    int bins = embed.bins();
    String table = reshaped(knots, numbers, 1, bins + 1);
    String starts = slice(table, 2, 0, bins);
    String widths = graph.op("Sub", slice(table, 2, 1, bins + 1), starts);
    String past =
        graph.op("Relu", graph.op("Sub", graph.op("Unsqueeze", values, graph.sizes(2, 3)), starts));
    // A bin without width has a share of 0.
    String shares =
        graph.op(
            "Div",
            graph.op("Min", past, widths),
            graph.op("Max", widths, graph.constant(Float.MIN_NORMAL)));
    String sums = graph.op("MatMul", shares, reshaped(rises, numbers, bins, embed.size()));
    return graph.op("Flatten", sums);
  }

  private String reshaped(String value, long... shape) {
    return graph.op("Reshape", value, graph.sizes(shape));
  }

  private String slice(String value, int axis, long from, long to) {
    return graph.op("Slice", value, graph.sizes(from), graph.sizes(to), graph.sizes(axis));
  }

  private String gather(String value, LongStream columns) {
    return graph.op("Gather", List.of(value, graph.sizes(columns.toArray())), Map.of("axis", 1));
  }
}
