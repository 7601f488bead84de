package org.ensgd.export.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.StringStringEntryProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Build;
import org.ensgd.data.DataSource;
import org.ensgd.data.ModelColumns;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.Target;
import org.ensgd.model.Ensemble;
import org.ensgd.model.Network;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;
import org.ensgd.score.Decision;
import org.ensgd.store.DamagedFileException;

/** The content of an ONNX file. */
public final class OnnxModel {
  private static final String PRODUCER = "ensgd";

  /** A second output, for a model that does not always answer the most likely class. */
  private static final String CLASS = "class_index";

  /** Those of ONNX 1.8, so that old runtimes read the file too. */
  private static final int IR_VERSION = 7;

  private static final int OPSET = 13;
  private static final int ML_OPSET = 2;

  /** A file may have 2 GB. */
  private static final int MOST_PARAMETERS = 500_000_000;

  private final ModelProto model;

  private OnnxModel(ModelProto model) {
    this.model = model;
  }

  public static OnnxModel of(
      Ensemble ensemble,
      float[] parameters,
      Decision decision,
      Preprocessing preprocessing,
      DataSource source,
      Map<String, String> metadata) {
    if (parameters.length > MOST_PARAMETERS) {
      throw new BadInputException(
          "an ONNX file holds at most 500 million weights, and this model has more; use predict");
    }
    String name = preprocessing.regression() ? "prediction" : "probabilities";
    Graph graph = new Graph(decision.isLikeliest() ? List.of(name) : List.of(name, CLASS));
    String inputs =
        new InputNodes(graph, new ModelColumns(preprocessing, source))
            .of(preprocessing.transform());
    Network network = ensemble.network();
    List<String> members =
        IntStream.range(0, ensemble.members())
            .mapToObj(
                member ->
                    new LayerNodes(graph, ensemble.part(parameters, member), member)
                        .of(network.layers(), inputs))
            .toList();
    String outputs = members.size() == 1 ? members.get(0) : graph.op("Mean", members, Map.of());
    String logits = outputs;
    DataType type = DataType.FLOAT;
    if (preprocessing.regression()) {
      Target label = preprocessing.target();
      outputs =
          graph.op(
              "Add",
              graph.op("Mul", graph.cast(outputs, DataType.DOUBLE), graph.exact(label.deviation())),
              graph.exact(label.mean()));
      boolean isBlurred =
          !label.isLog()
              && Math.ulp((float) label.mean()) > 2 * Feature.Numeric.TOLERANCE * label.deviation();
      type = isBlurred ? DataType.DOUBLE : type;
      outputs = graph.cast(label.isLog() ? graph.op("Exp", outputs) : outputs, type);
    } else {
      outputs = graph.op("Softmax", outputs);
    }
    graph.output(name, outputs, type, network.classes());
    if (!decision.isLikeliest()) {
      String shifted =
          graph.op("Add", logits, graph.constant(decision.offsets(), network.classes()));
      graph.output(
          CLASS, graph.op("ArgMax", List.of(shifted), Map.of("axis", 1)), DataType.INT64, 1);
    }
    GraphProto whole = graph.finish();
    ModelProto.Builder model =
        ModelProto.newBuilder()
            .setIrVersion(IR_VERSION)
            .setProducerName(PRODUCER)
            .setProducerVersion(Build.version())
            .setGraph(whole)
            .addOpsetImport(OperatorSetIdProto.newBuilder().setDomain("").setVersion(OPSET));
    if (whole.getNodeList().stream().anyMatch(node -> node.getDomain().equals(Graph.ML_DOMAIN))) {
      model.addOpsetImportBuilder().setDomain(Graph.ML_DOMAIN).setVersion(ML_OPSET);
    }
    new TreeMap<>(metadata)
        .forEach((key, value) -> model.addMetadataPropsBuilder().setKey(key).setValue(value));
    return new OnnxModel(model.build());
  }

  /** Says whether a file starts as ours do: with the IR version and the producer's name. */
  public static boolean startsAsOurs(InputStream content) throws IOException {
    byte[] start =
        ModelProto.newBuilder()
            .setIrVersion(IR_VERSION)
            .setProducerName(PRODUCER)
            .build()
            .toByteArray();
    return Arrays.equals(start, content.readNBytes(start.length));
  }

  public static OnnxModel read(InputStream content) throws IOException {
    try {
      return new OnnxModel(ModelProto.parseFrom(content));
    } catch (InvalidProtocolBufferException e) {
      throw new DamagedFileException("it is cut off, or is no ONNX");
    }
  }

  public byte[] bytes() {
    return model.toByteArray();
  }

  public String metadata(String key) throws DamagedFileException {
    return model.getMetadataPropsList().stream()
        .filter(entry -> entry.getKey().equals(key))
        .map(StringStringEntryProto::getValue)
        .findFirst()
        .orElseThrow(() -> new DamagedFileException("it lacks " + key));
  }

  /** Returns the weights as {@link Ensemble} orders them. */
  public float[] parameters(Ensemble ensemble) throws DamagedFileException {
    Map<String, TensorProto> stored = new HashMap<>();
    model.getGraph().getInitializerList().forEach(tensor -> stored.put(tensor.getName(), tensor));
    if (model.getSerializedSize() < (long) ensemble.parameterCount() * Float.BYTES) {
      throw new DamagedFileException("it has too few weights");
    }
    float[] parameters = new float[ensemble.parameterCount()];
    int at = 0;
    for (int member = 0; member < ensemble.members(); member++) {
      for (PlacedLayer layer : ensemble.network().layers()) {
        for (Tensor tensor : layer.tensors()) {
          String name = LayerNodes.nameOf(member, layer, tensor);
          ByteString bytes =
              stored.getOrDefault(name, TensorProto.getDefaultInstance()).getRawData();
          if (bytes.size() != (long) tensor.length() * Float.BYTES) {
            throw new DamagedFileException("it lacks " + name);
          }
          bytes
              .asReadOnlyByteBuffer()
              .order(ByteOrder.LITTLE_ENDIAN)
              .asFloatBuffer()
              .get(parameters, at, tensor.length());
          at += tensor.length();
        }
      }
    }
    return parameters;
  }
}
