package org.ensgd.testing;

import org.ensgd.data.examples.Examples;
import org.ensgd.model.Trainer;

/** Reads classes off a trainer's outputs. */
public final class Likeliest {
  private Likeliest() {}

  /** Returns each example's most likely class, the first of equals. */
  public static int[] classes(Trainer trainer, Examples examples) {
    float[] logits = trainer.outputs(examples);
    int[] predicted = new int[examples.count()];
    int classes = logits.length / Math.max(1, predicted.length);
    for (int example = 0; example < predicted.length; example++) {
      int row = example * classes;
      for (int other = 1; other < classes; other++) {
        if (logits[row + other] > logits[row + predicted[example]]) {
          predicted[example] = other;
        }
      }
    }
    return predicted;
  }
}
