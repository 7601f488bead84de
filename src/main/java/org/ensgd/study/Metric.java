package org.ensgd.study;

import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Something that trials are scored by.
 *
 * @param name as in column names, such as {@code balanced_error}
 * @param least the lowest value that it can have; may be infinite, as may {@code most}
 */
public record Metric(String name, Direction direction, double least, double most) {
  private static final int DIGITS = 4;
  private static final Pattern SHORT_FORM = Pattern.compile("\\b(auc|rmse|mae|[a-z]\\d)\\b");

  /** Which way is better. */
  public enum Direction {
    MINIMIZE,
    MAXIMIZE
  }

  /** Returns the value with the sign that makes lower better. */
  public double cost(double value) {
    return direction == Direction.MINIMIZE ? value : -value;
  }

  /** Returns the name as it reads in a sentence. */
  public String words() {
    return words(name);
  }

  public static String words(String name) {
    return SHORT_FORM
        .matcher(name.replace('_', ' '))
        .replaceAll(word -> word.group().toUpperCase(Locale.ROOT));
  }

  /** Spells a value with four decimals, or with four digits if it could be of any size. */
  public String format(double value) {
    int decimals = DIGITS;
    if (Double.isInfinite(most) && value != 0) {
      decimals = Math.max(0, DIGITS - 1 - (int) Math.floor(Math.log10(Math.abs(value))));
    }
    if (decimals > 2 * DIGITS) {
      return String.format(Locale.ROOT, "%.3e", value);
    }
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  /** Describes a metric of which only the name and the direction are known. */
  public static Metric unbounded(String name, Direction direction) {
    return new Metric(name, direction, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
