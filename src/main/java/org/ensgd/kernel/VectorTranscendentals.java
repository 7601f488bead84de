package org.ensgd.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.FloatMath.F10;
import static org.ensgd.kernel.FloatMath.F11;
import static org.ensgd.kernel.FloatMath.F12;
import static org.ensgd.kernel.FloatMath.F2;
import static org.ensgd.kernel.FloatMath.F3;
import static org.ensgd.kernel.FloatMath.F4;
import static org.ensgd.kernel.FloatMath.F5;
import static org.ensgd.kernel.FloatMath.F6;
import static org.ensgd.kernel.FloatMath.F7;
import static org.ensgd.kernel.FloatMath.F8;
import static org.ensgd.kernel.FloatMath.F9;
import static org.ensgd.kernel.FloatMath.MANTISSA_BITS;
import static org.ensgd.kernel.Lanes.COUNT;
import static org.ensgd.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;

/**
 * {@link Transcendentals} on the Vector API. Each is cut into short passes, since the JIT stops
 * inlining, and starts boxing, in a method that grows too large.
 */
record VectorTranscendentals(Arena arena) implements Transcendentals {
  private static final int NO_SUMS = -1;

  private interface NormalPass {
    void apply(RandomStream stream, float[] m, int target, int stride, int groups);
  }

  /** Three targets at one call site keep the JIT from inlining them into one method again. */
  private static final NormalPass[] NORMAL_PASSES = {
    VectorThreefry::fill,
    (stream, m, target, stride, groups) -> radii(m, target, stride, groups / 2),
    (stream, m, target, stride, groups) -> rotate(m, target, stride, groups / 2)
  };

  private interface ActivationPass {
    void apply(float[] m, int values, int slopes, int count);
  }

  private static final ActivationPass EXPONENTIATE =
      (m, values, slopes, count) ->
          exponentiate(m, slopes, slopes, Arena.ZEROS, NO_SUMS, count / COUNT, COUNT);
  private static final ActivationPass[] GELU_PASSES = {
    VectorTranscendentals::bellExponents, EXPONENTIATE, VectorTranscendentals::finishGelu
  };
  private static final ActivationPass[] TANH_PASSES = {
    VectorTranscendentals::tanhExponents, EXPONENTIATE, VectorTranscendentals::finishTanh
  };

  @Override
  public void normals(RandomStream stream, int target, int stride, int groups) {
    int written = Transcendentals.groupsWritten(groups);
    arena.checkRows(target, written, stride, GROUP);
    for (NormalPass pass : NORMAL_PASSES) {
      pass.apply(stream, arena.floats(), target, stride, written);
    }
  }

  /** Replaces the first group of each pair by √(−2 ln u). */
  private static void radii(float[] m, int target, int stride, int pairs) {
    for (int i = 0; i < pairs * GROUP; i += COUNT) {
      int at = target + (i >> 4) * 2 * stride + (i & (GROUP - 1));
      IntVector bits = fromArray(FLOATS, m, at).add(0.5f).mul(0x1p-31f).reinterpretAsInts();
      IntVector exponent =
          bits.sub(FloatMath.SQRT_HALF_BITS).lanewise(VectorOperators.ASHR, MANTISSA_BITS);
      FloatVector mantissa =
          bits.sub(exponent.lanewise(VectorOperators.LSHL, MANTISSA_BITS)).reinterpretAsFloats();
      FloatVector t = mantissa.sub(1f).div(mantissa.add(1f));
      FloatVector t2 = t.mul(t);
      FloatVector series =
          t2.fma(2f / 9, 2f / 7)
              .fma(t2, broadcast(FLOATS, 2f / 5))
              .fma(t2, broadcast(FLOATS, 2f / 3))
              .fma(t2, broadcast(FLOATS, 2f));
      ((FloatVector) exponent.convertShape(VectorOperators.I2F, FLOATS, 0))
          .fma(broadcast(FLOATS, FloatMath.LN2_HIGH + FloatMath.LN2_LOW), series.mul(t))
          .mul(-2f)
          .sqrt()
          .intoArray(m, at);
    }
  }

