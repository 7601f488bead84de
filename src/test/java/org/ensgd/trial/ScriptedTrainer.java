package org.ensgd.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ensgd.data.Examples;
import org.ensgd.data.PreparedData;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;

/** Gives the losses and errors that a test dictates. Its one parameter counts the epochs. */
final class ScriptedTrainer implements Trainer {
  final List<Integer> examplesSeen = new ArrayList<>();
  IntToDoubleFunction lossOfBatchSize = size -> 1;
  int overflowsAfterEpoch = Integer.MAX_VALUE;

  private final PreparedData data;
  private final double[] validationErrors;

  ScriptedTrainer(PreparedData data, double... validationErrors) {
    this.data = data;
    this.validationErrors = validationErrors;
  }

  @Override
  public double step(int[] order, int from, int count) {
    for (int index = from; index < from + count; index++) {
      examplesSeen.add(order[index]);
    }
    return lossOfBatchSize.applyAsDouble(count);
  }

  /** The test error falls in every epoch, so choosing by it would always give the last. */
  @Override
  public double error(Examples examples) {
    return examples == data.validation() ? validationErrors[epochs() - 1] : 1.0 / epochs();
  }

  @Override
  public float[] parameters() {
    return new float[] {epochs() > overflowsAfterEpoch ? Float.POSITIVE_INFINITY : epochs()};
  }

  private int epochs() {
    return examplesSeen.size() / data.train().count();
  }

  @Override
  public String kernel() {
    return "scripted";
  }

  @Override
  public void close() {}

  @Override
  public StepTrace trace(int[] order, int from, int count) {
    throw new UnsupportedOperationException();
  }

  @Override
  public float[] outputs(Examples examples) {
    throw new UnsupportedOperationException();
  }

  @Override
  public TrainerState state() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void restore(TrainerState state) {
    throw new UnsupportedOperationException();
  }
}
