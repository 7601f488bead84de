package org.ensgd.model;

import java.util.List;
import org.ensgd.data.examples.Shape;

/**
 * A layer at its place in a network.
 *
 * <p>Parameters are exchanged, stored and hashed as one flat array in canonical order: layer by
 * layer, and in a layer tensor by tensor, the running ones included. Weights are [unit][input], and
 * those of a convolution [channel][input channel][row][column].
 *
 * @param index the position in {@link Network#layers()}, which seeds the layer's random streams
 * @param offset where this layer's parameters start in the flat array
 */
public record PlacedLayer(int index, Layer layer, Shape input, Shape output, int offset) {
  public List<Tensor> tensors() {
    return layer.tensors(input, output);
  }

  /** Returns the number of weights of one unit or channel; 0 for a layer without weights. */
  public int fanIn() {
    return layer.fanIn(input);
  }

  /** Returns the number of units or channels. */
  public int units() {
    return output.channels();
  }

  /** Returns whether it has weights followed by biases, which are all that noise perturbs. */
  public boolean hasWeights() {
    return fanIn() > 0;
  }

  public int weightCount() {
    return Math.multiplyExact(units(), fanIn());
  }

  public int trainedCount() {
    return tensors().stream().filter(Tensor::trained).mapToInt(Tensor::length).sum();
  }

  public int parameterCount() {
    return tensors().stream().mapToInt(Tensor::length).reduce(0, Math::addExact);
  }

  /** Returns where the next layer's parameters start. */
  public int end() {
    return Math.addExact(offset, parameterCount());
  }
}
