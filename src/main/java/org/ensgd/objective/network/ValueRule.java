package org.ensgd.objective.network;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Decimals;
import org.ensgd.common.Suggestions;
import org.ensgd.study.Parameter;

/** The values that a setting accepts, and how typed text becomes one. */
record ValueRule(Parameter.Type type, Function<String, Object> parser) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,400}(\\.\\d{0,400})?|\\.\\d{1,400})([eE][-+]?\\d{1,3})?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+([eE][-+]?\\d+)?");

  static ValueRule text(Function<String, Object> parser) {
    return new ValueRule(Parameter.Type.STRING, parser);
  }

  static ValueRule oneOf(Enum<?>[] constants) {
    List<String> names =
        Arrays.stream(constants).map(value -> value.name().toLowerCase(Locale.ROOT)).toList();
    return oneOf(() -> names);
  }

  static ValueRule oneOf(Supplier<List<String>> accepted) {
    return text(
        text -> {
          List<String> names = accepted.get();
          String name = text.toLowerCase(Locale.ROOT).replace('-', '_');
          if (!names.contains(name)) {
            throw new BadInputException(
                "cannot be " + quoted(text) + "; " + Suggestions.hint(text, names));
          }
          return name;
        });
  }

  static ValueRule flag() {
    return new ValueRule(
        Parameter.Type.BOOLEAN,
        text ->
            switch (text.toLowerCase(Locale.ROOT)) {
              case "true", "yes", "on" -> true;
              case "false", "no", "off" -> false;
              default -> throw mismatch("true or false", text);
            });
  }

  static ValueRule integer(int least, int most) {
    return new ValueRule(Parameter.Type.INT, text -> (int) whole(text, least, most));
  }

  static ValueRule longInteger() {
    return new ValueRule(Parameter.Type.LONG, text -> whole(text, 0, Long.MAX_VALUE));
  }

  static ValueRule real(String range, DoublePredicate inRange) {
    String expected = "a number " + range;
    return new ValueRule(
        Parameter.Type.DOUBLE,
        text -> {
          if (DECIMAL_COMMA.matcher(text).matches()) {
            throw new BadInputException(
                "cannot be " + quoted(text) + "; write a decimal point: " + text.replace(',', '.'));
          }
          double value = number(text, expected).doubleValue() + 0.0;
          if (!inRange.test(value)) {
            throw mismatch(expected, text);
          }
          if (Float.isInfinite((float) value)) {
            throw mismatch("small enough for a 32-bit float", text);
          }
          return value;
        });
  }

  static ValueRule threshold() {
    ValueRule number =
        real("above 0 and below 1, or tuned, or none", value -> value > 0 && value < 1);
    return text(
        text ->
            text.matches("(?i)none|tuned")
                ? text.toLowerCase(Locale.ROOT)
                : Decimals.shortest((Double) number.parser().apply(text)));
  }

  static ValueRule notNegative() {
    return real("of at least 0", value -> value >= 0);
  }

  static ValueRule share() {
    return real("of at least 0 and below 1", value -> value >= 0 && (float) value < 1);
  }

  static long whole(String text, long least, long most) {
    String expected =
        most >= Integer.MAX_VALUE
            ? "a whole number of at least " + least
            : "a whole number from " + least + " to " + most;
    BigDecimal value = number(text, expected).stripTrailingZeros();
    if (value.scale() > 0 || value.compareTo(BigDecimal.valueOf(least)) < 0) {
      throw mismatch(expected, text);
    }
    if (value.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw mismatch("a whole number from " + least + " to " + most, text);
    }
    // 1.000 is a thousand in much of Europe.
    if (text.matches("[1-9]\\d{0,2}\\.000")) {
      throw mismatch("a whole number without a point", text);
    }
    return value.longValueExact();
  }

  private static BigDecimal number(String text, String expected) {
    String digits = text.replace('\u2212', '-').replaceAll("(?<=\\d)_(?=\\d)", "");
    if (!NUMBER.matcher(digits).matches()) {
      throw mismatch(expected, text);
    }
    return new BigDecimal(digits);
  }

  private static BadInputException mismatch(String expected, String text) {
    String listHint =
        text.matches("[-+.\\de]++([,; ]++[-+.\\de]++)++")
            ? "; write a list in brackets with commas, such as [1, 2]"
            : "";
    return new BadInputException("must be " + expected + ", not " + quoted(text) + listHint);
  }

  static String quoted(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }
}
