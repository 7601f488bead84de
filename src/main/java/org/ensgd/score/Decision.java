package org.ensgd.score;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.ensgd.study.Metric;

/**
 * Which class a model answers: the one whose logit plus its offset is largest, the first of equals.
 * The probabilities do not depend on it.
 *
 * @param offsets one for each class, or none to answer the most likely class
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Decision(float[] offsets) {
  public static final Decision LIKELIEST = new Decision(new float[0]);

  /** Answers the second of two classes where its probability is above the threshold. */
  public static Decision above(double threshold) {
    return ofMargin((float) StrictMath.log(threshold / (1 - threshold)));
  }

  private static Decision ofMargin(float margin) {
    return new Decision(new float[] {0, -margin});
  }

  /**
   * Finds the threshold that scores best on rows of two classes. It lies halfway between two rows'
   * logits, and of equally good ones it is the nearest to a probability of a half.
   *
   * @param metric error, balanced error or macro F1
   */
  public static Decision tuned(ClassPredictions rows, Metric metric) {
    // A row's margin and its number, packed so that they sort by the margin.
    long[] sorted = new long[rows.rows()];
    for (int row = 0; row < sorted.length; row++) {
      int bits = Float.floatToIntBits(rows.margin(row) + 0f);
      sorted[row] = (long) (bits ^ (bits >> 31 & Integer.MAX_VALUE)) << Integer.SIZE | row;
    }
    Arrays.sort(sorted);
    double[] totals = rows.classes().stream().mapToDouble(ClassScore::rowsWeight).toArray();
    double[] below = new double[2];
    double least = Double.POSITIVE_INFINITY;
    float best = 0;
    for (int at = 0; at + 1 < sorted.length; at++) {
      int row = (int) sorted[at];
      below[rows.label(row)] += rows.weight(row);
      float next = rows.margin((int) sorted[at + 1]);
      float margin = rows.margin(row) / 2 + next / 2;
      double cost = cost(metric, below[0], totals[0] - below[0], below[1], totals[1] - below[1]);
      if (margin < next && (cost < least || (cost == least && Math.abs(margin) < Math.abs(best)))) {
        least = cost;
        best = margin;
      }
    }
    return ofMargin(best);
  }

  /**
   * Takes the weights of the true negatives, false positives, false negatives and true positives.
   */
  private static double cost(Metric metric, double tn, double fp, double fn, double tp) {
    if (metric.equals(Metrics.ERROR)) {
      return fp + fn;
    }
    return metric.equals(Metrics.BALANCED_ERROR)
        ? fp / (tn + fp) + fn / (fn + tp)
        : -tn / (2 * tn + fp + fn) - tp / (2 * tp + fp + fn);
  }

  public boolean isLikeliest() {
    return offsets.length == 0;
  }

  /** Returns the probability above which the second of two classes is answered, if it is stated. */
  public OptionalDouble threshold() {
    return offsets.length == 2
        ? OptionalDouble.of(1 / (1 + StrictMath.exp((double) offsets[1] - offsets[0])))
        : OptionalDouble.empty();
  }

  /** Returns the class of the row whose logits start at {@code from}. */
  public int choose(float[] logits, int from, int likeliest) {
    int best = isLikeliest() ? likeliest : 0;
    for (int other = 1; other < offsets.length; other++) {
      if ((double) logits[from + other] + offsets[other]
          > (double) logits[from + best] + offsets[best]) {
        best = other;
      }
    }
    return best;
  }
}
