package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import java.util.List;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/**
 * The network after its cut, and the loss. It is the trunk's last operation, and runs all the draws
 * that the trunk's run stands for.
 */
final class Head implements Operation {
  /** What one thread needs to run draws. */
  private record Copy(Pass pass, Tiles outputs, LossGradient loss) {}

  /** If given, it receives the outputs of the step's first draw as [example][output]. */
  float @Nullable [] tracedOutputs;

  private final Pass trunk;
  private final Setup setup;
  private final Copy[] copies;

  /** The head's parameters are the end of a plane, from here on. */
  private final int start;

  /** By share: a plane of which only the head's part exists, and the summed loss. */
  private final int[] gradients;

  private final double[] losses;

  private final Team.Task runShare = this::runShare;

  /** Takes the layers from the one that is cut, and deals the draws into this many shares. */
  Head(Pass trunk, Dense cut, List<PlacedLayer> layers, int shares) {
    this.trunk = trunk;
    setup = trunk.setup;
    losses = new double[shares];
    copies = new Copy[shares == 1 ? 1 : setup.team.size()];
    for (int copy = 0; copy < copies.length; copy++) {
      Pass pass = new Pass(setup, trunk.parameters, trunk.scales, trunk.worker + copy, false);
      Tiles outputs =
          new Assembly(pass)
              .appendDraw(layers.get(0), cut)
              .append(layers.subList(1, layers.size()))
              .output();
      copies[copy] = new Copy(pass, outputs, new LossGradient(setup, outputs));
    }
    ParameterMatrix matrix = trunk.parameters.of(layers.get(0));
    start = matrix.offset() + matrix.paddedRows() * matrix.stride();
    gradients = setup.reserve(shares, 1, trunk.parameters.planeSize - start);
    Arrays.setAll(gradients, share -> gradients[share] - start);
  }

  /** In training each draw goes there and back at once, so all of that is in {@link #backward}. */
  @Override
  public void forward() {
    if (!trunk.training) {
      copies[0].pass().training = false;
      copies[0].pass().forward();
    }
  }

  @Override
  public void backward() {
    setup.team.run(runShare, losses.length);
    for (int share = 1; share < losses.length; share++) {
      add(gradientOf(0), gradientOf(share));
      losses[0] += losses[share];
    }
    if (trunk.add) {
      add(trunk.gradient(), gradientOf(0));
    }
  }

  /** Returns the loss of the trunk's last run, summed over examples and draws. */
  double loss() {
    return losses[0];
  }

  /** Writes the outputs of an evaluation as [example][output], from {@code target[at]} on. */
  void readOutputs(float[] target, int at) {
    read(copies[0].outputs(), target, at);
  }

  private void read(Tiles outputs, float[] target, int at) {
    float[] m = setup.arena.floats();
    int size = outputs.layout().size();
    for (int example = 0; example < setup.batch.count(); example++) {
      int source = outputs.values + outputs.at(example, 0);
      for (int output = 0; output < size; output++) {
        target[at + example * size + output] = m[source + output * GROUP];
      }
    }
  }

  private void runShare(int worker, int share) {
    Copy copy = copies[worker];
    Pass pass = copy.pass();
    pass.training = true;
    pass.share = share;
    pass.plane = gradientOf(share);
    double loss = 0;
    for (int draw = share; draw < trunk.draws; draw += losses.length) {
      pass.sample = trunk.sample + draw;
      pass.add = draw > share;
      pass.forward();
      if (tracedOutputs != null && pass.sample == 0) {
        read(copy.outputs(), tracedOutputs, 0);
      }
      loss += copy.loss().compute();
      pass.backward();
    }
    losses[share] = loss;
  }

  private int gradientOf(int share) {
    return share == 0 && !trunk.add ? trunk.gradient() : gradients[share];
  }

  private void add(int target, int source) {
    setup
        .kernels
        .elementwise()
        .add(target + start, source + start, trunk.parameters.planeSize - start);
  }
}
