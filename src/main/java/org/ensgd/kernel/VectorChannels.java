package org.ensgd.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.Lanes.COUNT;
import static org.ensgd.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** {@link Channels} on the Vector API. */
record VectorChannels(Arena arena) implements Channels {
  @Override
  public void dots(int map, int step, int a, int b, int pixels, int channels) {
    arena.checkRows(map, pixels, step, GROUP);
    float[] m = checked(a, b, b, pixels, channels);
    int pixel = channels * GROUP;
    for (int run = 0; run < pixels * GROUP; run += COUNT) {
      int lane = run & (GROUP - 1);
      int first = (run >> 4) * pixel + lane;
      FloatVector sum = broadcast(FLOATS, 0f);
      for (int i = first; i < first + pixel; i += GROUP) {
        sum = fromArray(FLOATS, m, a + i).fma(fromArray(FLOATS, m, b + i), sum);
      }
      sum.intoArray(m, map + (run >> 4) * step + lane);
    }
  }

  @Override
  public void addScaled(int target, int source, int map, int step, int pixels, int channels) {
    arena.checkRows(map, pixels, step, GROUP);
    float[] m = checked(target, source, source, pixels, channels);
    int pixel = channels * GROUP;
    // One flat loop, as a pixel may have few channels.
    int factors = map;
    int at = 0;
    for (int i = 0; i < pixels * pixel; i += COUNT) {
      fromArray(FLOATS, m, source + i)
          .fma(fromArray(FLOATS, m, factors + (i & (GROUP - 1))), fromArray(FLOATS, m, target + i))
          .intoArray(m, target + i);
      at += COUNT;
      if (at == pixel) {
        at = 0;
        factors += step;
      }
    }
  }

  @Override
  public void sumWindows(
      int target, int source, int step, int terms, float factor, float offset, int count) {
    arena.checkRows(source, terms, step, count);
    arena.check(target, count);
    float[] m = arena.floats();
    FloatVector factors = broadcast(FLOATS, factor);
    FloatVector offsets = broadcast(FLOATS, offset);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector sum = fromArray(FLOATS, m, source + i);
      for (int term = 1; term < terms; term++) {
        sum = sum.add(fromArray(FLOATS, m, source + i + term * step));
      }
      sum.fma(factors, offsets).intoArray(m, target + i);
    }
  }

  @Override
  public void addMoments(
      int sums, int a, int aCentres, int b, int bCentres, int mask, int pixels, int channels) {
    int pixel = channels * GROUP;
    arena.check(sums, 2L * pixel);
    arena.check(mask, GROUP);
    float[] m = checked(a, b, b, pixels, channels);
    for (int at = 0; at < pixel; at += COUNT) {
      FloatVector aCentre = broadcast(FLOATS, m[aCentres + (at >> 4)]);
      FloatVector bCentre = broadcast(FLOATS, m[bCentres + (at >> 4)]);
      FloatVector lanes = fromArray(FLOATS, m, mask + (at & (GROUP - 1)));
      FloatVector sum = fromArray(FLOATS, m, sums + at);
      FloatVector products = fromArray(FLOATS, m, sums + pixel + at);
      for (int i = at; i < pixels * pixel; i += pixel) {
        FloatVector d = fromArray(FLOATS, m, a + i).sub(aCentre).mul(lanes);
        sum = sum.add(d);
        products = d.fma(fromArray(FLOATS, m, b + i).sub(bCentre), products);
      }
      sum.intoArray(m, sums + at);
      products.intoArray(m, sums + pixel + at);
    }
  }

  @Override
  public void affine(int target, int x, int g, int rows, int mask, int pixels, int channels) {
    arena.check(mask, GROUP);
    float[] m = checked(target, x, g, pixels, channels);
    int channel = 0;
    for (int group = 0; group < pixels * channels; group++) {
      FloatVector centre = broadcast(FLOATS, m[rows + channel]);
      FloatVector slope = broadcast(FLOATS, m[rows + channel + channels]);
      FloatVector gain = broadcast(FLOATS, m[rows + channel + 2 * channels]);
      FloatVector offset = broadcast(FLOATS, m[rows + channel + 3 * channels]);
      for (int lane = 0; lane < GROUP; lane += COUNT) {
        int i = group * GROUP + lane;
        FloatVector rest = fromArray(FLOATS, m, g + i).fma(gain, offset);
        fromArray(FLOATS, m, x + i)
            .sub(centre)
            .fma(slope, rest)
            .mul(fromArray(FLOATS, m, mask + lane))
            .intoArray(m, target + i);
      }
      channel = channel + 1 == channels ? 0 : channel + 1;
    }
  }

  private float[] checked(int first, int second, int third, int pixels, int channels) {
    int count = Math.multiplyExact(pixels, Math.multiplyExact(channels, GROUP));
    arena.check(first, count);
    arena.check(second, count);
    arena.check(third, count);
    return arena.floats();
  }
}
