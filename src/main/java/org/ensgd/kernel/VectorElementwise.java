package org.ensgd.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.ensgd.kernel.Arena.GROUP;
import static org.ensgd.kernel.Lanes.COUNT;
import static org.ensgd.kernel.Lanes.FLOATS;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;

/** {@link Elementwise} on the Vector API. */
record VectorElementwise(Arena arena) implements Elementwise {
  @Override
  public void add(int target, int source, int count) {
    float[] m = checked(target, source, source, count);
    for (int i = 0; i < count; i += COUNT) {
      fromArray(FLOATS, m, target + i)
          .add(fromArray(FLOATS, m, source + i))
          .intoArray(m, target + i);
    }
  }

  @Override
  public void multiply(int target, int a, int b, int count) {
    float[] m = checked(target, a, b, count);
    for (int i = 0; i < count; i += COUNT) {
      fromArray(FLOATS, m, a + i).mul(fromArray(FLOATS, m, b + i)).intoArray(m, target + i);
    }
  }

  @Override
  public void divide(int target, int a, int b, float least, int count) {
    float[] m = checked(target, a, b, count);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector divisor = fromArray(FLOATS, m, b + i);
      fromArray(FLOATS, m, a + i)
          .div(divisor)
          .blend(0f, divisor.compare(VectorOperators.LE, least))
          .intoArray(m, target + i);
    }
  }

  @Override
  public void scale(int target, int source, float factor, int count) {
    float[] m = checked(target, source, source, count);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector scaled = fromArray(FLOATS, m, source + i).mul(factor);
      scaled.blend(0f, scaled.abs().lt(SMALLEST_SCALED)).intoArray(m, target + i);
    }
  }

  @Override
  public void root(int target, int source, float addend, float floor, int count) {
    float[] m = checked(target, source, source, count);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector sum = fromArray(FLOATS, m, source + i).add(addend);
      sum.blend(floor, sum.lt(floor)).sqrt().intoArray(m, target + i);
    }
  }

  @Override
  public void gate(int values, int gates, int count) {
    float[] m = checked(values, gates, gates, count);
    for (int i = 0; i < count; i += COUNT) {
      fromArray(FLOATS, m, values + i)
          .blend(0f, fromArray(FLOATS, m, gates + i).compare(VectorOperators.LE, 0f))
          .intoArray(m, values + i);
    }
  }

  @Override
  public void multiplyAdd(int target, int addend, int a, int b, int bStride, int rows, int width) {
    arena.checkRows(b, rows, bStride, width);
    int count = Math.multiplyExact(rows, width);
    float[] m = checked(target, addend, a, count);
    // Rows are a few vectors long, so one flat loop beats a loop per row.
    int rowStart = b;
    int column = 0;
    for (int i = 0; i < count; i += COUNT) {
      fromArray(FLOATS, m, a + i)
          .fma(fromArray(FLOATS, m, rowStart + column), fromArray(FLOATS, m, addend + i))
          .intoArray(m, target + i);
      column += COUNT;
      if (column == width) {
        column = 0;
        rowStart += bStride;
      }
    }
  }

  @Override
  public void addColumnDots(int target, int a, int b, int rows, int width) {
    arena.checkGroups(target, width);
    float[] m = checked(a, b, b, Math.multiplyExact(rows, width));
    for (int column = 0; column < width; column += COUNT) {
      FloatVector sum = fromArray(FLOATS, m, target + column);
      for (int row = 0; row < rows; row++) {
        int i = row * width + column;
        sum = fromArray(FLOATS, m, a + i).fma(fromArray(FLOATS, m, b + i), sum);
      }
      sum.intoArray(m, target + column);
    }
  }

  @Override
  public void invert(int target, int source, float addend, float floor, int count) {
    float[] m = checked(target, source, source, count);
    for (int i = 0; i < count; i += COUNT) {
      FloatVector value = fromArray(FLOATS, m, source + i).add(addend);
      broadcast(FLOATS, floor).div(value.blend(floor, value.lt(floor))).intoArray(m, target + i);
    }
  }

  @Override
  public void perturbGroups(
      int target, int normals, Offsets from, int means, int deviations, Offsets at) {
    arena.check(normals, (long) from.largest + GROUP);
    float[] m = checked(target, target, target, Math.multiplyExact(at.count(), GROUP));
    for (int lane = 0; lane < GROUP; lane += COUNT) {
      for (int i = 0; i < at.count(); i++) {
        FloatVector mean = broadcast(FLOATS, m[means + at.get(i)]);
        fromArray(FLOATS, m, normals + lane + from.get(i))
            .fma(broadcast(FLOATS, m[deviations + at.get(i)]), mean)
            .intoArray(m, target + lane + i * GROUP);
      }
    }
  }

  private float[] checked(int first, int second, int third, int count) {
    arena.checkGroups(first, count);
    arena.check(second, count);
    arena.check(third, count);
    return arena.floats();
  }
}
