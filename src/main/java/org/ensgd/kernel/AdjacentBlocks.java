package org.ensgd.kernel;

import static org.ensgd.kernel.Lanes.FLOATS;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;

/**
 * As {@link SharedBlocks}, for vectors shorter than a group: two adjacent vectors of one column. On
 * AVX2 they are one cache line, where two columns would use half of two.
 *
 * <p>Checking an index against a constant tells the JIT that adding to it cannot overflow. It then
 * folds the addition into the load.
 */
final class AdjacentBlocks {
  private AdjacentBlocks() {}

  /** Six rows: 15 registers, which AVX2 has. */
  static void six(
      float[] m, Product shape, int from, int to, int a, int b, int c, int last, int keep) {
    int cStride = shape.c().stride();
    int start = keep * c + (1 - keep) * Arena.ZEROS;
    int at = start;
    FloatVector c00 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c01 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(1, last) * keep * cStride;
    FloatVector c10 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c11 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(2, last) * keep * cStride;
    FloatVector c20 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c21 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(3, last) * keep * cStride;
    FloatVector c30 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c31 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(4, last) * keep * cStride;
    FloatVector c40 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c41 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(5, last) * keep * cStride;
    FloatVector c50 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c51 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    int[] aStarts = shape.a().starts().values;
    int[] bStarts = shape.b().starts().values;
    for (int k = from; k < to; k++) {
      int left = a + aStarts[k];
      int right = Objects.checkIndex(b + bStarts[k], Arena.MOST_FLOATS);
      FloatVector b0 = FloatVector.fromArray(FLOATS, m, right);
      FloatVector b1 = FloatVector.fromArray(FLOATS, m, right + Lanes.COUNT);
      FloatVector w = FloatVector.broadcast(FLOATS, m[left]);
      c00 = w.fma(b0, c00);
      c01 = w.fma(b1, c01);
      w = FloatVector.broadcast(FLOATS, m[left + 1]);
      c10 = w.fma(b0, c10);
      c11 = w.fma(b1, c11);
      w = FloatVector.broadcast(FLOATS, m[left + 2]);
      c20 = w.fma(b0, c20);
      c21 = w.fma(b1, c21);
      w = FloatVector.broadcast(FLOATS, m[left + 3]);
      c30 = w.fma(b0, c30);
      c31 = w.fma(b1, c31);
      w = FloatVector.broadcast(FLOATS, m[left + 4]);
      c40 = w.fma(b0, c40);
      c41 = w.fma(b1, c41);
      w = FloatVector.broadcast(FLOATS, m[left + 5]);
      c50 = w.fma(b0, c50);
      c51 = w.fma(b1, c51);
    }
    at = c + Math.min(5, last) * cStride;
    c50.intoArray(m, at);
    c51.intoArray(m, at + Lanes.COUNT);
    at = c + Math.min(4, last) * cStride;
    c40.intoArray(m, at);
    c41.intoArray(m, at + Lanes.COUNT);
    at = c + Math.min(3, last) * cStride;
    c30.intoArray(m, at);
    c31.intoArray(m, at + Lanes.COUNT);
    at = c + Math.min(2, last) * cStride;
    c20.intoArray(m, at);
    c21.intoArray(m, at + Lanes.COUNT);
    at = c + Math.min(1, last) * cStride;
    c10.intoArray(m, at);
    c11.intoArray(m, at + Lanes.COUNT);
    c00.intoArray(m, c);
    c01.intoArray(m, c + Lanes.COUNT);
  }

  /** Four rows, so that 16 or 32 channels waste none. */
  static void four(
      float[] m, Product shape, int from, int to, int a, int b, int c, int last, int keep) {
    int cStride = shape.c().stride();
    int start = keep * c + (1 - keep) * Arena.ZEROS;
    int at = start;
    FloatVector c00 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c01 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(1, last) * keep * cStride;
    FloatVector c10 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c11 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(2, last) * keep * cStride;
    FloatVector c20 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c21 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    at = start + Math.min(3, last) * keep * cStride;
    FloatVector c30 = FloatVector.fromArray(FLOATS, m, at);
    FloatVector c31 = FloatVector.fromArray(FLOATS, m, at + Lanes.COUNT);
    int[] aStarts = shape.a().starts().values;
    int[] bStarts = shape.b().starts().values;
    for (int k = from; k < to; k++) {
      int left = a + aStarts[k];
      int right = Objects.checkIndex(b + bStarts[k], Arena.MOST_FLOATS);
      FloatVector b0 = FloatVector.fromArray(FLOATS, m, right);
      FloatVector b1 = FloatVector.fromArray(FLOATS, m, right + Lanes.COUNT);
      FloatVector w = FloatVector.broadcast(FLOATS, m[left]);
      c00 = w.fma(b0, c00);
      c01 = w.fma(b1, c01);
      w = FloatVector.broadcast(FLOATS, m[left + 1]);
      c10 = w.fma(b0, c10);
      c11 = w.fma(b1, c11);
      w = FloatVector.broadcast(FLOATS, m[left + 2]);
      c20 = w.fma(b0, c20);
      c21 = w.fma(b1, c21);
      w = FloatVector.broadcast(FLOATS, m[left + 3]);
      c30 = w.fma(b0, c30);
      c31 = w.fma(b1, c31);
    }
    at = c + Math.min(3, last) * cStride;
    c30.intoArray(m, at);
    c31.intoArray(m, at + Lanes.COUNT);
    at = c + Math.min(2, last) * cStride;
    c20.intoArray(m, at);
    c21.intoArray(m, at + Lanes.COUNT);
    at = c + Math.min(1, last) * cStride;
    c10.intoArray(m, at);
    c11.intoArray(m, at + Lanes.COUNT);
    c00.intoArray(m, c);
    c01.intoArray(m, c + Lanes.COUNT);
  }
}
