package org.ensgd.data.schema;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads numbers, amounts of money and percentages as people write them. */
public final class Numbers {
  private static final int LONGEST = 400;
  private static final Pattern WITH_POINT = form("\\.", ",");
  private static final Pattern WITH_COMMA = form(",", "\\.");
  private static final Pattern AMOUNT =
      Pattern.compile(
          "(?<sign>[-+]?)(?<before>\\p{Sc}?) ?(?<value>-?[.,]?\\d(?:[\\d.,'’ ]*\\d)?) ?(?<after>[\\p{Sc}%]?)");

  /**
   * A cell's value with either decimal mark, or NaN where that mark does not fit.
   *
   * @param marks which of the two the cell has
   * @param unit a currency sign, a percent sign or nothing; 12% is 0.12
   */
  record Written(double withPoint, double withComma, String marks, String unit) {
    /** Says whether it is such as 1.234, which is about one or about a thousand. */
    boolean isAmbiguous() {
      return !Double.isNaN(withPoint + withComma) && withPoint != withComma;
    }

    /** Returns the decimal mark that the cell proves, or 0. */
    char provenMark() {
      return Double.isNaN(withComma) ? '.' : Double.isNaN(withPoint) ? ',' : 0;
    }

    /** {@code decimalMark} counts only where the cell leaves it open. */
    double value(char decimalMark) {
      return (provenMark() == 0 ? decimalMark : provenMark()) == ',' ? withComma : withPoint;
    }

    String bothValues() {
      return Spelling.KEPT.of(Math.min(withPoint, withComma))
          + " or "
          + Spelling.KEPT.of(Math.max(withPoint, withComma));
    }
  }

  private Numbers() {}

  private static Pattern form(String point, String thousands) {
    String whole = "(\\d++|[1-9]\\d{0,2}([ '’" + thousands + "]\\d{3})++)";
    return Pattern.compile(
        "[-+]?(" + whole + "(" + point + "\\d*+)?|" + point + "\\d++)([eE][-+]?\\d++)?");
  }

  /** Says whether a cell is a number without a unit, with either decimal mark. */
  public static boolean isNumber(String cell) {
    return (WITH_POINT.matcher(cell).matches() || WITH_COMMA.matcher(cell).matches())
        && of(cell) != null;
  }

  /** Returns null for a cell that is no finite number. True and false are 1 and 0. */
  static @Nullable Written of(String cell) {
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      double value = cell.length() == "true".length() ? 1 : 0;
      return new Written(value, value, "", "");
    } else if (cell.isEmpty() || cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
      return null;
    }
    String text = plain(cell);
    Written bare = written(text, "");
    // Accountants put a negative amount in brackets.
    boolean isBracketed = text.startsWith("(") && text.endsWith(")");
    Matcher amount =
        AMOUNT.matcher(isBracketed ? "-" + text.substring(1, text.length() - 1) : text);
    if (bare != null || !amount.matches()) {
      return bare;
    }
    String unit = amount.group("before") + amount.group("after");
    return unit.length() > 1 || (unit.isEmpty() && !isBracketed)
        ? null
        : written(
            amount.group("sign") + amount.group("value") + (unit.equals("%") ? "e-2" : ""), unit);
  }

  private static @Nullable Written written(String text, String unit) {
    double withPoint = WITH_POINT.matcher(text).matches() ? value(text, '.') : Double.NaN;
    double withComma = WITH_COMMA.matcher(text).matches() ? value(text, ',') : Double.NaN;
    String marks = (text.indexOf('.') < 0 ? "" : ".") + (text.indexOf(',') < 0 ? "" : ",");
    return Double.isFinite(withPoint) || Double.isFinite(withComma)
        ? new Written(withPoint, withComma, marks, unit)
        : null;
  }

  /** Replaces full-width digits, no-break spaces and the typographic minus, but not "²". */
  private static String plain(String cell) {
    return StringUtils.isAsciiPrintable(cell)
            || cell.chars()
                .anyMatch(character -> Character.getType(character) == Character.OTHER_NUMBER)
        ? cell
        : Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
  }

  private static double value(String text, char mark) {
    return Double.parseDouble(StringUtils.replaceChars(text, mark == '.' ? ".,'’ " : ",.'’ ", "."))
        + 0.0;
  }
}
