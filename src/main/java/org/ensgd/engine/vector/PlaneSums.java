package org.ensgd.engine.vector;

import java.util.Arrays;

/** Sums over a layer's part of a plane, in one fixed order. */
final class PlaneSums {
  private final Setup setup;
  private final int sums;

  PlaneSums(Setup setup, ParameterBuffers parameters) {
    this.setup = setup;
    int widest =
        Arrays.stream(parameters.matrices).mapToInt(ParameterMatrix::stride).max().orElse(0);
    sums = setup.arena.reserve(1, widest);
  }

  /** Sums the rows from {@code from} up to {@code to}. */
  double sum(ParameterMatrix matrix, int plane, int from, int to) {
    int stride = matrix.stride();
    setup.arena.fill(sums, stride, 0f);
    for (int row = from; row < to; row++) {
      setup.kernels.elementwise().add(sums, plane + matrix.offset() + row * stride, stride);
    }
    double total = 0;
    for (int unit = 0; unit < matrix.units(); unit++) {
      total += setup.arena.floats()[sums + unit];
    }
    return total;
  }

  double mean(ParameterMatrix matrix, int plane, int from, int to) {
    return sum(matrix, plane, from, to) / ((to - from) * matrix.units());
  }
}
