package org.ensgd.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.Lanes.COUNT;
import static org.ensgd.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** {@link Channels} on the Vector API. Its loops are flat, as a pixel may have few channels. */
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
    int at = 0;
    for (int i = 0; i < pixels * pixel; i += COUNT) {
      FloatVector d =
          fromArray(FLOATS, m, a + i)
              .sub(broadcast(FLOATS, m[aCentres + (at >> 4)]))
              .mul(fromArray(FLOATS, m, mask + (i & (GROUP - 1))));
      FloatVector other =
          fromArray(FLOATS, m, b + i).sub(broadcast(FLOATS, m[bCentres + (at >> 4)]));
      fromArray(FLOATS, m, sums + at).add(d).intoArray(m, sums + at);
      d.fma(other, fromArray(FLOATS, m, sums + pixel + at)).intoArray(m, sums + pixel + at);
      at = at + COUNT == pixel ? 0 : at + COUNT;
    }
  }

  @Override
  public void affine(int target, int x, int g, int rows, int mask, int pixels, int channels) {
    arena.check(mask, GROUP);
    float[] m = checked(target, x, g, pixels, channels);
    int pixel = channels * GROUP;
    int at = 0;
    for (int i = 0; i < pixels * pixel; i += COUNT) {
      int row = rows + (at >> 4);
      FloatVector rest =
          fromArray(FLOATS, m, g + i)
              .fma(
                  broadcast(FLOATS, m[row + 2 * channels]),
                  broadcast(FLOATS, m[row + 3 * channels]));
      fromArray(FLOATS, m, x + i)
          .sub(broadcast(FLOATS, m[row]))
          .fma(broadcast(FLOATS, m[row + channels]), rest)
          .mul(fromArray(FLOATS, m, mask + (i & (GROUP - 1))))
          .intoArray(m, target + i);
      at = at + COUNT == pixel ? 0 : at + COUNT;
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
