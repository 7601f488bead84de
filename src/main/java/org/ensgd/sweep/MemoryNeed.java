package org.ensgd.sweep;

import java.io.Serializable;
import org.ensgd.model.TrainingSpec;
import org.ensgd.trial.Engines;

/**
 * The bytes that a running trial takes, known before any are allocated.
 *
 * @param total on the heap and off it, without the data
 * @param heap the part of {@code total} that is on the heap
 * @param data on the heap too, but shared by the trials of a JVM
 */
record MemoryNeed(long total, long heap, String dataHash, long data) implements Serializable {
  /** Beside the trainer's own: the best epoch's, and a checkpoint's with Adam's two moments. */
  private static final int COPIES_OF_PARAMETERS = 4;

  static MemoryNeed of(PlannedTrial trial) {
    String engine = trial.settings().engine();
    TrainingSpec spec = trial.settings().trainingSpec(trial.data());
    long trainer = Engines.named(engine).memoryBytes(spec, trial.data().train());
    long copies = (long) COPIES_OF_PARAMETERS * Float.BYTES * spec.network().parameterCount();
    return new MemoryNeed(
        trainer + copies,
        engine.equals("dl4j") ? copies : trainer + copies,
        trial.trial().dataHash(),
        trial.data().bytes());
  }
}