  /** Replaces each pair of radius and angle by its two coordinates. */
  private static void rotate(float[] m, int target, int stride, int pairs) {
    for (int i = 0; i < pairs * GROUP; i += COUNT) {
      int at = target + (i >> 4) * 2 * stride + (i & (GROUP - 1));
      FloatVector x = fromArray(FLOATS, m, at + stride).mul(FloatMath.HALF_ANGLE_PER_INT);
      FloatVector x2 = x.mul(x);
      FloatVector sine =
          x2.fma(-F11, F9)
              .fma(x2, broadcast(FLOATS, -F7))
              .fma(x2, broadcast(FLOATS, F5))
              .fma(x2, broadcast(FLOATS, -F3))
              .fma(x2, broadcast(FLOATS, 1f))
              .mul(x);
      FloatVector cosine =
          x2.fma(F12, -F10)
              .fma(x2, broadcast(FLOATS, F8))
              .fma(x2, broadcast(FLOATS, -F6))
              .fma(x2, broadcast(FLOATS, F4))
              .fma(x2, broadcast(FLOATS, -F2))
              .fma(x2, broadcast(FLOATS, 1f));
      FloatVector radius = fromArray(FLOATS, m, at);
      radius.mul(cosine.sub(sine).mul(cosine.add(sine))).intoArray(m, at);
      radius.mul(sine.add(sine).mul(cosine)).intoArray(m, at + stride);
    }
  }

  @Override
  public void softmax(
      int target, int logits, int weights, int largest, int sums, int classes, int width) {
    arena.checkRows(target, classes, width, width);
    arena.checkRows(logits, classes, width, width);
    arena.check(weights, width);
    arena.check(largest, width);
    arena.check(sums, width);
    float[] m = arena.floats();
    for (int i = 0; i < width; i += COUNT) {
      findLargest(m, logits + i, largest + i, classes, width);
      exponentiate(m, target + i, logits + i, largest + i, sums + i, classes, width);
      normalize(m, target + i, weights + i, sums + i, classes, width);
    }
  }

  private static void findLargest(float[] m, int logits, int largest, int classes, int width) {
    FloatVector top = fromArray(FLOATS, m, logits);
    for (int row = 0; row < classes; row++) {
      FloatVector logit = fromArray(FLOATS, m, logits + row * width);
      top = top.blend(logit, top.lt(logit));
    }
    top.intoArray(m, largest);
  }

  private static void exponentiate(
      float[] m, int target, int logits, int largest, int sums, int classes, int width) {
    FloatVector top = fromArray(FLOATS, m, largest);
    FloatVector sum = broadcast(FLOATS, 0f);
    for (int row = 0; row < classes; row++) {
      FloatVector x = fromArray(FLOATS, m, logits + row * width).sub(top);
      FloatVector shifted = x.fma(FloatMath.LOG2_E, FloatMath.ROUNDER);
      FloatVector power = shifted.sub(FloatMath.ROUNDER);
      FloatVector r = power.fma(broadcast(FLOATS, -FloatMath.LN2_HIGH), x);
      r = power.fma(broadcast(FLOATS, -FloatMath.LN2_LOW), r);
      FloatVector scale =
          shifted
              .reinterpretAsInts()
              .add(127)
              .lanewise(VectorOperators.LSHL, MANTISSA_BITS)
              .reinterpretAsFloats();
      FloatVector exp =
          r.fma(F7, F6)
              .fma(r, broadcast(FLOATS, F5))
              .fma(r, broadcast(FLOATS, F4))
              .fma(r, broadcast(FLOATS, F3))
              .fma(r, broadcast(FLOATS, F2))
              .fma(r, broadcast(FLOATS, 1f))
              .fma(r, broadcast(FLOATS, 1f))
              .mul(scale)
              .blend(0f, x.lt(FloatMath.EXP_CUTOFF));
      exp.intoArray(m, target + row * width);
      sum = sum.add(exp);
    }
    if (sums != NO_SUMS) {
      sum.intoArray(m, sums);
    }
  }

