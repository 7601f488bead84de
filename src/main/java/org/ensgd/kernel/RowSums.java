package org.ensgd.kernel;

import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.Lanes.COUNT;
import static org.ensgd.kernel.Lanes.FLOATS;

import java.util.Objects;
import jdk.incubator.vector.FloatVector;

/** The register blocks of {@link Products#addRows}. Rows come from data, so each is checked. */
final class RowSums {
  private RowSums() {}

  /**
   * Five pieces from {@code p0} on. Past the last piece it repeats that one, to the same effect.
   */
  static void five(
      float[] m,
      WeightedRows rows,
      int from,
      int to,
      int base,
      Offsets pieces,
      int p0,
      int target) {
    int last = pieces.count() - 1;
    int p1 = Math.min(p0 + 1, last);
    int p2 = Math.min(p0 + 2, last);
    int p3 = Math.min(p0 + 3, last);
    int p4 = Math.min(p0 + 4, last);
    int at0 = pieces.get(p0);
    int at1 = pieces.get(p1);
    int at2 = pieces.get(p2);
    int at3 = pieces.get(p3);
    int at4 = pieces.get(p4);
    FloatVector sum0 = FloatVector.fromArray(FLOATS, m, target + p0 * GROUP);
    FloatVector sum1 = FloatVector.fromArray(FLOATS, m, target + p1 * GROUP);
    FloatVector sum2 = FloatVector.fromArray(FLOATS, m, target + p2 * GROUP);
    FloatVector sum3 = FloatVector.fromArray(FLOATS, m, target + p3 * GROUP);
    FloatVector sum4 = FloatVector.fromArray(FLOATS, m, target + p4 * GROUP);
    int[] index = rows.index;
    float[] weight = rows.weight;
    int stride = rows.stride;
    int limit = m.length - pieces.largest - COUNT + 1;
    for (int n = from; n < to; n++) {
      int row = Objects.checkIndex(base + index[n] * stride, limit);
      FloatVector w = FloatVector.broadcast(FLOATS, weight[n]);
      sum0 = w.fma(FloatVector.fromArray(FLOATS, m, row + at0), sum0);
      sum1 = w.fma(FloatVector.fromArray(FLOATS, m, row + at1), sum1);
      sum2 = w.fma(FloatVector.fromArray(FLOATS, m, row + at2), sum2);
      sum3 = w.fma(FloatVector.fromArray(FLOATS, m, row + at3), sum3);
      sum4 = w.fma(FloatVector.fromArray(FLOATS, m, row + at4), sum4);
    }
    sum0.intoArray(m, target + p0 * GROUP);
    sum1.intoArray(m, target + p1 * GROUP);
    sum2.intoArray(m, target + p2 * GROUP);
    sum3.intoArray(m, target + p3 * GROUP);
    sum4.intoArray(m, target + p4 * GROUP);
  }

