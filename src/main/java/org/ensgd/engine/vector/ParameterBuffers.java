package org.ensgd.engine.vector;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ensgd.kernel.Arena;
import org.ensgd.model.PlacedLayer;
import org.ensgd.model.TrainerState;

/** The network's parameters, and every other buffer with one float for each: a "plane". */
final class ParameterBuffers {
  /** The layers that have parameters, in order. */
  final ParameterMatrix[] matrices;

  /** Those of them that have weights, and so can be perturbed. */
  final ParameterMatrix[] weighted;

  final int planeSize;
  final int values;
  final int gradient;

  private final Arena arena;
  private final int count;
  private final Map<String, Integer> saved = new LinkedHashMap<>();
  private final Map<String, float[]> savedArrays = new LinkedHashMap<>();

  ParameterBuffers(Setup setup) {
    arena = setup.arena;
    count = setup.spec.network().parameterCount();
    List<ParameterMatrix> placed = new ArrayList<>();
    // Reserving the values layer by layer lays them end to end, and refuses a model too large.
    values = arena.reserve(0, 0);
    for (PlacedLayer layer : setup.spec.network().layers()) {
      if (layer.parameterCount() > 0) {
        ParameterMatrix matrix = ParameterMatrix.of(layer, arena.reserve(0, 0) - values);
        arena.reserve(matrix.paddedRows(), matrix.stride());
        placed.add(matrix);
      }
    }
    matrices = placed.toArray(ParameterMatrix[]::new);
    weighted =
        placed.stream()
            .filter(matrix -> matrix.layer().hasWeights())
            .toArray(ParameterMatrix[]::new);
    planeSize = arena.reserve(0, 0) - values;
    saved.put(TrainerState.PARAMETERS, values);
    gradient = reservePlane();
  }

  ParameterMatrix of(PlacedLayer layer) {
    for (ParameterMatrix matrix : matrices) {
      if (matrix.layer().index() == layer.index()) {
        return matrix;
      }
    }
    throw new IllegalArgumentException("no parameters in " + layer);
  }

  int reservePlane() {
    return arena.reserve(1, planeSize);
  }

  /** Reserves a plane that is part of the trainer's state. */
  int reserveSavedPlane(String name) {
    int plane = reservePlane();
    saved.put(name, plane);
    return plane;
  }

  /** Reserves the first slots of a parameterization's history, as consecutive planes. */
  int reserveHistory(int slots) {
    int first = arena.reserve(0, 0);
    for (int slot = 0; slot < slots; slot++) {
      reserveSavedPlane(TrainerState.history(slot));
    }
    return first;
  }

  /** Returns a new array that is part of the trainer's state. */
  float[] savedArray(String name, int length) {
    return savedArrays.computeIfAbsent(name, unused -> new float[length]);
  }

  float[] read(int plane) {
    float[] canonical = new float[count];
    for (ParameterMatrix matrix : matrices) {
      matrix.read(arena.floats(), plane, canonical, matrix.layer().offset());
    }
    return canonical;
  }

  void write(int plane, float[] canonical) {
    for (ParameterMatrix matrix : matrices) {
      matrix.write(arena.floats(), plane, canonical, matrix.layer().offset());
    }
  }

  TrainerState state(long steps) {
    Map<String, float[]> arrays = new LinkedHashMap<>();
    saved.forEach((name, plane) -> arrays.put(name, read(plane)));
    savedArrays.forEach((name, array) -> arrays.put(name, array.clone()));
    return new TrainerState(steps, arrays);
  }

  void restore(TrainerState state) {
    saved.forEach((name, plane) -> write(plane, state.array(name, count)));
    savedArrays.forEach(
        (name, array) ->
            System.arraycopy(state.array(name, array.length), 0, array, 0, array.length));
  }
}
