package org.ensgd.engine.vector;

import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;

/**
 * Where one layer lies within a plane of {@link ParameterBuffers}: rows with a float for each unit,
 * padded to whole groups. Weights take a row for each input, and every other tensor one row. A
 * convolution's inputs run [y][x][channel]. The tensors of embeddings lie back to back, the fixed
 * one in rows of its own.
 *
 * @param trainedRows how many of the rows the optimizer moves; the rest hold running values
 * @param trained how many parameters those rows hold
 */
record ParameterMatrix(
    PlacedLayer layer, int offset, int units, int rows, int trainedRows, int trained) {
  static ParameterMatrix of(PlacedLayer layer, int offset) {
    int trained = layer.trainedCount();
    int units = layer.layer() instanceof Layer.Embed ? Arena.GROUP : layer.units();
    int trainedRows = (trained + units - 1) / units;
    int otherRows = (layer.parameterCount() - trained + units - 1) / units;
    return new ParameterMatrix(layer, offset, units, trainedRows + otherRows, trainedRows, trained);
  }

  int paddedRows() {
    return Arena.padded(rows);
  }

  int stride() {
    return Arena.padded(units);
  }

  int size() {
    return rows * stride();
  }

  int biasOffset() {
    return offset + layer.fanIn() * stride();
  }

  /** Returns the offset within a plane of the layer's parameter with this canonical index. */
  int position(int parameter) {
    if (layer.layer() instanceof Layer.Embed) {
      return offset + (parameter < trained ? parameter : trainedRows * units + parameter - trained);
    }
    int fanIn = layer.fanIn();
    if (parameter >= fanIn * units) {
      return offset + parameter / units * stride() + parameter % units;
    }
    int input = parameter % fanIn;
    if (layer.layer() instanceof Layer.Conv conv) {
      int area = conv.kernel() * conv.kernel();
      input = input % area * layer.input().channels() + input / area;
    }
    return offset + input * stride() + parameter / fanIn;
  }

  /** Copies the layer from a plane to {@code canonical[at]} and on. */
  void read(float[] m, int plane, float[] canonical, int at) {
    for (int parameter = 0, count = layer.parameterCount(); parameter < count; parameter++) {
      canonical[at + parameter] = m[plane + position(parameter)];
    }
  }

  void write(float[] m, int plane, float[] canonical, int at) {
    for (int parameter = 0, count = layer.parameterCount(); parameter < count; parameter++) {
      m[plane + position(parameter)] = canonical[at + parameter];
    }
  }

  /** Takes a matrix of this shape to [unit][input], with rows of {@link #paddedRows} floats. */
  void transpose(Kernels kernels, int target, int source) {
    kernels.layouts().transpose(target, paddedRows(), source, stride(), paddedRows(), stride());
  }
}
