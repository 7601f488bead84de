package org.ensgd.score;

import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.study.TrivialBaseline;

/** Finds and scores the {@link TrivialBaseline} of a data set. */
public final class TrivialBaselines {
  private TrivialBaselines() {}

  /** Takes the commonest class, with the classes' shares as probabilities, or else the mean. */
  public static TrivialBaseline of(PreparedData data) {
    if (data.regression()) {
      Examples train = data.train();
      double sum = 0;
      for (int row = 0; row < train.count(); row++) {
        sum += train.weight(row) * data.target().toLabel(train.target(row));
      }
      // The weights' mean is 1, and a plain label is standardized so that its mean is 0.
      boolean isPlain = !data.target().isLog() && train.labels().weights() == null;
      return always(
          "the mean",
          new float[] {isPlain ? 0 : (float) data.target().toOutput(sum / train.count())},
          data);
    }
    double[] counts = classCounts(data.train(), data.classes());
    int commonest = 0;
    float[] logits = new float[counts.length];
    for (int label = 0; label < counts.length; label++) {
      commonest = counts[label] > counts[commonest] ? label : commonest;
      logits[label] = (float) StrictMath.log(counts[label] / data.train().count());
    }
    return always("'" + data.classNames().get(commonest) + "'", logits, data);
  }

  /** Returns the number of rows of each class, by their weights. */
  public static double[] classCounts(Examples examples, int classes) {
    double[] counts = new double[classes];
    for (int row = 0; row < examples.count(); row++) {
      counts[examples.label(row)] += examples.weight(row);
    }
    return counts;
  }

  private static TrivialBaseline always(String answer, float[] output, PreparedData data) {
    float[] outputs = new float[Math.multiplyExact(data.test().count(), output.length)];
    for (int at = 0; at < outputs.length; at += output.length) {
      System.arraycopy(output, 0, outputs, at, output.length);
    }
    return new TrivialBaseline(
        answer, Predictions.of(data.preprocessing(), data.test(), outputs).scores());
  }
}
