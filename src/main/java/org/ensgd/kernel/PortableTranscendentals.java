package org.ensgd.kernel;

/** The plain-Java twin of {@link VectorTranscendentals}. */
record PortableTranscendentals(Arena arena) implements Transcendentals {
  @Override
  public void normals(RandomStream stream, int target, int stride, int groups) {
    stream.fillNormals(arena.floats(), target, stride, Transcendentals.groupsWritten(groups));
  }

  @Override
  public void softmax(
      int target, int logits, int weights, int largest, int sums, int classes, int width) {
    float[] m = arena.floats();
    int end = classes * width;
    for (int column = 0; column < width; column++) {
      float top = m[logits + column];
      for (int i = column; i < end; i += width) {
        top = top < m[logits + i] ? m[logits + i] : top;
      }
      float sum = 0;
      for (int i = column; i < end; i += width) {
        m[target + i] = FloatMath.exp(m[logits + i] - top);
        sum += m[target + i];
      }
      float factor = m[weights + column] / sum;
      for (int i = column; i < end; i += width) {
        m[target + i] *= factor;
      }
      m[largest + column] = top;
      m[sums + column] = sum;
    }
  }

  @Override
  public void dropoutFactors(RandomStream stream, int target, int groups, float rate) {
    stream.fillDropoutFactors(arena.floats(), target, Transcendentals.groupsWritten(groups), rate);
  }

  @Override
  public void gelu(int values, int slopes, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float x = m[values + i];
      float bell = FloatMath.exp(x * x * -0.5f);
      float t = 1 / Math.fma(Math.abs(x), FloatMath.TAIL_SCALE, 1f);
      float series = Math.fma(Math.fma(t, FloatMath.T5, FloatMath.T4), t, FloatMath.T3);
      float tail = Math.fma(Math.fma(series, t, FloatMath.T2), t, FloatMath.T1) * t * bell;
      float below = x < 0 ? tail : 1 - tail;
      m[slopes + i] = Math.fma(x * FloatMath.DENSITY_AT_ZERO, bell, below);
      m[values + i] = x * below;
    }
  }

  @Override
  public void tanh(int values, int slopes, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float x = m[values + i];
      float small = FloatMath.exp(Math.abs(x) * -2f);
      float size = (1 - small) / (1 + small);
      m[slopes + i] = 1 - size * size;
      m[values + i] = x < 0 ? -size : size;
    }
  }
}
