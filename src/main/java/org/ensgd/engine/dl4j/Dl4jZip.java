package org.ensgd.engine.dl4j;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.deeplearning4j.nn.api.Model;
import org.deeplearning4j.util.ModelSerializer;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.PixelScaling;
import org.ensgd.data.encode.Preprocessing;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.data.encode.Target;
import org.ensgd.model.Network;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.preprocessor.DataNormalization;
import org.nd4j.linalg.dataset.api.preprocessor.ImagePreProcessingScaler;
import org.nd4j.linalg.dataset.api.preprocessor.NormalizerStandardize;
import org.nd4j.linalg.dataset.api.preprocessor.serializer.NormalizerSerializer;
import org.nd4j.linalg.factory.Nd4j;

/** The entries of the zip file that DL4J's {@code ModelSerializer} reads. */
public final class Dl4jZip {
  /** The entry with the parameters: a short header, then big-endian floats. */
  public static final String COEFFICIENTS = ModelSerializer.COEFFICIENTS_BIN;

  private Dl4jZip() {}

  /**
   * Returns, by name, the entries for a network of stock layers with these canonical parameters.
   */
  public static Map<String, byte[]> entries(
      Network network, float[] parameters, Preprocessing preprocessing) throws IOException {
    NativeLibraries.require("a DL4J zip", "a name that ends in .onnx");
    Nd4jRuntime.load();
    ByteArrayOutputStream written = new ByteArrayOutputStream();
    Model model = Dl4jNetworks.stock(network, parameters);
    try {
      ModelSerializer.writeModel(model, written, false);
    } finally {
      model.close();
    }
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(written.toByteArray()))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), zip.readAllBytes());
      }
    }
    // Given the normalizer too, writeModel flushes a stream that it has closed.
    DataNormalization normalizer = normalizer(preprocessing);
    if (normalizer != null) {
      ByteArrayOutputStream entry = new ByteArrayOutputStream();
      NormalizerSerializer.getDefault().write(normalizer, entry);
      entries.put(ModelSerializer.NORMALIZER_BIN, entry.toByteArray());
    }
    return entries;
  }

  /**
   * Returns the canonical parameters in the entry {@link #COEFFICIENTS}, which must be long enough.
   * {@code ModelSerializer} would also deserialize any Java object that the file holds.
   */
  public static float[] parameters(Network network, byte[] coefficients) {
    float[] values = new float[network.parameterCount()];
    int bytes = values.length * Float.BYTES;
    ByteBuffer.wrap(coefficients, coefficients.length - bytes, bytes).asFloatBuffer().get(values);
    return Dl4jNetworks.toCanonicalOrder(network, values);
  }

  /**
   * Returns the preprocessing as a DL4J normalizer, if one does the same for every training row.
   */
  private static @Nullable DataNormalization normalizer(Preprocessing preprocessing) {
    if (preprocessing.transform() instanceof PixelScaling pixels) {
      ImagePreProcessingScaler scaler = new ImagePreProcessingScaler(-1, 1);
      scaler.setMaxPixelVal(pixels.brightest());
      return scaler;
    }
    if (!(preprocessing.transform() instanceof TableEncoding table) || table.takesText()) {
      return null;
    }
    double[] means = new double[table.features().size()];
    double[] deviations = new double[means.length];
    for (int at = 0; at < means.length; at++) {
      // ND4J raises a smaller deviation to its threshold.
      if (!(table.features().get(at) instanceof Feature.Numeric number)
          || number.width() > 1
          || !number.scaling().isLinear()
          || number.scaling().scale() < Nd4j.EPS_THRESHOLD) {
        return null;
      }
      means[at] = number.scaling().centre();
      deviations[at] = number.scaling().isConstant() ? Float.MAX_VALUE : number.scaling().scale();
    }
    if (!preprocessing.regression()) {
      return new NormalizerStandardize(row(means), row(deviations));
    }
    Target label = preprocessing.target();
    return label.isLog() || label.deviation() < Nd4j.EPS_THRESHOLD
        ? null
        : new NormalizerStandardize(
            row(means), row(deviations), row(label.mean()), row(label.deviation()));
  }

  private static INDArray row(double... values) {
    return Nd4j.createFromArray(new double[][] {values});
  }
}
