package org.ensgd.data.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Money or a percentage.
 *
 * @param number the text of its value; 12% is 12e-2
 * @param unit a currency sign, a percent sign or nothing
 */
public record Amount(String number, String unit) {
  private static final int LONGEST = 40;
  private static final Pattern FORM =
      Pattern.compile(
          "(?<sign>[-+−]?)(?<before>\\p{Sc}?)\\h?(?<value>[-−]?[.,]?\\d(?:[\\d.,'’\\h]*\\d)?)\\h?(?<after>[\\p{Sc}%]?)");

  /** Returns null for any other cell. Accountants put a negative amount in brackets. */
  public static @Nullable Amount of(String cell) {
    if (cell.length() > LONGEST || Character.isLetter(cell.charAt(0))) {
      return null;
    }
    boolean isBracketed = cell.startsWith("(") && cell.endsWith(")");
    Matcher amount = FORM.matcher(isBracketed ? "-" + cell.substring(1, cell.length() - 1) : cell);
    if (!amount.matches()) {
      return null;
    }
    String unit = amount.group("before") + amount.group("after");
    return unit.length() > 1 || (unit.isEmpty() && !isBracketed)
        ? null
        : new Amount(
            amount.group("sign") + amount.group("value") + (unit.equals("%") ? "e-2" : ""), unit);
  }
}
