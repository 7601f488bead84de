package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.ensgd.data.schema.Rows;

/**
 * How a column's numbers become inputs: z = (value - centre) / scale. From {@code low} to {@code
 * high} that is all. An excess e beyond them counts as e / (1 + e / reach), which keeps the order
 * of far values but never passes {@code reach}.
 *
 * @param farBelow and {@code farAbove}: values beyond these are unlike any in training
 */
public record Scaling(
    double centre,
    double scale,
    double low,
    double high,
    double reach,
    double farBelow,
    double farAbove) {
  private static final int SAMPLE = 100_000;

  /**
   * The bulk of a column leaves out this share at either end, so that as many slips do not move it.
   */
  private static final double TAIL = 0.1;

  /**
   * The limits lie so many widths of the bulk outside it, as Tukey's fences do: 5.1 deviations for
   * normal data.
   */
  private static final double FENCE = 1.5;

  /** A value so many times further out than all the others span is a marker, such as 999999999. */
  private static final double MARKER = 1000;

  /** A rare 1 among zeros would otherwise be dozens of deviations. */
  private static final double WIDEST_BULK = 5;

  /** Standardises the values with the far ones drawn in. A constant column always gives 0. */
  static Scaling fit(DoubleBuffer values, int[] train) {
    DoubleSummaryStatistics range = present(values, train).summaryStatistics();
    double[] sample = present(values, Rows.sample(train, SAMPLE)).sorted().toArray();
    double median =
        sample.length > 0 ? sample[sample.length / 2] : range.getCount() > 0 ? range.getMin() : 0;
    // Leaving out the median's ties keeps the other values of a column that is mostly zero.
    double[] others = Arrays.stream(sample).filter(value -> value != median).toArray();
    if (others.length == 0) {
      others =
          present(values, train).filter(value -> value != median).limit(SAMPLE).sorted().toArray();
    }
    others = withoutMarkers(others, sample, median);
    double from = others.length == 0 ? median : Math.min(median, quantile(others, TAIL));
    double to = others.length == 0 ? median : Math.max(median, quantile(others, 1 - TAIL));
    if (isRounding(from, to, others)) {
      double slack = 1e-6 * Math.abs(median);
      return new Scaling(
          median,
          1,
          0,
          0,
          0,
          Math.min(range.getMin(), median - slack),
          Math.max(range.getMax(), median + slack));
    }
    double width = to - from;
    Scaling drawnIn = new Scaling(from, width, -FENCE, 1 + FENCE, 1, 0, 0);
    // Plain loops, since JDKs differ in how a stream sums.
    double sum = 0;
    double squares = 0;
    for (int row : train) {
      double value = Double.isNaN(values.get(row)) ? 0 : drawnIn.apply(values.get(row));
      sum += value;
      squares += value * value;
    }
    double mean = sum / (double) range.getCount();
    double deviation =
        Math.sqrt(
            Math.max(
                squares / (double) range.getCount() - mean * mean,
                1 / (WIDEST_BULK * WIDEST_BULK)));
    return new Scaling(
        from + width * mean,
        width * deviation,
        (-FENCE - mean) / deviation,
        (1 + FENCE - mean) / deviation,
        1 / deviation,
        Math.min(range.getMin(), from - FENCE * width),
        Math.max(range.getMax(), to + FENCE * width));
  }

  private static DoubleStream present(DoubleBuffer values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(values::get).filter(value -> !Double.isNaN(value));
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  /**
   * In a column of few different values, a marker can be more than a tail of those beside the
   * median.
   */
  private static double[] withoutMarkers(double[] others, double[] sample, double median) {
    if (others.length == 0 || sample.length == 0) {
      return others;
    }
    double top = others[others.length - 1];
    double bottom = others[0];
    double belowTop =
        Math.max(median, Arrays.stream(others).filter(value -> value < top).max().orElse(median));
    double aboveBottom =
        Math.min(
            median, Arrays.stream(others).filter(value -> value > bottom).min().orElse(median));
    double span = belowTop - aboveBottom;
    return Arrays.stream(others)
        .filter(
            value ->
                span == 0
                    || (value - belowTop < MARKER * span && aboveBottom - value < MARKER * span))
        .toArray();
  }

  /**
   * Says whether values differ only by the rounding of doubles, or as a few floats' copies of one
   * fraction do.
   */
  private static boolean isRounding(double from, double to, double[] others) {
    double size = Math.max(Math.abs(from), Math.abs(to));
    return to - from <= 512 * Math.ulp(size)
        || (to - from <= 2 * Math.ulp((float) size)
            && size < 1 << 20
            && Arrays.stream(others).distinct().limit(4).count() < 4);
  }

  double apply(double value) {
    double z = (value - centre) / scale;
    if (z >= low && z <= high) {
      return z;
    }
    double limit = z < low ? low : high;
    return reach == 0
        ? limit
        : limit + Math.copySign(reach / (1 + reach / Math.abs(z - limit)), z - limit);
  }

  /**
   * Returns a training value that is too far from the others to be a measurement, if there is one.
   */
  public OptionalDouble marker() {
    return DoubleStream.of(farAbove, farBelow)
        .filter(value -> reach > 0 && Math.abs(value - centre) > MARKER * scale)
        .findFirst();
  }

  /** Says whether no training value was drawn in. */
  public boolean isLinear() {
    return isConstant()
        || Math.max((farAbove - centre) / scale - high, low - (farBelow - centre) / scale) < 1e-6;
  }

  public boolean isConstant() {
    return low == high;
  }

  static Scaling read(JsonNode json) {
    double[] limits = JsonArrays.numbers(json, "limits", 3);
    double[] seen = JsonArrays.numbers(json, "usual", 2);
    return new Scaling(
        JsonArrays.number(json, "centre"),
        JsonArrays.number(json, "scale"),
        limits[0],
        limits[1],
        limits[2],
        seen[0],
        seen[1]);
  }

  void write(ObjectNode json) {
    JsonArrays.put(json, "centre", centre);
    JsonArrays.put(json, "scale", scale);
    JsonArrays.put(json, "limits", new double[] {low, high, reach});
    JsonArrays.put(json, "usual", new double[] {farBelow, farAbove});
  }
}
