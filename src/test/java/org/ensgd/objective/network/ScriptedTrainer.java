package org.ensgd.objective.network;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ensgd.data.PreparedData;
import org.ensgd.data.examples.Examples;
import org.ensgd.model.StepTrace;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainerState;

/** Gives the losses and errors that a test dictates. Its one parameter counts the epochs. */
final class ScriptedTrainer implements Trainer {
  final List<Integer> examplesSeen = new ArrayList<>();
  IntToDoubleFunction lossOfBatchSize = size -> 1;
  IntToDoubleFunction confidenceInEpoch = epoch -> 1;
  int overflowsAfterEpoch = Integer.MAX_VALUE;

  private final PreparedData data;
  private final int[] wrongInValidation;

  ScriptedTrainer(PreparedData data, int... wrongInValidation) {
    this.data = data;
    this.wrongInValidation = wrongInValidation;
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
  public float[] outputs(Examples examples) {
    int wrong = examples == data.validation() ? wrongInValidation[epochs() - 1] : 100 - epochs();
    int classes = data.classes();
    float[] logits = new float[examples.count() * classes];
    for (int row = 0; row < examples.count(); row++) {
      int answer = (examples.label(row) + (row < wrong ? 1 : 0)) % classes;
      logits[row * classes + answer] = (float) confidenceInEpoch.applyAsDouble(epochs());
    }
    return logits;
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
  public TrainerState state() {
    throw new UnsupportedOperationException();
  }

  @Override
  public void restore(TrainerState state) {
    throw new UnsupportedOperationException();
  }
}
