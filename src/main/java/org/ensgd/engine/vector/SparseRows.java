package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import java.util.Arrays;
import org.ensgd.data.examples.SparseExamples;
import org.ensgd.kernel.Offsets;
import org.ensgd.kernel.WeightedRows;
import org.jspecify.annotations.Nullable;

/**
 * Sparse inputs, read where they lie in the data. The weight gradient is not stored: {@link
 * ParameterUpdate} asks for it a few rows at a time.
 */
final class SparseRows implements DenseInput {
  private final Setup setup;
  private final ParameterMatrix matrix;
  private final int stride;
  private final int outputStride;
  private final Offsets pieces;

  /** By worker: a tile of products as [example][unit], and as [unit][example] with the padding. */
  private final int[] byExample;

  private final int[] byUnit;
  private final WeightedRows[] exampleRows;
  private final float[] squares;
  private final int gradientByExample;

  /**
   * The batch by input: lanes and values from {@code starts[input]} to {@code starts[input + 1]}.
   */
  private final int[] starts;

  private final int[] lanes;
  private final float[] values;
  private final WeightedRows inputRows;

  SparseRows(Setup setup, ParameterMatrix matrix, SparseExamples train, int outputStride) {
    this.outputStride = outputStride;
    this.setup = setup;
    this.matrix = matrix;
    stride = matrix.stride();
    pieces = Offsets.strided(stride / GROUP, GROUP);
    byExample = setup.reserve(setup.team.size(), GROUP, stride);
    byUnit = setup.reserve(setup.team.size(), GROUP, stride);
    gradientByExample = setup.arena.reserve(setup.width, stride);
    exampleRows = new WeightedRows[setup.team.size()];
    Arrays.setAll(exampleRows, worker -> new WeightedRows(stride));
    squares = new float[train.longestRow()];
    starts = new int[matrix.rows() + 2];
    lanes = new int[Math.toIntExact((squares.length + 1L) * setup.width)];
    values = new float[lanes.length];
    inputRows = new WeightedRows(stride).of(lanes, values);
  }

  @Override
  public @Nullable Tiles trained() {
    return null;
  }

  @Override
  public void multiplyBack(int target, int transposedWeights, int gradient, boolean add) {
    throw new IllegalStateException("the data takes no gradient");
  }

  /** Sorts the batch's entries by input. */
  @Override
  public void beginBatch() {
    SparseExamples examples = (SparseExamples) setup.batch.examples();
    int constant = matrix.layer().fanIn();
    // Counting two places ahead leaves each start in its own place once the entries are filled in.
    Arrays.fill(starts, 0);
    for (int lane = 0; lane < setup.batch.count(); lane++) {
      for (int input : examples.indices(setup.batch.example(lane))) {
        starts[input + 2]++;
      }
    }
    for (int input = 2; input < starts.length; input++) {
      starts[input] += starts[input - 1];
    }
    for (int lane = 0; lane < setup.batch.count(); lane++) {
      int[] inputs = examples.indices(setup.batch.example(lane));
      float[] entries = examples.values(setup.batch.example(lane));
      for (int entry = 0; entry < inputs.length; entry++) {
        place(inputs[entry], lane, entries[entry]);
      }
      place(constant, lane, 1f);
    }
  }

  private void place(int input, int lane, float value) {
    int at = starts[input + 1]++;
    lanes[at] = lane;
    values[at] = value;
  }

  @Override
  public void multiply(int worker, int target, int weights) {
    combine(worker, target, weights, false);
  }

  @Override
  public void multiplySquares(int target, int variances) {
    combine(0, target, variances, true);
  }

  private void combine(int worker, int target, int weights, boolean squared) {
    SparseExamples examples = (SparseExamples) setup.batch.examples();
    for (int lane = 0; lane < setup.width; lane++) {
      int[] inputs = examples.indices(setup.batch.example(lane));
      float[] entries = examples.values(setup.batch.example(lane));
      for (int entry = 0; squared && entry < inputs.length; entry++) {
        squares[entry] = entries[entry] * entries[entry];
      }
      int sum = byExample[worker] + lane % GROUP * stride;
      setup.arena.copy(sum, weights + matrix.layer().fanIn() * stride, stride);
      WeightedRows rows = exampleRows[worker].of(inputs, squared ? squares : entries);
      setup.kernels.products().addRows(rows, 0, inputs.length, weights, pieces, sum);
      if (lane % GROUP == GROUP - 1) {
        setup
            .kernels
            .layouts()
            .transpose(byUnit[worker], GROUP, byExample[worker], stride, GROUP, stride);
        setup.arena.copy(
            target + lane / GROUP * outputStride, byUnit[worker], matrix.units() * GROUP);
      }
    }
  }

  @Override
  public void squaredNorms(int target) {
    SparseExamples examples = (SparseExamples) setup.batch.examples();
    for (int lane = 0; lane < setup.width; lane++) {
      float sum = 0;
      for (float entry : examples.values(setup.batch.example(lane))) {
        sum = Math.fma(entry, entry, sum);
      }
      setup.arena.floats()[target + lane] = sum + 1;
    }
  }

  @Override
  public boolean uses(int row) {
    return starts[row] < starts[row + 1];
  }

  /** Only keeps the output's gradient, for {@link #writeGradientRows}. */
  @Override
  public void weightGradient(int target, int outputGradient, boolean add) {
    setup.byExample(gradientByExample, outputGradient, outputStride, stride);
  }

  void writeGradientRows(int target, int firstRow, int rows) {
    setup.arena.fill(target, rows * stride, 0f);
    for (int row = firstRow; row < firstRow + rows; row++) {
      if (uses(row)) {
        int sum = target + (row - firstRow) * stride;
        setup
            .kernels
            .products()
            .addRows(inputRows, starts[row], starts[row + 1], gradientByExample, pieces, sum);
      }
    }
  }
}
