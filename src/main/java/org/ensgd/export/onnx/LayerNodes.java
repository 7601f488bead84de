package org.ensgd.export.onnx;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ensgd.model.Activation;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;

/** A network's layers as nodes. A value is [n, c, h, w] if its shape is an image, else [n, c]. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LayerNodes(Graph graph, float[] parameters, int member) {
  static String nameOf(int member, PlacedLayer layer, Tensor tensor) {
    return Graph.INNER
        + (member == 0 ? "" : "member" + member + "/")
        + "layer"
        + layer.index()
        + "/"
        + tensor.name();
  }

  String of(List<PlacedLayer> layers, String input) {
    String value = input;
    for (int at = 0; at < layers.size(); at += layers.get(at).layer().span()) {
      PlacedLayer placed = layers.get(at);
      Layer layer = placed.layer();
      if (layer.needsImage()) {
        value = placed.input().isImage() ? value : graph.op("Unsqueeze", value, graph.sizes(2, 3));
        value = ofImage(placed, value);
        value = placed.output().isImage() ? value : graph.op("Flatten", value);
      } else if (layer instanceof Layer.Residual) {
        value = graph.op("Add", value, of(layers.subList(at + 1, at + layer.span()), value));
      } else {
        boolean flattens = placed.input().isImage() && !placed.output().isImage();
        value = ofValues(placed, flattens ? graph.op("Flatten", value) : value);
      }
      value = activated(value, layer.activation());
    }
    return value;
  }

  private String ofImage(PlacedLayer placed, String value) {
    Layer layer = placed.layer();
    if (layer instanceof Layer.Conv conv) {
      int pad = conv.padding();
      return graph.op(
          "Conv",
          withTensors(
              value,
              placed,
              conv.channels(),
              placed.input().channels(),
              conv.kernel(),
              conv.kernel()),
          Map.of(
              "kernel_shape",
              square(conv.kernel()),
              "strides",
              square(conv.stride()),
              "pads",
              new long[] {pad, pad, pad, pad}));
    } else if (layer instanceof Layer.Pool pool) {
      return pooled("MaxPool", value, pool.size());
    } else if (layer instanceof Layer.AveragePool pool) {
      return pool.size() == Layer.AveragePool.ALL
          ? graph.op("GlobalAveragePool", value)
          : pooled("AveragePool", value, pool.size());
    }
    throw unknown(layer);
  }

  private String ofValues(PlacedLayer placed, String value) {
    Layer layer = placed.layer();
    if (layer instanceof Layer.Dense) {
      return graph.op(
          "Gemm", withTensors(value, placed, placed.units(), placed.fanIn()), Map.of("transB", 1));
    } else if (layer instanceof Layer.BatchNorm) {
      return graph.op(
          "BatchNormalization",
          withTensors(value, placed, placed.units()),
          Map.of("epsilon", (float) Layer.BatchNorm.EPSILON));
    } else if (layer instanceof Layer.Scale) {
      return graph.op("Mul", withTensors(value, placed, placed.units()), Map.of());
    } else if (layer instanceof Layer.Embed embed) {
      List<String> names = withTensors(value, placed, placed.tensors().get(0).length());
      return new EmbeddingNodes(graph, embed).of(value, names.get(1), names.get(2), names.get(3));
    } else if (layer instanceof Layer.Activate || layer instanceof Layer.Dropout) {
      return value;
    }
    throw unknown(layer);
  }

  private static IllegalStateException unknown(Layer layer) {
    return new IllegalStateException("no ONNX nodes for " + layer.spell());
  }

  private String pooled(String type, String value, int size) {
    return graph.op(
        type, List.of(value), Map.of("kernel_shape", square(size), "strides", square(size)));
  }

  private static long[] square(int side) {
    return new long[] {side, side};
  }

  /** The first tensor has the given shape, and the others are flat. */
  private List<String> withTensors(String value, PlacedLayer placed, long... firstShape) {
    List<String> inputs = new ArrayList<>(List.of(value));
    int from = placed.offset();
    for (Tensor tensor : placed.tensors()) {
      long[] shape = inputs.size() == 1 ? firstShape : new long[] {tensor.length()};
      // A runtime warns of a tensor that nothing reads.
      inputs.add(
          tensor.length() == 0
              ? ""
              : graph.floats(nameOf(member, placed, tensor), parameters, from, shape));
      from += tensor.length();
    }
    return inputs;
  }

  private String activated(String value, Activation activation) {
    return switch (activation) {
      case NONE -> value;
      case RELU -> graph.op("Relu", value);
      case TANH -> graph.op("Tanh", value);

      case GELU -> {
        String erf = graph.op("Erf", graph.op("Div", value, graph.constant((float) Math.sqrt(2))));
        yield graph.op(
            "Mul",
            graph.op("Mul", value, graph.op("Add", erf, graph.constant(1))),
            graph.constant(0.5f));
      }
    };
  }
}
