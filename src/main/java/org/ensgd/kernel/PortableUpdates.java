package org.ensgd.kernel;

import static org.ensgd.kernel.FloatMath.flush;

/** The plain-Java twin of {@link VectorUpdates}. */
record PortableUpdates(Arena arena) implements Updates {
  @Override
  public void adam(StepRule rule, int weights, int gradient, int mean, int square, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float g = flush(Math.fma(m[weights + i], rule.decay, m[gradient + i]), SMALLEST_GRADIENT);
      float first = flush(Math.fma(g, rule.gain1, m[mean + i] * rule.beta1), SMALLEST_MEAN);
      float second =
          flush(Math.fma(g * rule.gain2, g, m[square + i] * rule.beta2), SMALLEST_SQUARE);
      float denominator = Math.fma((float) Math.sqrt(second), rule.rootFactor, rule.epsilon);
      m[mean + i] = first;
      m[square + i] = second;
      m[weights + i] = Math.fma(first / denominator, -rule.adamRate, m[weights + i] * rule.kept);
    }
  }

  @Override
  public void adamWithoutGradient(StepRule rule, int weights, int mean, int square, int count) {
    for (int i = 0; i < count; i += Arena.GROUP) {
      adam(rule, weights + i, Arena.ZEROS, mean + i, square + i, Arena.GROUP);
    }
  }

  @Override
  public void descend(StepRule rule, int weights, int gradient, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float g = flush(Math.fma(m[weights + i], rule.decay, m[gradient + i]), SMALLEST_GRADIENT);
      m[weights + i] = Math.fma(g, -rule.rate, m[weights + i]);
    }
  }

  @Override
  public void descendWithMomentum(
      StepRule rule, int weights, int gradient, int velocity, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float g = Math.fma(m[weights + i], rule.decay, m[gradient + i]);
      m[velocity + i] = flush(Math.fma(m[velocity + i], rule.beta1, g), SMALLEST_GRADIENT);
      m[weights + i] = Math.fma(m[velocity + i], -rule.rate, m[weights + i]);
    }
  }

  @Override
  public void trackSquare(
      int average, int gradient, int weights, float decay, float share, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float g = flush(Math.fma(m[weights + i], decay, m[gradient + i]), SMALLEST_GRADIENT);
      float old = m[average + i];
      m[average + i] = flush(Math.fma(g * g - old, share, old), SMALLEST_SQUARE);
    }
  }

  @Override
  public void trackVariance(int average, int gradients, int stride, float share, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float sum = m[gradients + i];
      for (int slot = 1; slot < WINDOW; slot++) {
        sum += m[gradients + slot * stride + i];
      }
      float squares = 0;
      for (int slot = 0; slot < WINDOW; slot++) {
        float offset =
            flush(m[gradients + slot * stride + i] - sum * (1f / WINDOW), SMALLEST_GRADIENT);
        squares = Math.fma(offset, offset, squares);
      }
      float old = m[average + i];
      m[average + i] = flush(Math.fma(squares * (1f / WINDOW) - old, share, old), SMALLEST_SQUARE);
    }
  }

  @Override
  public void scatter(int target, int gradients, int stride, int slots, int count) {
    float[] m = arena.floats();
    for (int i = 0; i < count; i++) {
      float sum = 0;
      for (int slot = 0; slot < slots; slot++) {
        sum += m[gradients + slot * stride + i];
      }
      float squares = 0;
      for (int slot = 0; slot < slots; slot++) {
        float offset =
            flush(m[gradients + slot * stride + i] - sum * (1f / slots), SMALLEST_GRADIENT);
        squares = Math.fma(offset, offset, squares);
      }
      m[target + i] = squares;
    }
  }
}
