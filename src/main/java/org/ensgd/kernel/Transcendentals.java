package org.ensgd.kernel;

/** The kernels that need exp, log, sin or cos, all as {@link FloatMath} defines them. */
public interface Transcendentals {
  /** Returns how many groups {@link #normals} writes when asked for this many. */
  static int groupsWritten(int groups) {
    return (groups + 3) / 4 * 4;
  }

  /** Writes the stream's first standard normals as groups that lie {@code stride} apart. */
  void normals(RandomStream stream, int target, int stride, int groups);

  /**
   * Takes the softmax of each column of logits[classes][width].
   *
   * @param target receives probability·weight, with one weight for each column
   * @param largest receives each column's largest logit
   * @param sums receives each column's Σ exp(logit − largest)
   */
  void softmax(int target, int logits, int weights, int largest, int sums, int classes, int width);

  /** Writes {@link RandomStream#dropoutFactors} back to back, as many groups as for normals. */
  void dropoutFactors(RandomStream stream, int target, int groups, float rate);

  /** Replaces each x by x·Φ(x), and writes the derivative to {@code slopes}. */
  void gelu(int values, int slopes, int count);

  /** Replaces each x by tanh x, and writes the derivative to {@code slopes}. */
  void tanh(int values, int slopes, int count);
}
