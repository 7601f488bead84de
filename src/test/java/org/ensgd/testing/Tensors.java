package org.ensgd.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.ensgd.model.Network;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;

/** Compares parameters tensor by tensor, so that large values cannot hide wrong small ones. */
public final class Tensors {
  public static final double TOLERANCE = 1e-4;

  private Tensors() {}

  public static void assertEachClose(
      String what, Network network, float[] actual, float[] expected) {
    for (PlacedLayer layer : network.layers()) {
      int from = layer.offset();
      for (Tensor tensor : layer.tensors()) {
        int to = from + tensor.length();
        assertClose(
            what + ", " + tensor.name() + " of layer " + layer.index(),
            Arrays.copyOfRange(actual, from, to),
            Arrays.copyOfRange(expected, from, to));
        from = to;
      }
    }
  }

  /** Relates the largest difference to the largest value. */
  public static void assertClose(String what, float[] actual, float[] expected) {
    assertThat(actual).hasSameSizeAs(expected);
    double largest = 0;
    double difference = 0;
    for (int i = 0; i < actual.length; i++) {
      largest = Math.max(largest, Math.abs(expected[i]));
      difference = Math.max(difference, Math.abs(actual[i] - expected[i]));
    }
    assertThat(largest).as(what).isFinite();
    assertThat(difference).as(what).isLessThanOrEqualTo(TOLERANCE * largest);
  }
}
