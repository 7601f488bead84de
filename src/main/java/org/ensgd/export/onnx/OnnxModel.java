package org.ensgd.export.onnx;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.ModelProto;
import ai.onnx.proto.OnnxMl.OperatorSetIdProto;
import ai.onnx.proto.OnnxMl.StringStringEntryProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import ai.onnx.proto.OnnxMl.TensorProto.DataType;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Build;
import org.ensgd.data.DataSource;
import org.ensgd.data.ModelColumns;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.Target;
import org.ensgd.model.Network;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;
import org.ensgd.store.DamagedFileException;

/** The content of an ONNX file. */
public final class OnnxModel {
  private static final String PRODUCER = "ensgd";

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
      Network network,
      float[] parameters,
      Preprocessing preprocessing,
      DataSource source,
      Map<String, String> metadata) {
    if (parameters.length > MOST_PARAMETERS) {
      throw new BadInputException(
          "an ONNX file holds at most 500 million weights, and this model has more; use predict");
    }
    Graph graph = new Graph(preprocessing.regression() ? "prediction" : "probabilities");
    String inputs =
        new InputNodes(graph, new ModelColumns(preprocessing, source))
            .of(preprocessing.transform());
    String outputs = new LayerNodes(graph, parameters).of(network.layers(), inputs);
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
    GraphProto whole = graph.finish(outputs, type, network.classes());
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

  /** Returns the weights in the canonical order of {@link PlacedLayer}. */
  public float[] parameters(Network network) throws DamagedFileException {
    Map<String, TensorProto> stored = new HashMap<>();
    model.getGraph().getInitializerList().forEach(tensor -> stored.put(tensor.getName(), tensor));
    if (model.getSerializedSize() < (long) network.parameterCount() * Float.BYTES) {
      throw new DamagedFileException("it has too few weights");
    }
    float[] parameters = new float[network.parameterCount()];
    int at = 0;
    for (PlacedLayer layer : network.layers()) {
      for (Tensor tensor : layer.tensors()) {
        TensorProto found = stored.get(LayerNodes.nameOf(layer, tensor));
        if (found == null || found.getRawData().size() != (long) tensor.length() * Float.BYTES) {
          throw new DamagedFileException("it lacks " + LayerNodes.nameOf(layer, tensor));
        }
        found
            .getRawData()
            .asReadOnlyByteBuffer()
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer()
            .get(parameters, at, tensor.length());
        at += tensor.length();
      }
    }
    return parameters;
  }
}
