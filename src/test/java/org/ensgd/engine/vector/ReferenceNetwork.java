package org.ensgd.engine.vector;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.examples.Field;
import org.ensgd.data.examples.Shape;
import org.ensgd.model.Activation;
import org.ensgd.model.Layer;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.Loss;
import org.ensgd.model.Noise;
import org.ensgd.model.NoiseDraws;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainingSpec;

/** One step's loss by the formulas of docs/method.md, in doubles, with the noise held fixed. */
final class ReferenceNetwork {
  private final TrainingSpec spec;
  private final Noise noise;
  private final Examples examples;
  private final int[] batch;
  private final long step;
  private final double[] deviations;
  private final Map<String, float[]> normals = new HashMap<>();

  /** Without {@code scale_gradient}, the noise scales of the first call count as constants. */
  private final Map<String, double[]> frozenSpreads = new HashMap<>();

  ReferenceNetwork(
      TrainingSpec spec, Examples examples, int[] batch, long step, double[] deviations) {
    this.spec = spec;
    this.noise = spec.noise();
    this.examples = examples;
    this.batch = batch;
    this.step = step;
    this.deviations = deviations;
  }

  double loss(double[] parameters) {
    double total = 0;
    for (int sample = 0; sample < noise.samples(); sample++) {
      double[][] outputs = outputs(parameters, sample, true);
      for (int lane = 0; lane < batch.length; lane++) {
        total += loss(outputs[lane], batch[lane]);
      }
    }
    return total / batch.length / noise.samples();
  }

  private double loss(double[] outputs, int example) {
    if (!(spec.loss() instanceof Loss.CrossEntropy entropy)) {
      return Math.pow(outputs[0] - examples.target(example), 2);
    }
    double top = Arrays.stream(outputs).max().orElseThrow();
    double sum = Arrays.stream(outputs).map(logit -> Math.exp(logit - top)).sum();
    int label = examples.label(example);
    double aimedAt =
        (1 - entropy.smoothing()) * outputs[label] + entropy.smoothing() * StatUtils.mean(outputs);
    return entropy.weightOf(label) * (top + Math.log(sum) - aimedAt);
  }

  double slope(double[] parameters, int index) {
    double original = parameters[index];
    parameters[index] = original + 1e-7;
    double above = loss(parameters);
    parameters[index] = original - 1e-7;
    double below = loss(parameters);
    parameters[index] = original;
    return (above - below) / 2e-7;
  }

  /** Returns [example][output]. */
  double[][] outputs(double[] parameters, int sample, boolean training) {
    double[][] values = new double[batch.length][];
    for (int lane = 0; lane < batch.length; lane++) {
      float[] features = new float[examples.shape().size()];
      examples.copyFeatures(batch[lane], features, 0);
      values[lane] = Fixtures.doubles(features);
    }
    return through(spec.network().layers(), values, parameters, sample, training);
  }

