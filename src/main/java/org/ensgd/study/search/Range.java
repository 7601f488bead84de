package org.ensgd.study.search;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.ensgd.common.Decimals;

/** The values that a search may give one parameter, laid out between 0 and 1. */
public sealed interface Range {
  Object at(double unit);

  /** Returns the middle of the units that give this value; nothing if it is not in the range. */
  OptionalDouble unitOf(Object value);

  /** Returns the unit that stands for all with the same value, so that a model sees them as one. */
  double snap(double unit);

  /** Returns a text that is equal for equal ranges. */
  String identity();

  /** Values without an order. */
  record Choice(List<Object> values) implements Range {
    @Override
    public Object at(double unit) {
      return values.get(index(unit));
    }

    @Override
    public OptionalDouble unitOf(Object value) {
      int index = values.indexOf(value);
      return index < 0 ? OptionalDouble.empty() : OptionalDouble.of((index + 0.5) / values.size());
    }

    @Override
    public double snap(double unit) {
      return (index(unit) + 0.5) / values.size();
    }

    @Override
    public String identity() {
      return values.stream().map(Range::identity).toList().toString();
    }

    private int index(double unit) {
      return Math.min(values.size() - 1, (int) (unit * values.size()));
    }
  }

  /** Returns a text that is equal for equal values, on any JDK. */
  static String identity(Object value) {
    return value instanceof Double number
        ? Double.toHexString(number)
        : value instanceof String ? "'" + value + "'" : value.toString();
  }

  /**
   * Numbers between two ends, both included.
   *
   * @param step the distance between the values, from the low end on; 0 for any
   * @param parser turns a number's text into the parameter's value
   */
  record Interval(
      double low,
      double high,
      boolean log,
      boolean whole,
      double step,
      Function<String, Object> parser)
      implements Range {
    /** Real numbers are rounded to about this share of the range, so that people can type them. */
    private static final double GRAIN = 1e-4;

    /** Makes one without steps. */
    public Interval(
        double low, double high, boolean log, boolean whole, Function<String, Object> parser) {
      this(low, high, log, whole, 0, parser);
    }

    @Override
    public Object at(double unit) {
      return valueOf(number(unit));
    }

    /** Returns a number of the range as the parameter has it. */
    public Object valueOf(double number) {
      String text = whole ? Long.toString((long) number) : Decimals.shortest(number);
      // A real number stays one for a parser that goes by the text.
      return parser.apply(whole || !text.matches("-?\\d+") ? text : text + ".0");
    }

    @Override
    public OptionalDouble unitOf(Object value) {
      double number = value instanceof Number given ? given.doubleValue() : Double.NaN;
      boolean inside =
          number >= low && number <= high && (cell() == 0 || number(unit(number)) == number);
      return inside ? OptionalDouble.of(unit(number)) : OptionalDouble.empty();
    }

    @Override
    public double snap(double unit) {
      return cell() == 0 ? unit : unit(number(unit));
    }

    @Override
    public String identity() {
      return DoubleStream.of(low, high, step).mapToObj(Double::toHexString).toList()
          + " "
          + log
          + " "
          + whole;
    }

    private double number(double unit) {
      double value = exact(unit);
      if (step > 0) {
        long steps =
            Math.max(
                0, Math.min(Math.round((high - low) / step), Math.round((value - low) / step)));
        return decimal(step).multiply(BigDecimal.valueOf(steps)).add(decimal(low)).doubleValue();
      }
      int decimals =
          whole
              ? 0
              : (int)
                  Math.ceil(
                      -StrictMath.log10(Math.max(Math.ulp(value), exact(unit + GRAIN) - value)));
      double rounded =
          whole
              ? Math.rint(value)
              : new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
      return Math.max(low, Math.min(high, rounded));
    }

    private static BigDecimal decimal(double value) {
      return new BigDecimal(Decimals.shortest(value));
    }

    /** Each value gets all that rounds to it, so that the ends are as likely as the rest. */
    private double cell() {
      return step > 0 ? step : whole ? 1 : 0;
    }

    private double exact(double unit) {
      double from = low - cell() / 2;
      double to = high + cell() / 2;
      return log
          ? StrictMath.exp((1 - unit) * StrictMath.log(from) + unit * StrictMath.log(to))
          : (1 - unit) * from + unit * to;
    }

    private double unit(double number) {
      double from = low - cell() / 2;
      double to = high + cell() / 2;
      return log
          ? StrictMath.log(number / from) / StrictMath.log(to / from)
          : (number - from) / (to - from);
    }
  }
}
