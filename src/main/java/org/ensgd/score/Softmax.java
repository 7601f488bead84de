package org.ensgd.score;

/** Turns a classifier's outputs into probabilities, with the same bits everywhere. */
public final class Softmax {
  private Softmax() {}

  /** Writes one row's probabilities, and returns the first most likely class. */
  public static int apply(float[] logits, int from, int classes, double[] target, int at) {
    int best = 0;
    for (int other = 1; other < classes; other++) {
      best = logits[from + other] > logits[from + best] ? other : best;
    }
    double sum = 0;
    for (int each = 0; each < classes; each++) {
      target[at + each] = Exp.ofNegative((double) logits[from + each] - logits[from + best]);
      sum += target[at + each];
    }
    for (int each = 0; each < classes; each++) {
      target[at + each] /= sum;
    }
    return best;
  }
}
