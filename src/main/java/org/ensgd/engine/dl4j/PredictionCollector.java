package org.ensgd.engine.dl4j;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.nd4j.evaluation.BaseEvaluation;
import org.nd4j.evaluation.IMetric;
import org.nd4j.linalg.api.ndarray.INDArray;

/**
 * A DL4J evaluation that keeps each row's outputs, from which every figure follows. DL4J's own
 * {@code Evaluation} does not survive Kryo. Each example's metadata is its row number.
 */
final class PredictionCollector extends BaseEvaluation<PredictionCollector> {
  private static final long serialVersionUID = 1L;

  private final ArrayList<Minibatch> minibatches = new ArrayList<>();

  /** Not a record, which Kryo cannot carry. */
  private static final class Minibatch implements Serializable {
    private static final long serialVersionUID = 1L;

    final int[] rows;
    final float[][] outputs;

    Minibatch(int[] rows, float[][] outputs) {
      this.rows = rows;
      this.outputs = outputs;
    }
  }

  /** Returns the outputs as [row][output]. */
  float[] inRowOrder(int count, int width) {
    float[] all = new float[Math.multiplyExact(count, width)];
    int seen = 0;
    for (Minibatch minibatch : minibatches) {
      for (int i = 0; i < minibatch.rows.length; i++, seen++) {
        System.arraycopy(minibatch.outputs[i], 0, all, minibatch.rows[i] * width, width);
      }
    }
    if (seen != count) {
      throw new IllegalStateException("DL4J Spark scored " + seen + " of " + count + " rows");
    }
    return all;
  }

  @Override
  public void eval(
      INDArray labels, INDArray output, INDArray mask, List<? extends Serializable> rowNumbers) {
    int[] rows = rowNumbers.stream().mapToInt(Integer.class::cast).toArray();
    minibatches.add(new Minibatch(rows, output.toFloatMatrix()));
  }

  @Override
  public void merge(PredictionCollector other) {
    minibatches.addAll(other.minibatches);
  }

  @Override
  public void reset() {
    minibatches.clear();
  }

  @Override
  public String stats() {
    return "predictions for " + minibatches.size() + " minibatches";
  }

  @Override
  public double getValue(IMetric metric) {
    throw new UnsupportedOperationException("predictions have no " + metric);
  }

  @Override
  public PredictionCollector newInstance() {
    return new PredictionCollector();
  }
}