  private double[][] through(
      List<PlacedLayer> layers,
      double[][] input,
      double[] parameters,
      int sample,
      boolean training) {
    double[][] values = Arrays.stream(input).map(double[]::clone).toArray(double[][]::new);
    for (int at = 0; at < layers.size(); at += layers.get(at).layer().span()) {
      PlacedLayer layer = layers.get(at);
      double[] own = Arrays.copyOfRange(parameters, layer.offset(), layer.end());
      double[][] body =
          layer.layer() instanceof Layer.Residual
              ? through(
                  layers.subList(at + 1, at + layer.layer().span()),
                  values,
                  parameters,
                  sample,
                  training)
              : null;
      if (layer.layer() instanceof Layer.BatchNorm) {
        normalize(layer, own, values, training);
      }
      double rate = training ? spec.dropoutAfter(layer) : 0;
      float[] factors =
          rate == 0
              ? null
              : normals.computeIfAbsent(
                  "dropout " + layer.index() + " " + sample,
                  key ->
                      new NoiseDraws(spec.seed(), step, sample)
                          .forDropout(layer.index(), layer.output(), batch.length, rate));
      for (int lane = 0; lane < batch.length; lane++) {
        double[] x = values[lane];
        if (layer.layer() instanceof Layer.Pool pool) {
          x = pool(layer, pool.size(), pool.size(), x, StatUtils::max);
        } else if (layer.layer() instanceof Layer.AveragePool pool) {
          boolean all = pool.size() == Layer.AveragePool.ALL;
          x =
              pool(
                  layer,
                  all ? layer.input().height() : pool.size(),
                  all ? layer.input().width() : pool.size(),
                  x,
                  StatUtils::mean);
        } else if (layer.layer() instanceof Layer.Embed embed) {
          x = embed(layer, embed, own, x);
        } else if (layer.layer() instanceof Layer.Scale) {
          x = MathArrays.ebeMultiply(x, own);
        } else if (layer.hasWeights()) {
          x = weighted(layer, own, x, sample, lane);
        }
        for (int i = 0; i < x.length; i++) {
          x[i] =
              activate(layer.layer().activation(), x[i])
                      * (factors == null ? 1 : factors[lane * x.length + i])
                  + (body == null ? 0 : body[lane][i]);
        }
        values[lane] = x;
      }
    }
    return values;
  }

  private static double[] embed(PlacedLayer layer, Layer.Embed embed, double[] own, double[] x) {
    DoubleStream.Builder out = DoubleStream.builder();
    int input = 0;
    int rise = 0;
    int vector = layer.tensors().get(0).length();
    int knot = layer.trainedCount();
    for (Field field : embed.fields()) {
      boolean isWide = field.kind() == Field.Kind.CATEGORY && field.width() > 8;
      double[] learned =
          new double[isWide ? 8 : field.kind() == Field.Kind.NUMBER ? embed.size() : 0];
      for (int at = 0; isWide && at < field.width() * 8; at++) {
        learned[at % 8] += x[input + at / 8] * own[vector++];
      }
      if (field.kind() == Field.Kind.NUMBER) {
        for (int bin = 0; bin < embed.bins(); bin++, knot++) {
          double share =
              own[knot + 1] == own[knot] ? 0 : (x[input] - own[knot]) / (own[knot + 1] - own[knot]);
          for (int at = 0; at < learned.length; at++) {
            learned[at] += Math.max(0, Math.min(1, share)) * own[rise++];
          }
        }
        knot++;
      }
      Arrays.stream(x, input, isWide ? input : input + field.width()).forEach(out);
      Arrays.stream(learned).forEach(out);
      input += field.width();
    }
    return out.build().toArray();
  }

  private static double activate(Activation function, double x) {
    return switch (function) {
      case RELU -> Math.max(0, x);
      case GELU -> x * Erf.erfc(-x / Math.sqrt(2)) / 2;
      case TANH -> Math.tanh(x);

      case NONE -> x;
    };
  }

  static float[] normals(NoiseDraws draws, PlacedLayer layer, Noise noise, int examples) {
    return switch (layer.layer().noise(noise)) {
      case NONE -> new float[0];
      case SHARED_WEIGHTS -> draws.forParameters(layer);
      case OWN_WEIGHTS -> draws.forParametersPerExample(layer, examples);
      case OUTPUTS -> draws.forOutputs(layer.index(), layer.output(), examples);
    };
  }

