package org.ensgd.engine.vector;

import java.util.Arrays;

/** Sums over a layer's part of a plane, in one fixed order. */
final class PlaneSums {
  /** Rows summed per call, few enough to stay in the first-level cache. */
  private static final int ROWS_AT_ONCE = 32;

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
    for (int row = from; row < to; row += ROWS_AT_ONCE) {
      int rows = Math.min(ROWS_AT_ONCE, to - row);
      setup
          .kernels
          .elementwise()
          .addColumnSums(sums, plane + matrix.offset() + row * stride, rows, stride);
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
