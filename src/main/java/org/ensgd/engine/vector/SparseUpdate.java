package org.ensgd.engine.vector;

import java.util.Arrays;
import org.ensgd.kernel.StepRule;
import org.ensgd.model.Optimizer;

/**
 * Updates a sparse layer's rows only when they are read. A word that is not in the batch has no
 * gradient, yet its row moves with the optimizer's moments and decay. Those steps are made up for
 * later, one after another while the row is cached, so the arithmetic is that of updating every row
 * in every step, and the memory traffic a fraction.
 */
final class SparseUpdate {
  /** All rows catch up after this many steps, which bounds the rules to remember. */
  private static final int LONGEST_LAG = 32;

  private static final int ROWS_PER_TASK = 256;

  private final Setup setup;
  private final Parameters parameters;
  private final ParameterMatrix matrix;
  private final SparseRows input;
  private final Optimizer optimizer;
  private final int moments;
  private final int zeros;
  private final int[] gradients;

  /** The steps since all rows were level, and how many of them each row has had. */
  private final StepRule[] rules = new StepRule[LONGEST_LAG];

  private int steps;
  private final byte[] taken;

  private final Team.Task catchUpAll = (worker, task) -> catchUp(task, false);
  private final Team.Task catchUpUsed = (worker, task) -> catchUp(task, true);
  private final Team.Task stepUsed = this::stepUsed;

  SparseUpdate(Setup setup, Parameters parameters, SparseRows input, int moments) {
    this.setup = setup;
    this.parameters = parameters;
    this.input = input;
    this.moments = moments;
    matrix = parameters.matrices[0];
    optimizer = setup.spec.optimizer();
    zeros = setup.arena.reserve(1, matrix.stride());
    gradients = setup.reserve(setup.team.size(), 1, matrix.stride());
    Arrays.setAll(rules, unused -> optimizer.newRule());
    taken = new byte[matrix.rows()];
  }

  /** Readies the rows that the selected batch reads. */
  void beginStep() {
    input.beginBatch();
    setup.team.run(catchUpUsed, tasks());
  }

  void apply(long step, double rateShare) {
    rules[steps].moveTo(step, rateShare);
    setup.team.run(stepUsed, tasks());
    if (++steps == LONGEST_LAG) {
      settle();
    }
  }

  /** Brings every row up to date. */
  void settle() {
    if (steps > 0) {
      setup.team.run(catchUpAll, tasks());
      steps = 0;
      Arrays.fill(taken, (byte) 0);
    }
  }

  private void catchUp(int task, boolean onlyUsed) {
    for (int row = task * ROWS_PER_TASK; row < endOf(task); row++) {
      while (taken[row] < steps && (!onlyUsed || input.uses(row))) {
        step(row, zeros);
      }
    }
  }

  private void stepUsed(int worker, int task) {
    for (int row = task * ROWS_PER_TASK; row < endOf(task); row++) {
      if (input.uses(row)) {
        input.writeGradientRows(gradients[worker], row, 1);
        step(row, gradients[worker]);
      }
    }
  }

  private void step(int row, int gradient) {
    int at = matrix.offset() + row * matrix.stride();
    optimizer.update(
        setup.kernels.updates(),
        rules[taken[row]++],
        parameters.values + at,
        gradient,
        moments + at,
        parameters.planeSize,
        matrix.stride());
  }

  private int tasks() {
    return (matrix.rows() - 1) / ROWS_PER_TASK + 1;
  }

  private int endOf(int task) {
    return Math.min(matrix.rows(), (task + 1) * ROWS_PER_TASK);
  }
}
