package org.ensgd.data.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates, with or without a time, as days since 1970. A time without a zone is UTC. */
public final class Dates {
  /** What comes first in 01/02/2024. */
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST,
    UNKNOWN
  }

  private static final int LONGEST = 48;
  private static final int FIRST_SHORT_YEAR = 1969;
  private static final double SECONDS_PER_DAY = 86_400;
  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" "));
  private static final String TIME =
      "(?:(?:T|,? )(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?"
          + " ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<zone>[-+]\\d\\d(?::?\\d\\d)?)?)?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";

  /** Here the day may be the month. Without slashes, 1.2.10 is a version. */
  private static final Pattern YEAR_LAST =
      form(
          "(?=\\d+/|\\d\\d.\\d\\d.|.*\\d{4})(?<day>\\d\\d?)(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>"
              + YEAR);

  private static final List<Pattern> FORMS =
      List.of(
          form("(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>(?<day>\\d\\d?)"),
          form(
              WEEKDAY
                  + "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?[- /]?(?<month>[a-z]{3,9})[.,]?[- /]?"
                  + YEAR),
          form(
              WEEKDAY
                  + "(?<month>[a-z]{3,9})\\.?[- ](?<day>\\d\\d?)(?:st|nd|rd|th)?,?[- ]"
                  + YEAR));

  private Dates() {}

  private static Pattern form(String date) {
    return Pattern.compile(date + TIME, Pattern.CASE_INSENSITIVE);
  }

  /** Lets the first date that can be read in only one way decide. With points, days come first. */
  public static Order order(Collection<String> cells) {
    Order usual = Order.UNKNOWN;
    for (String cell : cells) {
      Matcher date = YEAR_LAST.matcher(cell);
      if (cell.length() <= LONGEST && date.matches()) {
        boolean dayFirst = !Double.isNaN(days(date, "day", "month"));
        if (dayFirst == Double.isNaN(days(date, "month", "day"))) {
          return dayFirst ? Order.DAY_FIRST : Order.MONTH_FIRST;
        }
        usual = date.group("mark").equals(".") ? Order.DAY_FIRST : usual;
      }
    }
    return usual;
  }

  public static boolean isDate(String cell) {
    return !Double.isNaN(days(cell, Order.DAY_FIRST))
        || !Double.isNaN(days(cell, Order.MONTH_FIRST));
  }

  /** Returns NaN for what is no date in this order, or one of two dates in an unknown order. */
  public static double days(String cell, Order order) {
    if (cell.length() > LONGEST) {
      return Double.NaN;
    }
    for (Pattern form : FORMS) {
      Matcher date = form.matcher(cell);
      if (date.matches()) {
        return days(date, "day", "month");
      }
    }
    Matcher date = YEAR_LAST.matcher(cell);
    if (!date.matches()) {
      return Double.NaN;
    }
    double dayFirst = days(date, "day", "month");
    double monthFirst = days(date, "month", "day");
    return switch (order) {
      case DAY_FIRST -> dayFirst;
      case MONTH_FIRST -> monthFirst;
      case UNKNOWN -> dayFirst == monthFirst ? dayFirst : Double.NaN;
    };
  }

  private static double days(Matcher date, String dayGroup, String monthGroup) {
    int year = Integer.parseInt(date.group("year"));
    if (date.group("year").length() == 2) {
      year = FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
    }
    try {
      LocalDate day =
          LocalDate.of(year, month(date.group(monthGroup)), Integer.parseInt(date.group(dayGroup)));
      return (double) day.toEpochDay()
          + (date.group("hour") == null ? 0 : seconds(date) / SECONDS_PER_DAY);
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    String start = text.toLowerCase(Locale.ROOT);
    return 1 + (int) MONTHS.stream().takeWhile(name -> !name.startsWith(start)).count();
  }

  private static double seconds(Matcher date) {
    int hour = Integer.parseInt(date.group("hour"));
    if (date.group("half") != null) {
      hour = hour % 12 + (date.group("half").equalsIgnoreCase("PM") ? 12 : 0);
    }
    return LocalTime.of(hour, Integer.parseInt(date.group("minute"))).toSecondOfDay()
        + (date.group("second") == null ? 0 : Double.parseDouble(date.group("second")))
        - (date.group("zone") == null ? 0 : ZoneOffset.of(date.group("zone")).getTotalSeconds());
  }
}
