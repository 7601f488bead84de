package org.ensgd.kernel;

import static org.ensgd.kernel.Arena.GROUP;

/** The plain-Java twin of {@link VectorChannels}. */
record PortableChannels(Arena arena) implements Channels {
  @Override
  public void dots(int map, int step, int a, int b, int pixels, int channels) {
    float[] m = arena.floats();
    for (int pixel = 0; pixel < pixels; pixel++) {
      for (int lane = 0; lane < GROUP; lane++) {
        float sum = 0;
        for (int channel = 0; channel < channels; channel++) {
          int i = (pixel * channels + channel) * GROUP + lane;
          sum = Math.fma(m[a + i], m[b + i], sum);
        }
        m[map + pixel * step + lane] = sum;
      }
    }
  }

  @Override
  public void addScaled(int target, int source, int map, int step, int pixels, int channels) {
    float[] m = arena.floats();
    for (int i = 0; i < pixels * channels * GROUP; i++) {
      float factor = m[map + i / GROUP / channels * step + i % GROUP];
      m[target + i] = Math.fma(m[source + i], factor, m[target + i]);
    }
  }

  @Override
  public void sumWindows(
      int target, int source, int step, int terms, float factor, float offset, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float sum = m[source + i];
      for (int term = 1; term < terms; term++) {
        sum += m[source + i + term * step];
      }
      m[target + i] = Math.fma(sum, factor, offset);
    }
  }

  @Override
  public void addMoments(
      int sums, int a, int aCentres, int b, int bCentres, int mask, int pixels, int channels) {
    float[] m = arena.floats();
    int pixel = channels * GROUP;
    for (int i = 0; i < pixels * pixel; i++) {
      int at = i % pixel;
      float d = (m[a + i] - m[aCentres + at / GROUP]) * m[mask + i % GROUP];
      m[sums + at] += d;
      m[sums + pixel + at] = Math.fma(d, m[b + i] - m[bCentres + at / GROUP], m[sums + pixel + at]);
    }
  }

  @Override
  public void affine(int target, int x, int g, int rows, int mask, int pixels, int channels) {
    float[] m = arena.floats();
    for (int i = 0; i < pixels * channels * GROUP; i++) {
      int at = rows + i / GROUP % channels;
      float rest = Math.fma(m[g + i], m[at + 2 * channels], m[at + 3 * channels]);
      m[target + i] = Math.fma(m[x + i] - m[at], m[at + channels], rest) * m[mask + i % GROUP];
    }
  }
}
