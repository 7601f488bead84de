package org.ensgd.study.search;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Function;
import org.ensgd.common.Decimals;

/** The values that a search may give one parameter, laid out between 0 and 1. */
public sealed interface Range {
  Object at(double unit);

  /** Values without an order. */
  record Choice(List<Object> values) implements Range {
    @Override
    public Object at(double unit) {
      return values.get(index(unit));
    }

    int index(double unit) {
      return Math.min(values.size() - 1, (int) (unit * values.size()));
    }
  }

  /**
   * Numbers between two ends, both included.
   *
   * @param parser turns a number's text into the parameter's value
   */
  record Interval(
      double low, double high, boolean log, boolean whole, Function<String, Object> parser)
      implements Range {
    /** Real numbers are rounded to about this share of the range, so that people can type them. */
    private static final double GRAIN = 1e-4;

    @Override
    public Object at(double unit) {
      double value = exact(unit);
      int decimals =
          whole
              ? 0
              : (int)
                  Math.ceil(
                      -StrictMath.log10(Math.max(Math.ulp(value), exact(unit + GRAIN) - value)));
      double rounded =
          new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
      double within = Math.max(low, Math.min(high, rounded));
      String text = whole ? Long.toString((long) within) : Decimals.shortest(within);
      // A real number stays one for a parser that goes by the text.
      return parser.apply(whole || !text.matches("-?\\d+") ? text : text + ".0");
    }

    private double exact(double unit) {
      // Each whole number gets all that rounds to it, so that the ends are as likely as the rest.
      double from = whole ? low - 0.5 : low;
      double to = whole ? high + 0.5 : high;
      return log
          ? StrictMath.exp((1 - unit) * StrictMath.log(from) + unit * StrictMath.log(to))
          : (1 - unit) * from + unit * to;
    }
  }
}
