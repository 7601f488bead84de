package org.ensgd.export.onnx;

import ai.onnx.proto.OnnxMl.AttributeProto;
import ai.onnx.proto.OnnxMl.AttributeProto.AttributeType;
import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.NodeProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import ai.onnx.proto.OnnxMl.TensorShapeProto;
import ai.onnx.proto.OnnxMl.TypeProto;
import ai.onnx.proto.OnnxMl.ValueInfoProto;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Builds a graph. Values go by their names, and the first dimension of each is the row. */
final class Graph {
  /** Starts the name of every value that is neither an input nor an output. */
  static final String INNER = "ensgd/";

  static final String ML_DOMAIN = "ai.onnx.ml";

  /** In a shape, the dimensions of any size. */
  static final long ROWS = -1;

  static final long ANY = -2;

  private final GraphProto.Builder graph = GraphProto.newBuilder().setName("ensgd");
  private final Set<String> taken = new HashSet<>();

  private int values;

  Graph(List<String> outputs) {
    taken.addAll(outputs);
  }

  /** Adds an input. A name that is in use gets an underscore. */
  String input(String wanted, DataType type, String meaning, long... shape) {
    String name = wanted.startsWith(INNER) ? wanted + "_" : wanted;
    while (!taken.add(name)) {
      name += "_";
    }
    graph.addInput(describe(name, type, shape).setDocString(meaning));
    return name;
  }

  void output(String name, String value, DataType type, int width) {
    graph.addNode(NodeProto.newBuilder().setOpType("Identity").addInput(value).addOutput(name));
    graph.addOutput(describe(name, type, ROWS, width));
  }

  GraphProto finish() {
    return graph.build();
  }

  private static ValueInfoProto.Builder describe(String name, DataType type, long... shape) {
    TensorShapeProto.Builder sizes = TensorShapeProto.newBuilder();
    for (long size : shape) {
      if (size < 0) {
        sizes.addDimBuilder().setDimParam(size == ROWS ? "n" : "length");
      } else {
        sizes.addDimBuilder().setDimValue(size);
      }
    }
    return ValueInfoProto.newBuilder()
        .setName(name)
        .setType(
            TypeProto.newBuilder()
                .setTensorType(
                    TypeProto.Tensor.newBuilder().setElemType(type.getNumber()).setShape(sizes)));
  }

  String op(String type, String... inputs) {
    return op(type, List.of(inputs), Map.of());
  }

  /** An attribute is an integer, a float, a string, a {@code long[]} or a list of strings. */
  String op(String type, List<String> inputs, Map<String, ?> attributes) {
    String name = INNER + ++values;
    NodeProto.Builder node =
        graph
            .addNodeBuilder()
            .setName(name + "/" + type)
            .setOpType(type)
            .addAllInput(inputs)
            .addOutput(name);
    if (type.equals("LabelEncoder")) {
      node.setDomain(ML_DOMAIN);
    }
    new TreeMap<>(attributes)
        .forEach((key, value) -> set(node.addAttributeBuilder().setName(key), value));
    return name;
  }

  private static void set(AttributeProto.Builder attribute, Object value) {
    if (value instanceof Integer whole) {
      attribute.setType(AttributeType.INT).setI(whole);
    } else if (value instanceof Float number) {
      attribute.setType(AttributeType.FLOAT).setF(number);
    } else if (value instanceof long[] wholes) {
      attribute.setType(AttributeType.INTS).addAllInts(Arrays.stream(wholes).boxed().toList());
    } else if (value instanceof List<?> texts) {
      texts.forEach(text -> attribute.addStrings(ByteString.copyFromUtf8((String) text)));
      attribute.setType(AttributeType.STRINGS);
    } else {
      attribute.setType(AttributeType.STRING).setS(ByteString.copyFromUtf8((String) value));
    }
  }

  String cast(String value, DataType type) {
    return op("Cast", List.of(value), Map.of("to", type.getNumber()));
  }

  String concat(List<String> parts) {
    return parts.size() == 1 ? parts.get(0) : op("Concat", parts, Map.of("axis", 1));
  }

  String constant(float value) {
    return floats(INNER + ++values, new float[] {value}, 0);
  }

  String constant(float[] all, long... shape) {
    return floats(INNER + ++values, all, 0, shape);
  }

  String exact(double value) {
    return add(INNER + ++values, DataType.DOUBLE, tensor -> tensor.addDoubleData(value));
  }

  String sizes(long... sizes) {
    return add(
        INNER + ++values,
        DataType.INT64,
        tensor ->
            tensor.addDims(sizes.length).addAllInt64Data(Arrays.stream(sizes).boxed().toList()));
  }

  /** Adds a tensor whose values start at {@code source[from]}. */
  String floats(String name, float[] source, int from, long... shape) {
    int length = Math.toIntExact(Arrays.stream(shape).reduce(1, Math::multiplyExact));
    ByteBuffer bytes = ByteBuffer.allocate(length * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(source, from, length);
    return add(
        name,
        DataType.FLOAT,
        tensor ->
            tensor
                .addAllDims(Arrays.stream(shape).boxed().toList())
                .setRawData(ByteString.copyFrom(bytes)));
  }

  private String add(String name, DataType type, Consumer<TensorProto.Builder> content) {
    content.accept(graph.addInitializerBuilder().setName(name).setDataType(type.getNumber()));
    return name;
  }
}
