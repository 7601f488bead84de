package org.ensgd.engine.vector;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ensgd.model.Layer;
import org.ensgd.model.LayerNoise;
import org.ensgd.model.PlacedLayer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a batch through the network and back, once for each draw.
 *
 * <p>The network is cut inside its first dense layer. Unless it has noise of its own, the trunk
 * before the cut runs once for all draws, and the threads split the draws of the {@link Head}.
 * Otherwise each draw needs the whole network. With a draw for every thread, each thread then has a
 * replica of it, since splitting one draw's tiles would leave all dense layers to a single thread.
 */
final class Backpropagation {
  /**
   * Draws are dealt into this many sums at most, whatever the threads, which then split the sums.
   */
  private static final int MOST_SHARES = 8;

  /**
   * What all replicas may take. A larger network is mostly convolutions, whose tiles split well.
   */
  private static final long MOST_REPLICA_BYTES = 2L << 30;

  private record Replica(Pass trunk, Dense cut, Head head) {}

  private final Setup setup;
  private final Replica[] replicas;

  /** By run of the trunk. */
  private final double[] losses;

  private final Team.Task runReplica = this::runReplica;

  Backpropagation(Setup setup, ParameterBuffers parameters, NoiseScales scales) {
    this.setup = setup;
    List<PlacedLayer> layers = setup.spec.network().layers();
    int first = 0;
    while (!(layers.get(first).layer() instanceof Layer.Dense)) {
      first += layers.get(first).layer().span();
    }
    List<PlacedLayer> before = layers.subList(0, first);
    List<PlacedLayer> after = layers.subList(first, layers.size());
    boolean noisy =
        before.stream()
            .anyMatch(
                placed ->
                    placed.layer().noise(setup.noise) != LayerNoise.NONE
                        || setup.spec.dropoutAfter(placed) > 0);

    losses = new double[noisy ? setup.noise.samples() : 1];
    IntFunction<Replica> replica =
        worker -> replica(new Pass(setup, parameters, scales, worker, true), before, after);
    long bytesBefore = setup.bytes();
    Replica own = replica.apply(0);
    int threads = setup.team.size();
    boolean fit = (setup.bytes() - bytesBefore) * threads <= MOST_REPLICA_BYTES;
    replicas = new Replica[fit && losses.length >= threads ? threads : 1];
    Arrays.setAll(replicas, worker -> worker == 0 ? own : replica.apply(worker));
    for (int worker = 0; replicas.length > 1 && worker < threads; worker++) {
      replicas[(worker + 1) % threads].trunk().follow(replicas[worker].trunk());
    }
  }

  private Replica replica(Pass trunk, List<PlacedLayer> before, List<PlacedLayer> after) {
    trunk.draws = setup.noise.samples() / losses.length;
    trunk.plane = trunk.parameters.gradient;
    int shares = Math.min(trunk.draws, MOST_SHARES);
    Assembly assembly = new Assembly(trunk).append(before);
    Dense cut = assembly.appendMoments(after.get(0), shares);
    Head head = new Head(trunk, cut, after, shares);
    trunk.append(head, assembly.output());
    return new Replica(trunk, cut, head);
  }

  /** Returns the first layer's input if it is sparse, and so keeps that layer's gradient itself. */
  @Nullable SparseRows sparseInput() {
    return replicas[0].cut().input instanceof SparseRows sparse ? sparse : null;
  }

  /**
   * Overwrites the gradient plane, and returns the loss summed over examples and draws.
   *
   * @param firstOutputs if given, receives those of the first draw as [example][output]
   */
  double gradient(float @Nullable [] firstOutputs) {
    replicas[0].head().tracedOutputs = firstOutputs;
    for (Replica replica : replicas) {
      replica.trunk().beginBatch();
    }
    setup.team.run(runReplica, replicas.length);
    double loss = 0;
    for (double ofRun : losses) {
      loss += ofRun;
    }
    return loss;
  }

  /** Writes the batch's outputs under the clean weights, from {@code target[at]} on. */
  void evaluate(float[] target, int at) {
    replicas[0].trunk().training = false;
    replicas[0].trunk().forward();
    replicas[0].head().readOutputs(target, at);
  }

  private void runReplica(int worker, int replica) {
    Pass trunk = replicas[replica].trunk();
    trunk.training = true;
    for (int run = replica; run < losses.length; run += replicas.length) {
      trunk.sample = run;
      trunk.add = run > 0;
      trunk.forward();
      trunk.backward();
      losses[run] = replicas[replica].head().loss();
    }
  }
}
