package org.ensgd.engine.vector;

import java.util.function.Function;
import org.ensgd.data.examples.Examples;
import org.ensgd.kernel.Arena;
import org.ensgd.kernel.Kernels;
import org.ensgd.model.Engine;
import org.ensgd.model.Trainer;
import org.ensgd.model.TrainingSpec;

/** The engine named {@code vector}. */
public final class VectorEngine implements Engine {
  private final Function<Arena, Kernels> kernels;

  /** Uses the fastest kernels of this JVM. */
  public VectorEngine() {
    this(Kernels::fastest);
  }

  public VectorEngine(Function<Arena, Kernels> kernels) {
    this.kernels = kernels;
  }

  @Override
  public int numericsVersion() {
    return 1;
  }

  @Override
  public void check(TrainingSpec spec, Examples train) {
    memoryBytes(spec, train, 1);
  }

  @Override
  public long memoryBytes(TrainingSpec spec, Examples train, int threads) {
    Arena arena = new Arena();
    return new VectorTrainer(new Setup(spec, train, Kernels.portable(arena), threads)).bytes();
  }

  @Override
  public Trainer open(TrainingSpec spec, Examples train, int threads) {
    VectorTrainer trainer =
        new VectorTrainer(new Setup(spec, train, kernels.apply(new Arena()), threads));
    trainer.start();
    return trainer;
  }
}
