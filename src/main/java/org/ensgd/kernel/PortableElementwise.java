package org.ensgd.kernel;

import static org.ensgd.kernel.Arena.GROUP;

/** The plain-Java twin of {@link VectorElementwise}. */
record PortableElementwise(Arena arena) implements Elementwise {
  @Override
  public void add(int target, int source, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      m[target + i] += m[source + i];
    }
  }

  @Override
  public void multiply(int target, int a, int b, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      m[target + i] = m[a + i] * m[b + i];
    }
  }

  @Override
  public void divide(int target, int a, int b, float least, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      m[target + i] = m[b + i] <= least ? 0 : m[a + i] / m[b + i];
    }
  }

  @Override
  public void scale(int target, int source, float factor, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      m[target + i] = FloatMath.flush(m[source + i] * factor, SMALLEST_SCALED);
    }
  }

  @Override
  public void root(int target, int source, float addend, float floor, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float sum = m[source + i] + addend;
      m[target + i] = (float) Math.sqrt(sum < floor ? floor : sum);
    }
  }

  @Override
  public void gate(int values, int gates, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      m[values + i] = m[gates + i] <= 0 ? 0 : m[values + i];
    }
  }

  @Override
  public void multiplyAdd(int target, int addend, int a, int b, int bStride, int rows, int width) {
    float[] m = arena.floats();
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < width; column++) {
        int i = row * width + column;
        m[target + i] = Math.fma(m[a + i], m[b + row * bStride + column], m[addend + i]);
      }
    }
  }

  @Override
  public void addColumnDots(int target, int a, int b, int rows, int width) {
    for (int row = 0; row < rows; row++) {
      multiplyAdd(target, target, a + row * width, b + row * width, 0, 1, width);
    }
  }

  @Override
  public void invert(int target, int source, float addend, float floor, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float sum = m[source + i] + addend;
      m[target + i] = floor / (sum < floor ? floor : sum);
    }
  }

  @Override
  public void perturbGroups(
      int target, int normals, Offsets from, int means, int deviations, Offsets at) {
    float[] m = arena.floats();
    for (int i = 0; i < at.count() * GROUP; i++) {
      int parameter = at.get(i / GROUP);
      float normal = m[normals + from.get(i / GROUP) + i % GROUP];
      m[target + i] = Math.fma(normal, m[deviations + parameter], m[means + parameter]);
    }
  }
}
