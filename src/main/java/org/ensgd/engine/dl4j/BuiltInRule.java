package org.ensgd.engine.dl4j;

import static org.ensgd.model.Parameterizations.INVSQGRAD_FLOOR;
import static org.ensgd.model.Parameterizations.MOVING_DECAY;
import static org.ensgd.model.Parameterizations.MOVING_WINDOW;
import static org.ensgd.model.Parameterizations.SMALLEST_MEAN;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Parameterization;
import org.ensgd.model.Parameterizations;

/** The built-in parameterizations, written as plainly as docs/method.md states them. */
final class BuiltInRule {
  private BuiltInRule() {}

  static double mean(float[] values) {
    double sum = 0;
    for (float value : values) {
      sum += value;
    }
    return sum / values.length;
  }

  /** Returns the sum of a parameter's squared distances from its mean over the first slots. */
  private static double scatter(float[][] history, int slots, int parameter) {
    double sum = 0;
    for (int slot = 0; slot < slots; slot++) {
      sum += history[slot][parameter];
    }
    double squares = 0;
    for (int slot = 0; slot < slots; slot++) {
      double distance = history[slot][parameter] - sum / slots;
      squares += distance * distance;
    }
    return squares;
  }

  /** Keeps a ring of the last gradients, and then r. */
  static final class Moving implements Parameterization {
    @Override
    public String name() {
      return Parameterizations.MOVING;
    }

    @Override
    public int historySlots() {
      return MOVING_WINDOW + 1;
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      int oldest = (int) ((steps - 1) % MOVING_WINDOW);
      System.arraycopy(gradient, 0, history[oldest], 0, gradient.length);
      if (steps < MOVING_WINDOW) {
        return;
      }
      double kept = steps == MOVING_WINDOW ? 0 : MOVING_DECAY;
      float[] scales = history[MOVING_WINDOW];
      for (int i = 0; i < scales.length; i++) {
        scales[i] =
            (float)
                (kept * scales[i]
                    + (1 - kept) * scatter(history, MOVING_WINDOW, i) / MOVING_WINDOW);
      }
    }

    @Override
    public boolean rawScales(long steps, float[][] history, float[] scales) {
      System.arraycopy(history[MOVING_WINDOW], 0, scales, 0, scales.length);
      return steps >= MOVING_WINDOW;
    }
  }

  /** Keeps v, the mean squared gradient, and scales by it or by its inverse. */
  record SquaredGradient(boolean inverse) implements Parameterization {
    @Override
    public String name() {
      return inverse ? Parameterizations.INVSQGRAD : Parameterizations.SQGRAD;
    }

    @Override
    public int historySlots() {
      return 1;
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      float[] v = history[0];
      for (int i = 0; i < v.length; i++) {
        v[i] = (float) (v[i] + ((double) gradient[i] * gradient[i] - v[i]) / steps);
      }
    }

    @Override
    public boolean rawScales(long steps, float[][] history, float[] scales) {
      float[] v = history[0];
      if (!inverse) {
        System.arraycopy(v, 0, scales, 0, scales.length);
        return true;
      }
      double mean = mean(v);
      for (int i = 0; i < v.length; i++) {
        scales[i] = (float) (1 / Math.max(v[i], INVSQGRAD_FLOOR * mean));
      }
      return mean >= SMALLEST_MEAN;
    }
  }

  /** The authors' {@code moving}. Keeps a ring of the last gradients, and then its tensor's e. */
  static final class TensorMoving implements Parameterization {
    @Override
    public String name() {
      return Parameterizations.MOVING;
    }

    @Override
    public int historySlots() {
      return MOVING_WINDOW + 1;
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      System.arraycopy(
          gradient, 0, history[(int) ((steps - 1) % MOVING_WINDOW)], 0, gradient.length);
    }

    /** Follows {@link #observe}, which is not told where the weights end and the biases start. */
    static void average(long steps, float[][] history, int weights) {
      int slots = (int) Math.min(steps, MOVING_WINDOW);
      float[] e = history[MOVING_WINDOW];
      for (int[] tensor : new int[][] {{0, weights}, {weights, e.length}}) {
        double scatter =
            IntStream.range(tensor[0], tensor[1])
                .mapToDouble(i -> scatter(history, slots, i))
                .average()
                .orElseThrow();
        double variance = slots < 2 ? 0 : scatter / (slots - 1);
        double kept = Parameterizations.AUTHORS_MOVING_DECAY;
        Arrays.fill(e, tensor[0], tensor[1], (float) (kept * e[tensor[0]] + (1 - kept) * variance));
      }
    }

    @Override
    public boolean rawScales(long steps, float[][] history, float[] scales) {
      for (int i = 0; i < scales.length; i++) {
        scales[i] = (float) Parameterizations.authorsMovingScale(history[MOVING_WINDOW][i]);
      }
      return true;
    }
  }

  /** The authors' {@code sqgrad} and {@code invsqgrad}. Keeps Adam's second moment. */
  record SecondMoment(boolean inverse) implements Parameterization {
    @Override
    public String name() {
      return inverse ? Parameterizations.INVSQGRAD : Parameterizations.SQGRAD;
    }

    @Override
    public int historySlots() {
      return 1;
    }

    @Override
    public void observe(long steps, float[] gradient, float[][] history) {
      float[] v = history[0];
      for (int i = 0; i < v.length; i++) {
        v[i] =
            (float)
                (Optimizer.ADAM_BETA2 * v[i]
                    + (1 - Optimizer.ADAM_BETA2) * gradient[i] * gradient[i]);
      }
    }

    @Override
    public boolean rawScales(long steps, float[][] history, float[] scales) {
      float[] v = history[0];
      for (int i = 0; i < v.length; i++) {
        scales[i] =
            inverse ? (float) (1 / (v[i] + Parameterizations.AUTHORS_INVSQGRAD_EPSILON)) : v[i];
      }
      return true;
    }
  }
}
