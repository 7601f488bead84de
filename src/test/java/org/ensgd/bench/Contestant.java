package org.ensgd.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Something timed once in every round. */
record Contestant(String name, DoubleSupplier timing, List<Double> seconds) {
  Contestant(String name, DoubleSupplier timing) {
    this(name, timing, new ArrayList<>());
  }

  static double secondsOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) * 1e-9;
  }
}