  private static void normalize(
      float[] m, int target, int weights, int sums, int classes, int width) {
    FloatVector factor = fromArray(FLOATS, m, weights).div(fromArray(FLOATS, m, sums));
    for (int row = 0; row < classes; row++) {
      fromArray(FLOATS, m, target + row * width).mul(factor).intoArray(m, target + row * width);
    }
  }

  @Override
  public void dropoutFactors(RandomStream stream, int target, int groups, float rate) {
    int written = Transcendentals.groupsWritten(groups);
    arena.checkRows(target, written, GROUP, GROUP);
    float[] m = arena.floats();
    VectorThreefry.fill(stream, m, target, GROUP, written);
    FloatVector kept = broadcast(FLOATS, 1 / (1 - rate));
    FloatVector least = broadcast(FLOATS, rate * 0x1p31f);
    for (int at = target; at < target + written * GROUP; at += COUNT) {
      kept.blend(0f, fromArray(FLOATS, m, at).abs().lt(least)).intoArray(m, at);
    }
  }

  @Override
  public void gelu(int values, int slopes, int count) {
    activate(GELU_PASSES, values, slopes, count);
  }

  @Override
  public void tanh(int values, int slopes, int count) {
    activate(TANH_PASSES, values, slopes, count);
  }

  private void activate(ActivationPass[] passes, int values, int slopes, int count) {
    arena.checkGroups(values, count);
    arena.check(slopes, count);
    for (ActivationPass pass : passes) {
      pass.apply(arena.floats(), values, slopes, count);
    }
  }

  private static void bellExponents(float[] m, int values, int slopes, int count) {
    for (int i = 0; i < count; i += COUNT) {
      FloatVector x = fromArray(FLOATS, m, values + i);
      x.mul(x).mul(-0.5f).intoArray(m, slopes + i);
    }
  }

  private static void finishGelu(float[] m, int values, int slopes, int count) {
    FloatVector one = broadcast(FLOATS, 1f);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector x = fromArray(FLOATS, m, values + i);
      FloatVector bell = fromArray(FLOATS, m, slopes + i);
      FloatVector t = one.div(x.abs().fma(FloatMath.TAIL_SCALE, 1f));
      FloatVector tail =
          t.fma(FloatMath.T5, FloatMath.T4)
              .fma(t, broadcast(FLOATS, FloatMath.T3))
              .fma(t, broadcast(FLOATS, FloatMath.T2))
              .fma(t, broadcast(FLOATS, FloatMath.T1))
              .mul(t)
              .mul(bell);
      FloatVector below = one.sub(tail).blend(tail, x.lt(0f));
      x.mul(FloatMath.DENSITY_AT_ZERO).fma(bell, below).intoArray(m, slopes + i);
      x.mul(below).intoArray(m, values + i);
    }
  }

  private static void tanhExponents(float[] m, int values, int slopes, int count) {
    for (int i = 0; i < count; i += COUNT) {
      fromArray(FLOATS, m, values + i).abs().mul(-2f).intoArray(m, slopes + i);
    }
  }

  private static void finishTanh(float[] m, int values, int slopes, int count) {
    FloatVector one = broadcast(FLOATS, 1f);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector small = fromArray(FLOATS, m, slopes + i);
      FloatVector size = one.sub(small).div(one.add(small));
      one.sub(size.mul(size)).intoArray(m, slopes + i);
      size.blend(size.neg(), fromArray(FLOATS, m, values + i).lt(0f)).intoArray(m, values + i);
    }
  }
}
