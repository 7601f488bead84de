package org.ensgd.engine.vector;

import java.util.Arrays;
import java.util.List;
import org.ensgd.data.SparseExamples;
import org.ensgd.model.Layer;
import org.jspecify.annotations.Nullable;

/**
 * The dense layers and the loss. The draws of a pass share one input, so the first layer's products
 * are taken once on the way forward, and once on the way back from the draws' summed gradients.
 */
final class Head {
  /**
   * Draws are dealt into this many sums at most, whatever the threads, which then split the sums.
   */
  private static final int MOST_SHARES = 8;

  final LayerInput input;

  /** [feature][example]. */
  final int inputGradient;

  private final Setup setup;
  private final Parameters parameters;
  private final DenseWeights[] layers;
  private final DenseMoments first;
  private final DrawWorker[] workers;
  private final DrawSums[] shares;
  private final int drawsPerPass;
  private final int laterSize;
  private final Team.Task runShare = this::runShare;
  private int firstSample;
  private float @Nullable [] tracedLogits;

  Head(Setup setup, Parameters parameters, NoiseScales scales) {
    this.setup = setup;
    this.parameters = parameters;
    layers =
        Arrays.stream(parameters.matrices)
            .filter(matrix -> matrix.layer().layer() instanceof Layer.Dense)
            .map(matrix -> new DenseWeights(setup, parameters, scales, matrix))
            .toArray(DenseWeights[]::new);
    ParameterMatrix matrix = layers[0].matrix;
    input =
        setup.train instanceof SparseExamples sparse
            ? new SparseRows(setup, matrix, sparse)
            : new DenseRows(setup, matrix);
    first =
        new DenseMoments(setup, layers[0], input, setup.arena.reserve(matrix.units(), setup.width));
    List<DenseWeights> later = List.of(layers).subList(1, layers.length);
    laterSize = later.isEmpty() ? 0 : parameters.planeSize - later.get(0).matrix.offset();
    drawsPerPass = setup.noisyTrunk ? 1 : setup.noise.samples();
    shares = new DrawSums[Math.min(drawsPerPass, MOST_SHARES)];
    for (int share = 0; share < shares.length; share++) {
      shares[share] = new DrawSums(setup, layers[0], laterSize);
    }
    workers = new DrawWorker[shares.length == 1 ? 1 : setup.team.size()];
    for (int worker = 0; worker < workers.length; worker++) {
      workers[worker] = new DrawWorker(setup, worker, first, later);
    }
    inputGradient =
        layers[0].kind == DenseWeights.Kind.NSGD
            ? shares[0].input
            : setup.arena.reserve(layers[0].passesGradient ? matrix.rows() : 0, setup.width);
  }

  void start() {
    if (input instanceof DenseRows rows) {
      rows.start();
    }
    Arrays.stream(workers).forEach(DrawWorker::start);
  }

  int drawsPerPass() {
    return drawsPerPass;
  }

  /** Makes the coming step copy its first draw's logits here, as [example][class]. */
  void traceLogits(float @Nullable [] target) {
    tracedLogits = target;
  }

  void beginStep() {
    for (DenseWeights layer : layers) {
      layer.beginStep();
    }
    if (input instanceof SparseRows sparse) {
      sparse.indexBatch();
    }
  }

  /**
   * Runs the draws from {@code sample} on. The first pass of a step overwrites the gradient plane,
   * and the others add to it.
   *
   * @return the loss summed over examples and draws
   */
  double pass(int sample) {
    firstSample = sample;
    first.forward(0);
    setup.team.run(runShare, shares.length);
    DrawSums total = shares[0];
    for (int share = 1; share < shares.length; share++) {
      setup.kernels.elementwise().add(total.laterWeights, shares[share].laterWeights, total.size);
      total.loss += shares[share].loss;
    }
    int later = parameters.gradient + parameters.planeSize - laterSize;
    if (sample == 0) {
      setup.arena.copy(later, total.laterWeights, laterSize);
    } else {
      setup.kernels.elementwise().add(later, total.laterWeights, laterSize);
    }
    first.backward(total.output, total.spread, inputGradient);
    input.weightGradient(parameters.gradient + layers[0].matrix.offset(), total.output, sample > 0);
    return total.loss;
  }

  /** Writes the batch's logits under the clean weights. */
  void predict(float[] target, int first) {
    workers[0].forwardClean();
    int classes = setup.spec.network().classes();
    for (int i = 0; i < setup.batch.count() * classes; i++) {
      target[first * classes + i] =
          setup.arena.floats()[workers[0].logits + i % classes * setup.width + i / classes];
    }
  }

  private void runShare(int worker, int share) {
    DrawSums sums = shares[share];
    setup.arena.fill(sums.laterWeights, sums.size, 0f);
    sums.loss = 0;
    for (int draw = share; draw < drawsPerPass; draw += shares.length) {
      workers[worker].forward(firstSample + draw);
      if (tracedLogits != null && firstSample + draw == 0) {
        copyLogits(workers[worker].logits, tracedLogits);
      }
      workers[worker].backward(sums);
    }
  }

  private void copyLogits(int logits, float[] target) {
    int classes = setup.spec.network().classes();
    for (int i = 0; i < target.length; i++) {
      target[i] = setup.arena.floats()[logits + i % classes * setup.width + i / classes];
    }
  }
}
