package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.WeightedRows;

/** The outputs of one tile that passed pool and ReLU: each one's gradient and input patch. */
final class ActiveOutputs {
  /** By channel, then lane, then position. Patches count from the first of a run of examples. */
  final WeightedRows rows = new WeightedRows(1);

  private final Setup setup;
  private final int channels;
  private final int exampleStride;
  private final int examplesPerRun;
  private final int[] starts;

  /** One channel is copied together first: at its own stride it would thrash the cache. */
  private final Offsets spread;

  private final Offsets together;
  private final int channelGradients;
  private final int channelCodes;
  private int[] patches = new int[0];
  private float[] gradients = new float[0];

  ActiveOutputs(Setup setup, ConvGeometry geometry, int examplesPerRun) {
    this.setup = setup;
    this.examplesPerRun = examplesPerRun;
    channels = geometry.out().channels();
    exampleStride = geometry.in().exampleStride();
    ImageLayout out = geometry.out();
    int positions = out.shape().size() / channels;
    channelGradients = setup.arena.reserve(positions, GROUP);
    channelCodes = setup.arena.reserve(positions, GROUP);
    spread = new Offsets(positions, pixel -> out.position(pixel) * GROUP);
    together = Offsets.strided(positions, GROUP);
    starts = new int[channels * GROUP + 1];
    setup.atStart((long) (Integer.BYTES + Float.BYTES) * capacity(), this::start);
  }

  private void start() {
    patches = new int[capacity()];
    gradients = new float[capacity()];
    rows.of(patches, gradients);
  }

  int startOf(int channel, int lane) {
    return starts[channel * GROUP + lane];
  }

  void find(int outputGradient, int winners) {
    for (int channel = 0; channel < channels; channel++) {
      int first = channel * GROUP;
      setup
          .kernels
          .layouts()
          .copyGroups(channelGradients, together, outputGradient + first, spread);
      setup.kernels.layouts().copyGroups(channelCodes, together, winners + first, spread);
      for (int lane = 0; lane < GROUP; lane++) {
        starts[first + lane + 1] = append(starts[first + lane], lane);
      }
    }
  }

  /** Appends without branching: an entry with code 0 is overwritten by the next. */
  private int append(int from, int lane) {
    float[] m = setup.arena.floats();
    int[] patchList = patches;
    float[] gradientList = gradients;
    int codes = channelCodes + lane;
    int values = channelGradients + lane;
    int shift =
        lane % examplesPerRun * exampleStride
            - Float.floatToRawIntBits(ConvGeometry.CODE_OF_FIRST_PATCH);
    int count = from;
    for (int at = 0, end = together.count() * GROUP; at < end; at += GROUP) {
      int bits = Float.floatToRawIntBits(m[codes + at]);
      patchList[count] = bits + shift;
      gradientList[count] = m[values + at];
      count += -bits >>> 31;
    }
    return count;
  }

  private int capacity() {
    return channels * together.count() * GROUP;
  }
}