  private double[] weighted(PlacedLayer layer, double[] clean, double[] x, int sample, int lane) {
    LayerNoise kind = layer.layer().noise(noise);
    String draw = layer.index() + " " + sample;
    float[] z =
        normals.computeIfAbsent(
            draw,
            key -> normals(new NoiseDraws(spec.seed(), step, sample), layer, noise, batch.length));
    double[] weights = clean.clone();
    for (int i = 0;
        i < weights.length && (kind == LayerNoise.SHARED_WEIGHTS || kind == LayerNoise.OWN_WEIGHTS);
        i++) {
      weights[i] +=
          deviations[layer.offset() + i]
              * z[kind == LayerNoise.OWN_WEIGHTS ? lane * weights.length + i : i];
    }
    double[] out = linear(layer, weights, x);
    if (kind == LayerNoise.OUTPUTS) {
      double[] variances =
          Arrays.stream(deviations, layer.offset(), layer.offset() + weights.length)
              .map(value -> value * value)
              .toArray();
      double[] now =
          linear(layer, variances, Arrays.stream(x).map(value -> value * value).toArray());
      double[] variance =
          noise.scaleGradient()
              ? now
              : frozenSpreads.computeIfAbsent(draw + " " + lane, key -> now);
      for (int i = 0; i < out.length; i++) {
        out[i] +=
            Math.sqrt(Math.max(variance[i], noise.varianceFloor())) * z[lane * out.length + i];
      }
    }
    return out;
  }

  private static double[] linear(PlacedLayer layer, double[] weights, double[] x) {
    if (layer.layer() instanceof Layer.Conv conv) {
      return convolve(layer, conv, weights, x);
    }
    double[] out = Arrays.copyOfRange(weights, layer.weightCount(), weights.length);
    for (int unit = 0; unit < out.length; unit++) {
      for (int k = 0; k < x.length; k++) {
        out[unit] += x[k] * weights[unit * x.length + k];
      }
    }
    return out;
  }

  private static void normalize(
      PlacedLayer layer, double[] own, double[][] values, boolean training) {
    int channels = layer.units();
    int area = layer.output().size() / channels;
    for (int channel = 0; channel < channels; channel++) {
      int from = channel * area;
      double[] all =
          Arrays.stream(values).flatMapToDouble(x -> Arrays.stream(x, from, from + area)).toArray();
      boolean ofBatch = training && all.length > 1;
      double mean = ofBatch ? StatUtils.mean(all) : own[2 * channels + channel];
      double variance = ofBatch ? StatUtils.populationVariance(all) : own[3 * channels + channel];
      for (double[] x : values) {
        for (int i = from; i < from + area; i++) {
          x[i] =
              (x[i] - mean) / Math.sqrt(variance + 1e-5) * own[channel] + own[channels + channel];
        }
      }
    }
  }

  private static double[] convolve(
      PlacedLayer layer, Layer.Conv conv, double[] weights, double[] x) {
    Shape in = layer.input();
    Shape shape = layer.output();
    int side = conv.kernel();
    int fanIn = layer.fanIn();
    double[] out = new double[shape.size()];
    for (int i = 0; i < out.length; i++) {
      int channel = i / shape.width() / shape.height();
      int top = i / shape.width() % shape.height() * conv.stride() - conv.padding();
      int left = i % shape.width() * conv.stride() - conv.padding();
      double sum = weights[layer.weightCount() + channel];
      int k = channel * fanIn;
      for (int plane = 0; plane < in.channels(); plane++) {
        for (int row = top; row < top + side; row++) {
          for (int column = left; column < left + side; column++, k++) {
            if (row >= 0 && row < in.height() && column >= 0 && column < in.width()) {
              sum += x[(plane * in.height() + row) * in.width() + column] * weights[k];
            }
          }
        }
      }
      out[i] = sum;
    }
    return out;
  }

  private static double[] pool(
      PlacedLayer layer, int height, int width, double[] x, ToDoubleFunction<double[]> summary) {
    Shape in = layer.input();
    Shape shape = layer.output();
    double[] out = new double[shape.size()];
    for (int i = 0; i < out.length; i++) {
      int channel = i / shape.width() / shape.height();
      double[] window = new double[height * width];
      for (int cell = 0; cell < window.length; cell++) {
        int row = i / shape.width() % shape.height() * height + cell / width;
        int column = i % shape.width() * width + cell % width;
        window[cell] = x[(channel * in.height() + row) * in.width() + column];
      }
      out[i] = summary.applyAsDouble(window);
    }
    return out;
  }
}
