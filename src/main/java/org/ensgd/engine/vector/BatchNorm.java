package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.model.Layer;
import org.ensgd.model.PlacedLayer;

/**
 * Batch normalization. Each lane sums over the tiles in order, and then the lanes are added in
 * order. Spare lanes are masked, so they neither count nor get a gradient.
 */
final class BatchNorm implements Operation {
  private final Pass pass;
  private final Setup setup;
  private final Tiles input;
  private final Tiles output;
  private final int channels;
  private final int height;
  private final int width;

  /** Where the layer's four tensors lie in a plane. */
  private final int scale;

  private final int shift;
  private final int runningMean;
  private final int runningVariance;

  /** The rows of {@link Channels#affine}. */
  private final int centres;

  private final int slopes;
  private final int gains;
  private final int offsets;

  private final int zeros;
  private final int variances;
  private final int sums;
  private final Team.Task normalize = this::normalize;
  private final Team.Task sendBack = this::sendBack;

  BatchNorm(Pass pass, PlacedLayer layer, Tiles input, Tiles output) {
    this.pass = pass;
    this.input = input;
    this.output = output;
    setup = pass.setup;
    channels = layer.units();
    height = layer.output().height();
    width = layer.output().width();
    ParameterMatrix matrix = pass.parameters.of(layer);
    scale = matrix.offset();
    shift = scale + matrix.stride();
    runningMean = shift + matrix.stride();
    runningVariance = runningMean + matrix.stride();
    centres = setup.arena.reserve(4, channels);
    slopes = centres + channels;
    gains = slopes + channels;
    offsets = gains + channels;
    zeros = setup.arena.reserve(1, channels);
    variances = setup.arena.reserve(1, channels);
    sums = setup.arena.reserve(2L * channels, GROUP);
  }

  @Override
  public void forward() {
    float[] m = setup.arena.floats();
    int values = pass.parameters.values;
    if (usesBatch()) {
      sum(input, input.values, zeros, zeros);
      for (int channel = 0; channel < channels; channel++) {
        m[centres + channel] = (float) (total(channel) / count());
      }
      sum(input, input.values, centres, centres);
      for (int channel = 0; channel < channels; channel++) {
        m[variances + channel] = (float) (total(channels + channel) / count());
      }
    } else {
      setup.arena.copy(centres, values + runningMean, channels);
      setup.arena.copy(variances, values + runningVariance, channels);
    }
    for (int channel = 0; channel < channels; channel++) {
      m[slopes + channel] = (float) (m[values + scale + channel] * inverseDeviation(channel));
    }
    setup.arena.fill(gains, channels, 0f);
    setup.arena.copy(offsets, values + shift, channels);
    pass.run(normalize, setup.tiles());
  }

  private void normalize(int worker, int tile) {
    for (int y = 0; y < height; y++) {
      int x = input.values + input.row(tile, y);
      int target = output.values + output.row(tile, y);
      setup
          .kernels
          .channels()
          .affine(target, x, x, centres, setup.batch.mask(tile), width, channels);
    }
  }

  @Override
  public void backward() {
    float[] m = setup.arena.floats();
    int values = pass.parameters.values;
    sum(output, output.gradient, zeros, centres);
    // Each pass stands for its share of the step's draws.
    double share = usesBatch() ? pass.draws / (double) setup.noise.samples() : 0;
    double perValue = usesBatch() ? 1 / count() : 0;
    int plane = pass.gradient();
    for (int channel = 0; channel < channels; channel++) {
      double inverse = inverseDeviation(channel);
      double ofShift = total(channel);
      double ofScale = total(channels + channel) * inverse;
      double unbiased = m[variances + channel] / (1 - perValue);
      putGradient(plane + scale + channel, ofScale);
      putGradient(plane + shift + channel, ofShift);
      putGradient(
          plane + runningMean + channel,
          share * (m[values + runningMean + channel] - m[centres + channel]));
      putGradient(
          plane + runningVariance + channel,
          share * (m[values + runningVariance + channel] - unbiased));

      double gain = m[values + scale + channel] * inverse;
      m[gains + channel] = (float) gain;
      m[slopes + channel] = (float) (-gain * inverse * ofScale * perValue);
      m[offsets + channel] = (float) (-gain * ofShift * perValue);
    }
    if (input.hasGradient) {
      pass.run(sendBack, setup.tiles());
    }
  }

  private void sendBack(int worker, int tile) {
    for (int y = 0; y < height; y++) {
      int at = input.row(tile, y);
      int gradient = output.gradient + output.row(tile, y);
      setup
          .kernels
          .channels()
          .affine(
              input.gradient + at,
              input.values + at,
              gradient,
              centres,
              setup.batch.mask(tile),
              width,
              channels);
    }
  }

  /** One value has no variance, so it is normalized as in evaluation. */
  private boolean usesBatch() {
    return pass.training && count() > 1;
  }

  private double count() {
    return (double) setup.batch.count() * height * width;
  }

  private double inverseDeviation(int channel) {
    return 1 / Math.sqrt(setup.arena.floats()[variances + channel] + Layer.BatchNorm.EPSILON);
  }

  /** Sums a buffer less its centres, and the products of that with the input less its own. */
  private void sum(Tiles like, int buffer, int bufferCentres, int inputCentres) {
    setup.arena.fill(sums, 2 * channels * GROUP, 0f);
    for (int tile = 0; tile < setup.tiles(); tile++) {
      for (int y = 0; y < height; y++) {
        int a = buffer + like.row(tile, y);
        int x = input.values + input.row(tile, y);
        setup
            .kernels
            .channels()
            .addMoments(
                sums, a, bufferCentres, x, inputCentres, setup.batch.mask(tile), width, channels);
      }
    }
  }

  private double total(int sum) {
    float[] m = setup.arena.floats();
    double total = 0;
    for (int lane = 0; lane < GROUP; lane++) {
      total += m[sums + sum * GROUP + lane];
    }
    return total;
  }

  private void putGradient(int at, double value) {
    float[] m = setup.arena.floats();
    m[at] = (pass.add ? m[at] : 0) + (float) value;
  }
}
