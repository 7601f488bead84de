package org.ensgd.model;

import static org.ensgd.kernel.RandomStream.Purpose.UNIT_NOISE;
import static org.ensgd.kernel.RandomStream.Purpose.WEIGHT_NOISE;

import java.util.function.IntFunction;
import org.ensgd.data.examples.Shape;
import org.ensgd.kernel.RandomStream;

/**
 * The standard normals of one draw in one step, in canonical order. This defines which number goes
 * where; the vector engine draws the same ones straight into its own layout.
 *
 * @param step the steps taken before this one
 * @param sample the draw within the step, from 0
 */
public record NoiseDraws(long seed, long step, int sample) {
  /** Examples share a stream in groups of this size, interleaved. */
  private static final int GROUP = 16;

  /** Returns the ε of each output value, as [example][channel][row][column]. */
  public float[] forOutputs(int layer, Shape output, int examples) {
    int each = output.width() * output.channels() * GROUP;
    return byRow(output, examples, row -> stream(UNIT_NOISE, layer, row).normals(each));
  }

  /**
   * Returns the factor that dropout gives each output value, in the order of {@link #forOutputs}.
   */
  public float[] forDropout(int layer, Shape output, int examples, double rate) {
    int each = output.width() * output.channels() * GROUP;
    return byRow(
        output,
        examples,
        row -> stream(RandomStream.Purpose.DROPOUT, layer, row).dropoutFactors(each, (float) rate));
  }

  private static float[] byRow(Shape output, int examples, IntFunction<float[]> draw) {
    float[] noise = new float[Math.multiplyExact(examples, output.size())];
    int channels = output.channels();
    int height = output.height();
    int width = output.width();
    // One stream for each row of a group's outputs, which it fills as [column][channel][example].
    for (int row = 0; row < (examples + GROUP - 1) / GROUP * height; row++) {
      float[] drawn = draw.apply(row);
      for (int i = 0; i < drawn.length; i++) {
        int example = row / height * GROUP + i % GROUP;
        int channel = i / GROUP % channels;
        if (example < examples) {
          noise[
                  ((example * channels + channel) * height + row % height) * width
                      + i / GROUP / channels] =
              drawn[i];
        }
      }
    }
    return noise;
  }

  /** Returns one normal for each of the layer's parameters, to be shared by the batch. */
  public float[] forParameters(PlacedLayer layer) {
    if (layer.layer() instanceof Layer.Conv) {
      return stream(WEIGHT_NOISE, layer.index(), 0).normals(layer.parameterCount());
    }
    // One stream per input, so that a sparse batch draws only the rows it uses.
    float[] noise = new float[layer.parameterCount()];
    int fanIn = layer.fanIn();
    for (int input = 0; input <= fanIn; input++) {
      float[] row = stream(WEIGHT_NOISE, layer.index(), input).normals(layer.units());
      for (int unit = 0; unit < row.length; unit++) {
        noise[input < fanIn ? unit * fanIn + input : layer.weightCount() + unit] = row[unit];
      }
    }
    return noise;
  }

  /** Returns each example's own noise for a convolution, as [example][parameter]. */
  public float[] forParametersPerExample(PlacedLayer layer, int examples) {
    int each = layer.parameterCount();
    float[] noise = new float[Math.multiplyExact(examples, each)];
    for (int first = 0; first < examples; first += GROUP) {
      float[] group = stream(WEIGHT_NOISE, layer.index(), first / GROUP).normals(each * GROUP);
      for (int example = first; example < Math.min(examples, first + GROUP); example++) {
        for (int i = 0; i < each; i++) {
          noise[example * each + i] = group[i * GROUP + example - first];
        }
      }
    }
    return noise;
  }

  private RandomStream stream(RandomStream.Purpose purpose, int layer, int row) {
    return new RandomStream(seed, purpose).select(purpose, layer, sample, step, row);
  }
}
