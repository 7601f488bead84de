package org.ensgd.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.ensgd.kernel.Lanes.COUNT;
import static org.ensgd.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;

/** {@link Updates} on the Vector API. */
record VectorUpdates(Arena arena) implements Updates {
  @Override
  public void adam(StepRule rule, int weights, int gradient, int mean, int square, int count) {
    arena.check(mean, count);
    arena.check(square, count);
    float[] m = checked(weights, gradient, count);
    FloatVector decay = broadcast(FLOATS, rule.decay);
    FloatVector beta1 = broadcast(FLOATS, rule.beta1);
    FloatVector beta2 = broadcast(FLOATS, rule.beta2);
    FloatVector gain1 = broadcast(FLOATS, rule.gain1);
    FloatVector gain2 = broadcast(FLOATS, rule.gain2);
    FloatVector rootFactor = broadcast(FLOATS, rule.rootFactor);
    FloatVector epsilon = broadcast(FLOATS, rule.epsilon);
    FloatVector rate = broadcast(FLOATS, -rule.adamRate);
    FloatVector kept = broadcast(FLOATS, rule.kept);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector w = fromArray(FLOATS, m, weights + i);
      FloatVector g = w.fma(decay, fromArray(FLOATS, m, gradient + i));
      g = g.blend(0f, g.abs().lt(SMALLEST_GRADIENT));
      FloatVector first = g.fma(gain1, fromArray(FLOATS, m, mean + i).mul(beta1));
      first = first.blend(0f, first.abs().lt(SMALLEST_MEAN));
      FloatVector second = g.mul(gain2).fma(g, fromArray(FLOATS, m, square + i).mul(beta2));
      second = second.blend(0f, second.lt(SMALLEST_SQUARE));
      first.intoArray(m, mean + i);
      second.intoArray(m, square + i);
      first
          .div(second.sqrt().fma(rootFactor, epsilon))
          .fma(rate, w.mul(kept))
          .intoArray(m, weights + i);
    }
  }

  @Override
  public void adamWithoutGradient(StepRule rule, int weights, int mean, int square, int count) {
    arena.check(square, count);
    float[] m = checked(weights, mean, count);
    FloatVector beta1 = broadcast(FLOATS, rule.beta1);
    FloatVector beta2 = broadcast(FLOATS, rule.beta2);
    FloatVector rootFactor = broadcast(FLOATS, rule.rootFactor);
    FloatVector epsilon = broadcast(FLOATS, rule.epsilon);
    FloatVector rate = broadcast(FLOATS, -rule.adamRate);
    FloatVector kept = broadcast(FLOATS, rule.kept);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector first = fromArray(FLOATS, m, mean + i).mul(beta1);
      first = first.blend(0f, first.abs().lt(SMALLEST_MEAN));
      FloatVector second = fromArray(FLOATS, m, square + i).mul(beta2);
      second = second.blend(0f, second.lt(SMALLEST_SQUARE));
      first.intoArray(m, mean + i);
      second.intoArray(m, square + i);
      first
          .div(second.sqrt().fma(rootFactor, epsilon))
          .fma(rate, fromArray(FLOATS, m, weights + i).mul(kept))
          .intoArray(m, weights + i);
    }
  }

  @Override
  public void descend(StepRule rule, int weights, int gradient, int count) {
    float[] m = checked(weights, gradient, count);
    FloatVector decay = broadcast(FLOATS, rule.decay);
    FloatVector rate = broadcast(FLOATS, -rule.rate);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector w = fromArray(FLOATS, m, weights + i);
      FloatVector g = w.fma(decay, fromArray(FLOATS, m, gradient + i));
      g.blend(0f, g.abs().lt(SMALLEST_GRADIENT)).fma(rate, w).intoArray(m, weights + i);
    }
  }

  @Override
  public void descendWithMomentum(
      StepRule rule, int weights, int gradient, int velocity, int count) {
    arena.check(velocity, count);
    float[] m = checked(weights, gradient, count);
    FloatVector decay = broadcast(FLOATS, rule.decay);
    FloatVector momentum = broadcast(FLOATS, rule.beta1);
    FloatVector rate = broadcast(FLOATS, -rule.rate);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector w = fromArray(FLOATS, m, weights + i);
      FloatVector v =
          fromArray(FLOATS, m, velocity + i)
              .fma(momentum, w.fma(decay, fromArray(FLOATS, m, gradient + i)));
      v = v.blend(0f, v.abs().lt(SMALLEST_GRADIENT));
      v.intoArray(m, velocity + i);
      v.fma(rate, w).intoArray(m, weights + i);
    }
  }

  @Override
  public void trackSquare(
      int average, int gradient, int weights, float decay, float share, int count) {
    float[] m = checked(average, gradient, count);
    arena.check(weights, count);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector g =
          fromArray(FLOATS, m, weights + i)
              .fma(broadcast(FLOATS, decay), fromArray(FLOATS, m, gradient + i));
      g = g.blend(0f, g.abs().lt(SMALLEST_GRADIENT));
      FloatVector old = fromArray(FLOATS, m, average + i);
      FloatVector next = g.mul(g).sub(old).fma(broadcast(FLOATS, share), old);
      next.blend(0f, next.abs().lt(SMALLEST_SQUARE)).intoArray(m, average + i);
    }
  }

  @Override
  public void trackVariance(int average, int gradients, int stride, float share, int count) {
    arena.checkRows(gradients, WINDOW, stride, count);
    float[] m = checked(average, gradients, count);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector g0 = fromArray(FLOATS, m, gradients + i);
      FloatVector g1 = fromArray(FLOATS, m, gradients + stride + i);
      FloatVector g2 = fromArray(FLOATS, m, gradients + 2 * stride + i);
      FloatVector g3 = fromArray(FLOATS, m, gradients + 3 * stride + i);
      FloatVector g4 = fromArray(FLOATS, m, gradients + 4 * stride + i);
      FloatVector mean = g0.add(g1).add(g2).add(g3).add(g4).mul(1f / WINDOW);
      g0 = g0.sub(mean);
      g1 = g1.sub(mean);
      g2 = g2.sub(mean);
      g3 = g3.sub(mean);
      g4 = g4.sub(mean);
      g0 = g0.blend(0f, g0.abs().lt(SMALLEST_GRADIENT));
      g1 = g1.blend(0f, g1.abs().lt(SMALLEST_GRADIENT));
      g2 = g2.blend(0f, g2.abs().lt(SMALLEST_GRADIENT));
      g3 = g3.blend(0f, g3.abs().lt(SMALLEST_GRADIENT));
      g4 = g4.blend(0f, g4.abs().lt(SMALLEST_GRADIENT));
      FloatVector squares = g4.fma(g4, g3.fma(g3, g2.fma(g2, g1.fma(g1, g0.mul(g0)))));
      FloatVector old = fromArray(FLOATS, m, average + i);
      FloatVector next = squares.mul(1f / WINDOW).sub(old).fma(broadcast(FLOATS, share), old);
      next.blend(0f, next.abs().lt(SMALLEST_SQUARE)).intoArray(m, average + i);
    }
  }

  @Override
  public void scatter(int target, int gradients, int stride, int slots, int count) {
    arena.checkRows(gradients, slots, stride, count);
    float[] m = checked(target, gradients, count);
    float share = 1f / slots;
    for (int i = 0; i < count; i += COUNT) {
      FloatVector sum = broadcast(FLOATS, 0f);
      for (int slot = 0; slot < slots; slot++) {
        sum = sum.add(fromArray(FLOATS, m, gradients + slot * stride + i));
      }
      FloatVector mean = sum.mul(share);
      FloatVector squares = broadcast(FLOATS, 0f);
      for (int slot = 0; slot < slots; slot++) {
        FloatVector offset = fromArray(FLOATS, m, gradients + slot * stride + i).sub(mean);
        offset = offset.blend(0f, offset.abs().lt(SMALLEST_GRADIENT));
        squares = offset.fma(offset, squares);
      }
      squares.intoArray(m, target + i);
    }
  }

  private float[] checked(int first, int second, int count) {
    arena.checkGroups(first, count);
    arena.check(second, count);
    return arena.floats();
  }
}
