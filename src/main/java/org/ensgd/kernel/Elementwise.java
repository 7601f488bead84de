package org.ensgd.kernel;

/** Loops over whole groups. A target may be one of the sources, but may not overlap one partly. */
public interface Elementwise {
  /** {@link #scale} gives 0 for results smaller than this, whose squares would be denormal. */
  float SMALLEST_SCALED = 1e-15f;

  /** target += source. */
  void add(int target, int source, int count);

  /** target = a·b. */
  void multiply(int target, int a, int b, int count);

  /** target = a / b, or 0 where b is at most {@code least}. */
  void divide(int target, int a, int b, float least, int count);

  /** target = source·factor. */
  void scale(int target, int source, float factor, int count);

  /** target = √max(source + addend, floor). */
  void root(int target, int source, float addend, float floor, int count);

  /** Zeroes the values whose gate is at most 0. A ReLU gates values by themselves. */
  void gate(int values, int gates, int count);

  /** target = addend + a·b over [rows][width]. A {@code bStride} of 0 repeats b's first row. */
  void multiplyAdd(int target, int addend, int a, int b, int bStride, int rows, int width);

  /** target[j] += Σᵢ a[i][j]·b[i][j]. */
  void addColumnDots(int target, int a, int b, int rows, int width);

  /** target = floor / max(source + addend, floor). */
  void invert(int target, int source, float addend, float floor, int count);

  /** Target's i-th group = means[at[i]] + deviations[at[i]]·(the group at normals + from[i]). */
  void perturbGroups(int target, int normals, Offsets from, int means, int deviations, Offsets at);
}
