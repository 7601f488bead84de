package org.ensgd.score;

import java.util.stream.IntStream;

/**
 * The exponential to within a few units in the last place, with the same bits everywhere. {@code
 * Math.exp} lacks those, and {@code StrictMath.exp} would take most of the time of scoring.
 */
final class Exp {
  private static final int STEP_BITS = 8;
  private static final int STEPS = 1 << STEP_BITS;
  private static final double[] POWERS_OF_TWO =
      IntStream.range(0, STEPS).mapToDouble(j -> StrictMath.pow(2, (double) j / STEPS)).toArray();

  // ln 2 in two parts, the first of which is exact when multiplied by a number of steps.
  private static final double STEP_HIGH = 0x1.62e42feep-1 / STEPS;
  private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / STEPS;
  private static final double STEPS_PER_UNIT = 1 / (STEP_HIGH + STEP_LOW);

  /** Adding this rounds to a whole number, which then sits in the low bits of the sum. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double LAST_NORMAL = -708;

  private Exp() {}

  /** For x at most 0. */
  static double ofNegative(double x) {
    if (x < LAST_NORMAL) {
      return 0;
    }
    double shifted = x * STEPS_PER_UNIT + ROUNDER;
    int steps = (int) Double.doubleToRawLongBits(shifted);
    double r = x - (shifted - ROUNDER) * STEP_HIGH - (shifted - ROUNDER) * STEP_LOW;
    double series = 1 + (r + r * r * (1.0 / 2 + r * (1.0 / 6 + r * (1.0 / 24))));
    double scale = Double.longBitsToDouble((1023L + (steps >> STEP_BITS)) << 52);
    return series * POWERS_OF_TWO[steps & (STEPS - 1)] * scale;
  }
}
