package org.ensgd.engine.vector;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ensgd.model.Noise;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.Tensor;
import org.ensgd.model.TrainingSpec;

/** The parameterizations by the formulas of docs/method.md, from the full list of gradients. */
final class ReferenceDeviations {
  private ReferenceDeviations() {}

  static double[] after(TrainingSpec spec, List<float[]> gradients) {
    Noise noise = spec.noise();
    String name = noise.parameterization();
    double[] deviations = new double[spec.network().parameterCount()];
    Arrays.fill(deviations, noise.sigma());
    if (!name.equals("isotropic") && noise.normalization() == Noise.Normalization.AUTHORS) {
      return authors(spec, gradients);
    }
    if (name.equals("isotropic") || gradients.size() < (name.equals("moving") ? 5 : 1)) {
      return deviations;
    }
    double[] v =
        IntStream.range(0, deviations.length)
            .mapToDouble(
                i ->
                    gradients.stream()
                        .mapToDouble(g -> (double) g[i] * g[i])
                        .average()
                        .orElseThrow())
            .toArray();
    double sumOfV = Arrays.stream(v).sum();
    boolean literal = noise.normalization() == Noise.Normalization.LITERAL;
    for (PlacedLayer layer : spec.network().layers()) {
      int from = layer.offset();
      int to = from + layer.parameterCount();
      double floor = 0.1 * Arrays.stream(v, from, to).average().orElse(0);
      double[] raw =
          IntStream.range(from, to)
              .mapToDouble(
                  i ->
                      switch (name) {
                        case "sqgrad" -> v[i] / sumOfV;
                        case "invsqgrad" -> sumOfV / Math.max(v[i], floor);
                        default -> movingVariance(gradients, i);
                      })
              .toArray();
      double divisor = literal ? 1 : Arrays.stream(raw).average().orElse(1);
      boolean noHistory = divisor == 0 || (name.equals("invsqgrad") && floor == 0);
      for (int i = from; i < to && !noHistory; i++) {
        deviations[i] = noise.sigma() * raw[i - from] / divisor;
      }
    }
    return deviations;
  }

  /** For optimizers without weight decay. */
  private static double[] authors(TrainingSpec spec, List<float[]> gradients) {
    double[] deviations = new double[spec.network().parameterCount()];
    String name = spec.noise().parameterization();
    for (PlacedLayer layer : spec.network().layers()) {
      int to = layer.offset();
      for (Tensor tensor : layer.tensors()) {
        int from = to;
        to += tensor.length();
        double[] raw = new double[tensor.length()];
        for (float[] g : gradients) {
          Arrays.setAll(raw, i -> 0.999 * raw[i] + 0.001 * g[from + i] * g[from + i]);
        }
        if (name.equals("invsqgrad")) {
          Arrays.setAll(raw, i -> 1 / (raw[i] + 1e-8));
        }
        double e = 0;
        for (int end = 2; end <= gradients.size(); end++) {
          List<float[]> last = gradients.subList(Math.max(0, end - 5), end);
          e =
              0.99 * e
                  + 0.01
                      * IntStream.range(from, to)
                          .mapToDouble(
                              i ->
                                  StatUtils.variance(
                                      last.stream().mapToDouble(g -> g[i]).toArray()))
                          .average()
                          .orElseThrow();
        }
        double mean = StatUtils.mean(raw);
        for (int i = 0; i < raw.length && !gradients.isEmpty(); i++) {
          double factor =
              name.equals("moving")
                  ? 1 + 10 * Math.sqrt(e)
                  : mean < 1e-30 ? 1 : Math.sqrt(raw[i] / mean);
          deviations[from + i] = spec.noise().sigma() * factor;
        }
      }
    }
    return deviations;
  }

  private static double movingVariance(List<float[]> gradients, int index) {
    double average = 0;
    for (int end = 5; end <= gradients.size(); end++) {
      double[] last = gradients.subList(end - 5, end).stream().mapToDouble(g -> g[index]).toArray();
      double mean = Arrays.stream(last).sum() / 5;
      double variance = Arrays.stream(last).map(g -> (g - mean) * (g - mean)).sum() / 5;
      average = end == 5 ? variance : 0.9 * average + 0.1 * variance;
    }
    return average;
  }
}
