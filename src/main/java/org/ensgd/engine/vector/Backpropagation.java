package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import java.util.List;
import org.ensgd.model.Layer;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a batch through the network and back, once for each draw.
 *
 * <p>The network is cut inside its first dense layer. Unless it has noise of its own, the trunk
 * before the cut runs once for all draws. Each thread has a copy of the head after it.
 */
final class Backpropagation {
  /**
   * Draws are dealt into this many sums at most, whatever the threads, which then split the sums.
   */
  private static final int MOST_SHARES = 8;

  private record Head(Pass pass, Tiles outputs, LossGradient loss) {}

  private final Setup setup;
  private final ParameterBuffers parameters;
  private final Pass trunk;
  private final Dense cut;
  private final Head[] heads;

  /** The head's parameters are the end of a plane, from here on. */
  private final int headStart;

  /** By share: a plane of which only the head's part exists, and the summed loss. */
  private final int[] gradients;

  private final double[] losses;

  private final Team.Task runShare = this::runShare;
  private float @Nullable [] tracedOutputs;

  Backpropagation(Setup setup, ParameterBuffers parameters, NoiseScales scales) {
    this.setup = setup;
    this.parameters = parameters;
    List<PlacedLayer> layers = setup.spec.network().layers();
    int first = 0;
    while (!(layers.get(first).layer() instanceof Layer.Dense)) {
      first += layers.get(first).layer().span();
    }
    List<PlacedLayer> before = layers.subList(0, first);
    PlacedLayer dense = layers.get(before.size());
    boolean noisy =
        before.stream()
            .anyMatch(
                placed ->
                    placed.layer().noise(setup.noise) != LayerNoise.NONE
                        || setup.spec.dropoutAfter(placed) > 0);

    trunk = new Pass(setup, parameters, scales, 0, true);
    trunk.draws = noisy ? 1 : setup.noise.samples();
    trunk.gradient = parameters.gradient;
    losses = new double[Math.min(trunk.draws, MOST_SHARES)];
    cut = new Assembly(trunk).append(before).appendMoments(dense, losses.length);

    heads = new Head[losses.length == 1 ? 1 : setup.team.size()];
    for (int worker = 0; worker < heads.length; worker++) {
      Pass pass = new Pass(setup, parameters, scales, worker, false);

      Tiles outputs =
          new Assembly(pass)
              .appendDraw(dense, cut)
              .append(layers.subList(before.size() + 1, layers.size()))
              .output();
      heads[worker] = new Head(pass, outputs, new LossGradient(setup, outputs));
    }
    ParameterMatrix matrix = parameters.of(dense);
    headStart = matrix.offset() + matrix.paddedRows() * matrix.stride();
    gradients = setup.reserve(losses.length, 1, parameters.planeSize - headStart);
    Arrays.setAll(gradients, share -> gradients[share] - headStart);
  }

  /** Returns the first layer's input if it is sparse, and so keeps that layer's gradient itself. */
  @Nullable SparseRows sparseInput() {
    return cut.input instanceof SparseRows sparse ? sparse : null;
  }

  /**
   * Overwrites the gradient plane, and returns the loss summed over examples and draws.
   *
   * @param firstOutputs if given, receives those of the first draw as [example][output]
   */
  double gradient(float @Nullable [] firstOutputs) {
    tracedOutputs = firstOutputs;
    trunk.training = true;
    double loss = 0;
    for (int sample = 0; sample < setup.noise.samples(); sample += trunk.draws) {
      trunk.sample = sample;
      trunk.add = sample > 0;
      trunk.forward();
      setup.team.run(runShare, losses.length);
      for (int share = 1; share < losses.length; share++) {
        addHead(gradientOf(0), gradientOf(share));
        losses[0] += losses[share];
      }
      if (trunk.add) {
        addHead(parameters.gradient, gradientOf(0));
      }
      loss += losses[0];
      trunk.backward();
    }
    return loss;
  }

  /** Writes the batch's outputs under the clean weights, from {@code target[at]} on. */
  void evaluate(float[] target, int at) {
    trunk.training = false;
    trunk.forward();
    heads[0].pass().training = false;
    heads[0].pass().forward();
    copy(heads[0].outputs(), target, at);
  }

  private void runShare(int worker, int share) {
    Head head = heads[worker];
    Pass pass = head.pass();
    pass.training = true;
    pass.share = share;
    pass.gradient = gradientOf(share);
    double loss = 0;
    for (int draw = share; draw < trunk.draws; draw += losses.length) {
      pass.sample = trunk.sample + draw;
      pass.add = draw > share;
      pass.forward();
      if (tracedOutputs != null && pass.sample == 0) {
        copy(head.outputs(), tracedOutputs, 0);
      }
      loss += head.loss().compute();
      pass.backward();
    }
    losses[share] = loss;
  }

  private int gradientOf(int share) {
    return share == 0 && !trunk.add ? parameters.gradient : gradients[share];
  }

  private void addHead(int target, int source) {
    setup
        .kernels
        .elementwise()
        .add(target + headStart, source + headStart, parameters.planeSize - headStart);
  }

  private void copy(Tiles outputs, float[] target, int at) {
    float[] m = setup.arena.floats();
    int size = outputs.layout().size();
    for (int example = 0; example < setup.batch.count(); example++) {
      int source = outputs.values + outputs.at(example, 0);
      for (int output = 0; output < size; output++) {
        target[at + example * size + output] = m[source + output * GROUP];
      }
    }
  }
}
