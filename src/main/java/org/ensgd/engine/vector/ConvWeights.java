package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.RandomStream.Purpose.WEIGHT_NOISE;

import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.RandomStream;
import org.ensgd.kernel.Transcendentals;
import org.ensgd.model.LayerNoise;

/**
 * The kernels that a convolution uses in the current pass: [input][channel] on the way forward, and
 * its transpose on the way back. Per-example kernels have a group where the others have a float.
 */
final class ConvWeights {
  private final Pass pass;
  private final Setup setup;
  private final LayerNoise inTraining;
  private final ParameterMatrix matrix;
  private final int values;
  private final int deviations;
  private final Offsets positions;
  private final int normals;
  private final int perturbed;
  private final int transposed;
  private final int biases;
  private final int[] tileWeights;

  /** By worker: a tile's normals in canonical order, and later its transposed kernels. */
  private final int[] scratch;

  private final Offsets forwardToNormal;
  private final Offsets forwardToPosition;
  private final Offsets backwardToForward;
  private final Offsets backwardGroups;
  private LayerNoise noise = LayerNoise.NONE;

  ConvWeights(Pass pass, ParameterMatrix matrix) {
    this.pass = pass;
    this.matrix = matrix;
    setup = pass.setup;
    inTraining = matrix.layer().layer().noise(setup.noise);
    values = pass.parameters.values;
    deviations = pass.scales.plane;
    int count = matrix.layer().parameterCount();
    normals = setup.arena.reserve(Transcendentals.groupsWritten(count / GROUP + 1), GROUP);
    perturbed = setup.arena.reserve(matrix.paddedRows(), matrix.stride());
    transposed = setup.arena.reserve(matrix.paddedRows(), matrix.stride());
    biases = setup.arena.reserve(matrix.units(), GROUP);
    boolean perExample = inTraining == LayerNoise.OWN_WEIGHTS;
    tileWeights = setup.reserve(perExample ? setup.tiles() : 0, count, GROUP);
    scratch =
        setup.reserve(
            perExample ? setup.team.size() : 0, Transcendentals.groupsWritten(count), GROUP);
    positions = new Offsets(count, matrix::position);
    int units = matrix.units();
    int fanIn = matrix.layer().fanIn();
    int[] canonical = new int[count];
    for (int parameter = 0; parameter < count; parameter++) {
      int at = positions.get(parameter) - matrix.offset();
      canonical[at / matrix.stride() * units + at % matrix.stride()] = parameter;
    }
    forwardToNormal = new Offsets(count, i -> canonical[i] * GROUP);
    forwardToPosition = new Offsets(count, i -> positions.get(canonical[i]));
    backwardToForward = new Offsets(units * fanIn, i -> (i % fanIn * units + i / fanIn) * GROUP);
    backwardGroups = Offsets.strided(units * fanIn, GROUP);
  }

  /** Makes what all tiles of a pass share. */
  void beginPass() {
    noise = pass.training ? inTraining : LayerNoise.NONE;
    if (perExample()) {
      return;
    }
    if (noise == LayerNoise.SHARED_WEIGHTS) {
      perturbShared();
    }
    int weights = forward(0);
    int biasRow = weights + matrix.biasOffset() - matrix.offset();
    for (int channel = 0; channel < matrix.units(); channel++) {
      setup.arena.fill(biases + channel * GROUP, GROUP, setup.arena.floats()[biasRow + channel]);
    }
    matrix.transpose(setup.kernels, transposed, weights);
  }

  void beginTile(int worker, int tile) {
    if (perExample()) {
      setup
          .kernels
          .transcendentals()
          .normals(stream(worker, tile), scratch[worker], GROUP, positions.count());
      setup
          .kernels
          .elementwise()
          .perturbGroups(
              tileWeights[tile],
              scratch[worker],
              forwardToNormal,
              values,
              deviations,
              forwardToPosition);
    }
  }

  boolean perExample() {
    return noise == LayerNoise.OWN_WEIGHTS;
  }

  int forward(int tile) {
    return switch (noise) {
      case NONE, OUTPUTS -> values + matrix.offset();
      case SHARED_WEIGHTS -> perturbed;
      case OWN_WEIGHTS -> tileWeights[tile];
    };
  }

  int transposed(int worker, int tile) {
    if (!perExample()) {
      return transposed;
    }
    setup
        .kernels
        .layouts()
        .copyGroups(scratch[worker], backwardGroups, tileWeights[tile], backwardToForward);
    return scratch[worker];
  }

  /** Returns one group for each channel. */
  int biases(int tile) {
    return perExample() ? tileWeights[tile] + matrix.layer().weightCount() * GROUP : biases;
  }

  private void perturbShared() {
    setup
        .kernels
        .transcendentals()
        .normals(stream(pass.worker, 0), normals, GROUP, positions.count() / GROUP + 1);
    float[] m = setup.arena.floats();
    int target = perturbed - matrix.offset();
    for (int parameter = 0; parameter < positions.count(); parameter++) {
      int at = positions.get(parameter);
      m[target + at] = Math.fma(m[normals + parameter], m[deviations + at], m[values + at]);
    }
  }

  private RandomStream stream(int worker, int row) {
    return pass.stream(worker, WEIGHT_NOISE, matrix.layer(), row);
  }
}
