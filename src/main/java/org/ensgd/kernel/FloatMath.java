package org.ensgd.kernel;

/**
 * Elementary functions from exactly rounded operations alone. The JDK's own differ between the
 * interpreter, the compiler and processors. The vector kernels repeat these steps one for one.
 */
final class FloatMath {
  static final float LN2_HIGH = 355f / 512;
  static final float LN2_LOW = (float) (0.6931471805599453 - LN2_HIGH);
  static final float LOG2_E = (float) (1 / 0.6931471805599453);
  static final int SQRT_HALF_BITS = 0x3F3504F3;
  static final int MANTISSA_BITS = 23;

  /** Adding this rounds to a whole number, which then sits in the low bits of the sum. */
  static final float ROUNDER = 0x1.8p23f;

  /** Below this exp gives 0, so that unlikely classes do not breed denormal gradients. */
  static final float EXP_CUTOFF = -40f;

  /** Maps the ints onto [-pi/2, pi/2]. */
  static final float HALF_ANGLE_PER_INT = (float) (Math.PI / 0x1p32);

  // Inverse factorials: the Taylor coefficients of exp, sin and cos.
  static final float F2 = 1f / 2;
  static final float F3 = 1f / 6;
  static final float F4 = 1f / 24;
  static final float F5 = 1f / 120;
  static final float F6 = 1f / 720;
  static final float F7 = 1f / 5040;
  static final float F8 = 1f / 40320;
  static final float F9 = 1f / 362880;
  static final float F10 = 1f / 3628800;
  static final float F11 = 1f / 39916800;
  static final float F12 = 1f / 479001600;

  // The normal tail is exp(-x²/2) times a polynomial in 1 / (1 + TAIL_SCALE·x), to within 1e-7:
  // formula 7.1.26 of Abramowitz and Stegun, rescaled.
  static final float TAIL_SCALE = (float) (0.3275911 / Math.sqrt(2));
  static final float T1 = (float) (0.254829592 / 2);
  static final float T2 = (float) (-0.284496736 / 2);
  static final float T3 = (float) (1.421413741 / 2);
  static final float T4 = (float) (-1.453152027 / 2);
  static final float T5 = (float) (1.061405429 / 2);
  static final float DENSITY_AT_ZERO = (float) (1 / Math.sqrt(2 * Math.PI));

  private FloatMath() {}

  /** The JVM has no flush-to-zero mode, and denormals can cost a hundred cycles each. */
  static float flush(float x, float smallest) {
    return Math.abs(x) < smallest ? 0f : x;
  }

  /** For x at most 0. */
  static float exp(float x) {
    if (x < EXP_CUTOFF) {
      return 0f;
    }
    float shifted = Math.fma(x, LOG2_E, ROUNDER);
    float power = shifted - ROUNDER;
    float r = Math.fma(power, -LN2_LOW, Math.fma(power, -LN2_HIGH, x));
    float series = Math.fma(Math.fma(Math.fma(F7, r, F6), r, F5), r, F4);
    series = Math.fma(Math.fma(Math.fma(Math.fma(series, r, F3), r, F2), r, 1f), r, 1f);
    return series * Float.intBitsToFloat((Float.floatToRawIntBits(shifted) + 127) << MANTISSA_BITS);
  }

  /** For positive normal x, by the series of artanh. */
  static float log(float x) {
    int bits = Float.floatToRawIntBits(x);
    int exponent = (bits - SQRT_HALF_BITS) >> MANTISSA_BITS;
    float mantissa = Float.intBitsToFloat(bits - (exponent << MANTISSA_BITS));
    float t = (mantissa - 1f) / (mantissa + 1f);
    float t2 = t * t;
    float series = Math.fma(Math.fma(Math.fma(2f / 9, t2, 2f / 7), t2, 2f / 5), t2, 2f / 3);
    return Math.fma((float) exponent, LN2_HIGH + LN2_LOW, Math.fma(series, t2, 2f) * t);
  }

  /** For x within [-pi/2, pi/2]. */
  static float sin(float x) {
    float x2 = x * x;
    float series = Math.fma(Math.fma(Math.fma(-F11, x2, F9), x2, -F7), x2, F5);
    return Math.fma(Math.fma(series, x2, -F3), x2, 1f) * x;
  }

  /** For x within [-pi/2, pi/2]. */
  static float cos(float x) {
    float x2 = x * x;
    float series = Math.fma(Math.fma(Math.fma(F12, x2, -F10), x2, F8), x2, -F6);
    return Math.fma(Math.fma(Math.fma(series, x2, F4), x2, -F2), x2, 1f);
  }
}
