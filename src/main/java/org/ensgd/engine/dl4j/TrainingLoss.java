package org.ensgd.engine.dl4j;

import java.util.function.IntToDoubleFunction;
import org.ensgd.model.Loss;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.linalg.lossfunctions.impl.LossMCXENT;

/**
 * A trial's loss. The cross-entropy has DL4J's gradient but another score: DL4J clips
 * probabilities, which caps an example's loss at 23 and would hide a diverging trial.
 */
final class TrainingLoss extends LossMCXENT {
  private static final long serialVersionUID = 1L;

  private final transient Loss loss;
  private float[] logits = {};
  private transient IntToDoubleFunction rowWeights = row -> 1;

  TrainingLoss(Loss loss) {
    this.loss = loss;
  }

  /** Gives the weights of the rows that are scored next. */
  void weigh(IntToDoubleFunction weights) {
    rowWeights = weights;
  }

  /** Returns what was last scored, as [example][class]. */
  float[] logits() {
    return logits;
  }

  @Override
  public double computeScore(
      INDArray labels, INDArray preOutput, IActivation activation, INDArray mask, boolean average) {
    logits = NativeFloats.read(preOutput.dup('c'));
    float[] oneHot = NativeFloats.read(labels);
    int classes = preOutput.columns();
    double sum = 0;
    for (int row = 0; row < logits.length; row += classes) {
      if (!(loss instanceof Loss.CrossEntropy entropy)) {
        double error = (double) logits[row] - oneHot[row];
        sum += rowWeights.applyAsDouble(row) * error * error;
        continue;
      }
      double weight =
          entropy.weightOf(firstLargest(oneHot, row, classes))
              * rowWeights.applyAsDouble(row / classes);
      double largest = logits[row + firstLargest(logits, row, classes)];
      double total = 0;
      for (int i = row; i < row + classes; i++) {
        total += StrictMath.exp(logits[i] - largest);
        sum +=
            weight
                * ((1 - entropy.smoothing()) * oneHot[i] + entropy.smoothing() / classes)
                * (largest - logits[i]);
      }
      sum += weight * StrictMath.log(total);
    }
    return average ? sum / preOutput.rows() : sum;
  }

  @Override
  public INDArray computeGradient(
      INDArray labels, INDArray preOutput, IActivation activation, INDArray mask) {
    float[] oneHot = NativeFloats.read(labels);
    float[] weights = new float[labels.rows()];
    for (int row = 0; row < weights.length; row++) {
      double factor =
          loss instanceof Loss.CrossEntropy entropy
              ? entropy.weightOf(firstLargest(oneHot, row * labels.columns(), labels.columns()))
              : 2;
      weights[row] = (float) (factor * rowWeights.applyAsDouble(row));
    }
    INDArray factors = Nd4j.createFromArray(weights).reshape(-1, 1);
    if (!(loss instanceof Loss.CrossEntropy entropy)) {
      return preOutput.sub(labels).muliColumnVector(factors);
    }
    INDArray smoothed =
        labels.mul(1 - entropy.smoothing()).addi(entropy.smoothing() / labels.columns());
    return super.computeGradient(smoothed, preOutput, activation, mask).muliColumnVector(factors);
  }

  /** Returns the most likely class of the row that starts at {@code scores[from]}. */
  static int firstLargest(float[] scores, int from, int classes) {
    int best = 0;
    for (int other = 1; other < classes; other++) {
      best = scores[from + other] > scores[from + best] ? other : best;
    }
    return best;
  }
}