  /** As {@link #five}, on two adjacent vectors of each piece. */
  static void fivePairs(
      float[] m,
      WeightedRows rows,
      int from,
      int to,
      int base,
      Offsets pieces,
      int p0,
      int target) {
    int last = pieces.count() - 1;
    int p1 = Math.min(p0 + 1, last);
    int p2 = Math.min(p0 + 2, last);
    int p3 = Math.min(p0 + 3, last);
    int p4 = Math.min(p0 + 4, last);
    int at0 = base + pieces.get(p0);
    int at1 = base + pieces.get(p1);
    int at2 = base + pieces.get(p2);
    int at3 = base + pieces.get(p3);
    int at4 = base + pieces.get(p4);
    FloatVector low0 = FloatVector.fromArray(FLOATS, m, target + p0 * GROUP);
    FloatVector high0 = FloatVector.fromArray(FLOATS, m, target + p0 * GROUP + COUNT);
    FloatVector low1 = FloatVector.fromArray(FLOATS, m, target + p1 * GROUP);
    FloatVector high1 = FloatVector.fromArray(FLOATS, m, target + p1 * GROUP + COUNT);
    FloatVector low2 = FloatVector.fromArray(FLOATS, m, target + p2 * GROUP);
    FloatVector high2 = FloatVector.fromArray(FLOATS, m, target + p2 * GROUP + COUNT);
    FloatVector low3 = FloatVector.fromArray(FLOATS, m, target + p3 * GROUP);
    FloatVector high3 = FloatVector.fromArray(FLOATS, m, target + p3 * GROUP + COUNT);
    FloatVector low4 = FloatVector.fromArray(FLOATS, m, target + p4 * GROUP);
    FloatVector high4 = FloatVector.fromArray(FLOATS, m, target + p4 * GROUP + COUNT);
    int[] index = rows.index;
    float[] weight = rows.weight;
    int stride = rows.stride;
    int limit = m.length - 2 * COUNT + 1;
    for (int n = from; n < to; n++) {
      int row = index[n] * stride;
      FloatVector w = FloatVector.broadcast(FLOATS, weight[n]);
      int at = Objects.checkIndex(row + at0, limit);
      low0 = w.fma(FloatVector.fromArray(FLOATS, m, at), low0);
      high0 = w.fma(FloatVector.fromArray(FLOATS, m, at + COUNT), high0);
      at = Objects.checkIndex(row + at1, limit);
      low1 = w.fma(FloatVector.fromArray(FLOATS, m, at), low1);
      high1 = w.fma(FloatVector.fromArray(FLOATS, m, at + COUNT), high1);
      at = Objects.checkIndex(row + at2, limit);
      low2 = w.fma(FloatVector.fromArray(FLOATS, m, at), low2);
      high2 = w.fma(FloatVector.fromArray(FLOATS, m, at + COUNT), high2);
      at = Objects.checkIndex(row + at3, limit);
      low3 = w.fma(FloatVector.fromArray(FLOATS, m, at), low3);
      high3 = w.fma(FloatVector.fromArray(FLOATS, m, at + COUNT), high3);
      at = Objects.checkIndex(row + at4, limit);
      low4 = w.fma(FloatVector.fromArray(FLOATS, m, at), low4);
      high4 = w.fma(FloatVector.fromArray(FLOATS, m, at + COUNT), high4);
    }
    low0.intoArray(m, target + p0 * GROUP);
    high0.intoArray(m, target + p0 * GROUP + COUNT);
    low1.intoArray(m, target + p1 * GROUP);
    high1.intoArray(m, target + p1 * GROUP + COUNT);
    low2.intoArray(m, target + p2 * GROUP);
    high2.intoArray(m, target + p2 * GROUP + COUNT);
    low3.intoArray(m, target + p3 * GROUP);
    high3.intoArray(m, target + p3 * GROUP + COUNT);
    low4.intoArray(m, target + p4 * GROUP);
    high4.intoArray(m, target + p4 * GROUP + COUNT);
  }

  /** Eight vectors back to back, which are whole cache lines. */
  static void eightAdjacent(float[] m, WeightedRows rows, int from, int to, int base, int target) {
    FloatVector sum0 = FloatVector.fromArray(FLOATS, m, target);
    FloatVector sum1 = FloatVector.fromArray(FLOATS, m, target + COUNT);
    FloatVector sum2 = FloatVector.fromArray(FLOATS, m, target + 2 * COUNT);
    FloatVector sum3 = FloatVector.fromArray(FLOATS, m, target + 3 * COUNT);
    FloatVector sum4 = FloatVector.fromArray(FLOATS, m, target + 4 * COUNT);
    FloatVector sum5 = FloatVector.fromArray(FLOATS, m, target + 5 * COUNT);
    FloatVector sum6 = FloatVector.fromArray(FLOATS, m, target + 6 * COUNT);
    FloatVector sum7 = FloatVector.fromArray(FLOATS, m, target + 7 * COUNT);

    int limit = m.length - 8 * COUNT + 1;
    for (int n = from; n < to; n++) {
      int row = Objects.checkIndex(base + rows.index[n] * rows.stride, limit);
      FloatVector w = FloatVector.broadcast(FLOATS, rows.weight[n]);
      sum0 = w.fma(FloatVector.fromArray(FLOATS, m, row), sum0);
      sum1 = w.fma(FloatVector.fromArray(FLOATS, m, row + COUNT), sum1);
      sum2 = w.fma(FloatVector.fromArray(FLOATS, m, row + 2 * COUNT), sum2);
      sum3 = w.fma(FloatVector.fromArray(FLOATS, m, row + 3 * COUNT), sum3);
      sum4 = w.fma(FloatVector.fromArray(FLOATS, m, row + 4 * COUNT), sum4);
      sum5 = w.fma(FloatVector.fromArray(FLOATS, m, row + 5 * COUNT), sum5);
      sum6 = w.fma(FloatVector.fromArray(FLOATS, m, row + 6 * COUNT), sum6);
      sum7 = w.fma(FloatVector.fromArray(FLOATS, m, row + 7 * COUNT), sum7);
    }
    sum0.intoArray(m, target);
    sum1.intoArray(m, target + COUNT);
    sum2.intoArray(m, target + 2 * COUNT);
    sum3.intoArray(m, target + 3 * COUNT);
    sum4.intoArray(m, target + 4 * COUNT);
    sum5.intoArray(m, target + 5 * COUNT);
    sum6.intoArray(m, target + 6 * COUNT);
    sum7.intoArray(m, target + 7 * COUNT);
  }
}
