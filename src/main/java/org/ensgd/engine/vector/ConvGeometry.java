package org.ensgd.engine.vector;

import static org.ensgd.kernel.Arena.GROUP;

import org.ensgd.kernel.PoolRow;
import org.ensgd.model.Layer;

/**
 * The sizes of a convolution and its pool. Outputs that the pool drops are never made.
 *
 * @param pool the pool's size; 1 if there is none
 * @param out the layout after the pool
 */
record ConvGeometry(ParameterMatrix matrix, int pool, ImageLayout in, ImageLayout out) {
  /** From 2²³ on a float's bits count up with its value. The code 0 marks a closed ReLU. */
  static final int CODE_OF_FIRST_PATCH = 1 << 23;

  Layer.Conv conv() {
    return (Layer.Conv) matrix.layer().layer();
  }

  int kernel() {
    return conv().kernel();
  }

  int stride() {
    return conv().stride();
  }

  /** Returns the rows of the convolution's own output. */
  int height() {
    return out.shape().height() * pool;
  }

  int width() {
    return out.shape().width() * pool;
  }

  /** Winners are coded by where their patch starts in one example's input. */
  PoolRow poolRow() {
    int pixel = out.channels() * GROUP;
    return new PoolRow(
        pool,
        out.shape().width(),
        pixel,
        width() * pixel,
        stride() * in.rowSize(),
        stride() * in.channels());
  }

  int firstCode(int pooledRow) {
    return CODE_OF_FIRST_PATCH + pooledRow * pool * stride() * in.rowSize();
  }

  /** Returns the floats in one row of a tile of the convolution's own output. */
  int rowSize() {
    return width() * out.channels() * GROUP;
  }
}
