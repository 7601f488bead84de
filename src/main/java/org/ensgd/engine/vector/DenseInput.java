package org.ensgd.engine.vector;

import org.jspecify.annotations.Nullable;

/**
 * The matrix products of a dense layer's batch of inputs x, which may be sparse. Each x ends with a
 * constant 1, which makes the bias one more weight. Results lie as the layer's output tiles do.
 */
sealed interface DenseInput permits DenseRows, SparseRows {
  /** Returns the tiles that take the input's gradient, or null if nothing needs it. */
  @Nullable Tiles trained();

  /** Called once for each training batch, before the rest. */
  void beginBatch();

  /** Overwrites the target with xW. Workers may call it at the same time. */
  void multiply(int worker, int target, int weights);

  /** Overwrites the target with x²V. */
  void multiplySquares(int target, int variances);

  /** Writes each example's ‖x‖², the constant included, one after another. */
  void squaredNorms(int target);

  /** Returns false if this input is zero throughout the batch. */
  boolean uses(int row);

  /** Takes gradient·Wᵀ into a buffer that lies as {@link #trained} does. */
  void multiplyBack(int target, int transposedWeights, int gradient, boolean add);

  /** Takes xᵀ·outputGradient as the weights' gradient, overwriting or adding to the target. */
  void weightGradient(int target, int outputGradient, boolean add);
}
