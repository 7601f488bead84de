package org.ensgd.data;

/** A mean and the population's deviation, which is 1 for constant values as in scikit-learn. */
public record Moments(double mean, double deviation) {
  /** Passes over NaN. The order of the sums is part of stored data hashes. */
  static Moments of(double[] values) {
    // Sums of differences from the first value are exactly zero for a constant column.
    double first = Double.NaN;
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        first = count++ == 0 ? value : first;
        sum += value - first;
      }
    }
    if (count == 0) {
      return new Moments(0, 1);
    }
    double mean = first + sum / count;
    double squares = 0;
    for (double value : values) {
      squares += Double.isNaN(value) ? 0 : (value - mean) * (value - mean);
    }
    double deviation = Math.sqrt(squares / count);
    return new Moments(mean, deviation == 0 ? 1 : deviation);
  }

  /** Adding zero turns -0.0 into 0.0, so that its spelling does not change the hash. */
  float standardise(double value) {
    return (float) ((value - mean) / deviation) + 0f;
  }
}
