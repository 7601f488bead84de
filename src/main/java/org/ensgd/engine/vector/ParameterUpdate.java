package org.ensgd.engine.vector;

import java.util.ArrayList;
import java.util.List;
import org.ensgd.kernel.StepRule;
import org.ensgd.kernel.Updates;
import org.ensgd.model.Optimizer;
import org.ensgd.model.Tensor;
import org.jspecify.annotations.Nullable;

/**
 * Applies the gradient. It goes chunk by chunk, so that the optimizer and the noise statistics make
 * one pass over memory, and a sparse layer's gradient never leaves the cache.
 */
final class ParameterUpdate {
  private static final int CHUNK_FLOATS = 2048;

  private record Chunk(ParameterMatrix matrix, StepRule rule, int firstRow, int rows) {
    int position() {
      return matrix.offset() + firstRow * matrix.stride();
    }

    int size() {
      return rows * matrix.stride();
    }
  }

  private final Setup setup;
  private final ParameterBuffers parameters;
  private final NoiseScales scales;
  private final @Nullable SparseRows sparse;
  private final List<StepRule> rules = new ArrayList<>();
  private final StepRule runningRule = new StepRule(Tensor.RUNNING_RATE, 0, 0, 0, 0, 0);
  private final Optimizer optimizer;
  private final boolean skipsUnusedRows;
  private final int moments;
  private final int[] scratch;
  private final List<Chunk> chunks = new ArrayList<>();
  private final Team.Task updateChunk = this::update;

  ParameterUpdate(
      Setup setup, ParameterBuffers parameters, NoiseScales scales, @Nullable SparseRows sparse) {
    this.setup = setup;
    this.parameters = parameters;
    this.scales = scales;
    this.sparse = sparse;
    optimizer = setup.spec.optimizer();
    skipsUnusedRows = optimizer.updatesWithoutGradient() && !scales.observes();

    moments = setup.arena.reserve(0, 0);
    optimizer.moments().forEach(parameters::reserveSavedPlane);
    for (ParameterMatrix matrix : parameters.matrices) {
      int rows = Math.max(1, CHUNK_FLOATS / matrix.stride());
      int trained = matrix.trainedRows();
      StepRule rule = optimizer.ruleFor(matrix.layer().layer());
      rules.add(rule);
      for (int row = 0; row < trained; row += rows) {
        chunks.add(new Chunk(matrix, rule, row, Math.min(rows, trained - row)));
      }
      if (trained < matrix.rows()) {
        chunks.add(new Chunk(matrix, runningRule, trained, matrix.rows() - trained));
      }
    }
    scratch = setup.reserve(setup.team.size(), 1, chunks.get(0).size());
  }

  void apply() {
    double share = setup.spec.schedule().rateShare(setup.batch.step());
    for (int layer = 0; layer < rules.size(); layer++) {
      rules.get(layer).moveTo(setup.batch.step() + 1, share);
    }
    setup.team.run(updateChunk, chunks.size());
    scales.finishStep(setup.batch.step() + 1);
  }

  /** Brings a sparse layer's gradient into the plane, which otherwise lacks it. */
  void completeGradient() {
    for (int i = 0; sparse != null && i < chunks.size(); i++) {
      Chunk chunk = chunks.get(i);
      setup.arena.copy(parameters.gradient + chunk.position(), gradientOf(0, chunk), chunk.size());
    }
  }

  private void update(int worker, int item) {
    Chunk chunk = chunks.get(item);
    if (sparse != null && skipsUnusedRows && chunk.matrix().layer().index() == 0) {
      updateRowByRow(sparse, chunk, scratch[worker]);
      return;
    }
    int gradient = gradientOf(worker, chunk);
    int at = chunk.position();
    int weights = parameters.values + at;
    Updates updates = setup.kernels.updates();
    if (chunk.firstRow() == chunk.matrix().trainedRows()) {
      updates.descend(chunk.rule(), weights, gradient, chunk.size());
      return;
    }
    if (chunk.matrix().layer().hasWeights()) {
      scales.observe(at, gradient, chunk.size(), setup.batch.step() + 1);
    }
    optimizer.update(
        updates, chunk.rule(), weights, gradient, moments + at, parameters.planeSize, chunk.size());
  }

  /** Most words are not in a small batch, and so have no gradient. */
  private void updateRowByRow(SparseRows input, Chunk chunk, int gradient) {
    Updates updates = setup.kernels.updates();
    int size = chunk.matrix().stride();
    for (int row = 0; row < chunk.rows(); row++) {
      int at = chunk.position() + row * size;
      int weights = parameters.values + at;
      if (input.uses(chunk.firstRow() + row)) {
        input.writeGradientRows(gradient, chunk.firstRow() + row, 1);
        optimizer.update(
            updates, chunk.rule(), weights, gradient, moments + at, parameters.planeSize, size);
      } else {
        optimizer.updateWithoutGradient(
            updates, chunk.rule(), weights, moments + at, parameters.planeSize, size);
      }
    }
  }

  private int gradientOf(int worker, Chunk chunk) {
    if (sparse == null || chunk.matrix().layer().index() > 0) {
      return parameters.gradient + chunk.position();
    }
    sparse.writeGradientRows(scratch[worker], chunk.firstRow(), chunk.rows());
    return scratch[worker];
  }
}
