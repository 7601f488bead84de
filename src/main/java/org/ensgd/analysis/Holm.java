package org.ensgd.analysis;

import java.util.Comparator;
import java.util.stream.IntStream;

/** Holm's step-down correction for testing several hypotheses at once. */
public final class Holm {
  private Holm() {}

  /** Returns the adjusted p-values, in the order given. */
  public static double[] adjust(double... pValues) {
    double[] adjusted = new double[pValues.length];
    int remaining = pValues.length;
    double highest = 0;
    for (int index :
        IntStream.range(0, pValues.length)
            .boxed()
            .sorted(Comparator.comparingDouble(at -> pValues[at]))
            .toList()) {
      highest = Math.max(highest, Math.min(1, remaining * pValues[index]));
      adjusted[index] = highest;
      remaining--;
    }
    return adjusted;
  }
}
