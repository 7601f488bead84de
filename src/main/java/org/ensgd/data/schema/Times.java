package org.ensgd.data.schema;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ensgd.data.source.Cells;
import org.jspecify.annotations.Nullable;

/** Reads dates, times of day and durations as people and programs write them. */
public final class Times {
  /** What comes first in 01/02/2024. */
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST,
    UNKNOWN
  }

  static final double SECONDS_PER_DAY = 86_400;
  private static final int LONGEST = 48;

  /** As in POSIX's strptime, 69 is 1969 and 68 is 2068. */
  private static final int FIRST_SHORT_YEAR = 1969;

  private static final List<String> MONTHS =
      List.of(
          "january february march april may june july august september october november december"
              .split(" "));
  private static final String CLOCK =
      "(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:\\.\\d+)?))?[ \u202f]?(?<half>[AP]M)?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);

  /** As pandas, Python and spreadsheets write one: 2 days 03:00:00, -1 day, 23:00:00 or 51:00. */
  private static final Pattern DURATION =
      Pattern.compile(
          "(?:(?<days>-?\\d{1,9}) days?,? ?)?(?:(?<sign>[-+]?)(?<hour>\\d{1,9}):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d(?:\\.\\d+)?))?)?");

  /** Here the day may be the month. Without slashes, 1.2.10 is a version. */
  private static final Pattern YEAR_LAST =
      form(
          "(?=\\d+/|\\d\\d.\\d\\d.|.*\\d{4})(?<day>\\d\\d?)(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>"
              + YEAR);

  private static final List<Pattern> FORMS =
      List.of(
          form("(?<year>\\d{4})(?<mark>[-/.])(?<month>\\d\\d?)\\k<mark>(?<day>\\d\\d?)"),
          form("(?<year>\\d{4})[年년] ?(?<month>\\d\\d?)[月월] ?(?<day>\\d\\d?)[日일]"),
          form(
              WEEKDAY
                  + "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?[- /]?(?<month>[a-z]{3,9})[.,]?[- /]?"
                  + YEAR),
          form(
              WEEKDAY
                  + "(?<month>[a-z]{3,9})\\.?[- ](?<day>\\d\\d?)(?:st|nd|rd|th)?,?[- ]"
                  + YEAR));

  /**
   * A cell's date in either order, or null where that order does not fit.
   *
   * @param hasPoints whether it is such as 01.02.2024, which has the day first unless its column
   *     says otherwise
   */
  record Written(
      @Nullable LocalDateTime dayFirst,
      @Nullable LocalDateTime monthFirst,
      @Nullable ZoneId zone,
      boolean hasPoints) {
    boolean isAmbiguous() {
      return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
    }

    Order provenOrder() {
      return dayFirst == null
          ? Order.MONTH_FIRST
          : monthFirst == null ? Order.DAY_FIRST : Order.UNKNOWN;
    }

    /** {@code order} counts only where the cell leaves it open. */
    LocalDateTime clock(Order order) {
      return Objects.requireNonNull(
          (provenOrder() == Order.UNKNOWN ? order : provenOrder()) == Order.MONTH_FIRST
              ? monthFirst
              : dayFirst);
    }
  }

  private Times() {}

  private static Pattern form(String date) {
    return Pattern.compile(
        date + "(?:(?:T|,? )" + CLOCK + " ?(?<utc>Z|UTC|GMT)?(?<zone>[-+]\\d\\d(?::?\\d\\d)?)?)?",
        Pattern.CASE_INSENSITIVE);
  }

  /** Returns null for a cell that is no date. */
  static @Nullable Written date(Object cell) {
    if (cell instanceof LocalDate day) {
      return date(day.atStartOfDay());
    } else if (cell instanceof LocalDateTime time) {
      return new Written(time, time, null, false);
    } else if (cell instanceof ZonedDateTime time) {
      return new Written(time.toLocalDateTime(), time.toLocalDateTime(), time.getZone(), false);
    }
    return cell instanceof String text && text.length() <= LONGEST ? parse(text) : null;
  }

  private static @Nullable Written parse(String text) {
    Matcher date =
        FORMS.stream()
            .map(form -> form.matcher(text))
            .filter(Matcher::matches)
            .findFirst()
            .orElse(null);
    boolean isOpen = date == null;
    date = date == null ? YEAR_LAST.matcher(text) : date;
    if (isOpen && !date.matches()) {
      return null;
    }
    LocalDateTime dayFirst = clock(date, "day", "month");
    LocalDateTime monthFirst = isOpen ? clock(date, "month", "day") : dayFirst;
    try {
      ZoneId zone =
          date.group("zone") != null
              ? ZoneOffset.of(date.group("zone"))
              : date.group("utc") != null ? ZoneOffset.UTC : null;
      return dayFirst == null && monthFirst == null
          ? null
          : new Written(dayFirst, monthFirst, zone, isOpen && date.group("mark").equals("."));
    } catch (DateTimeException noSuchOffset) {
      return null;
    }
  }

  private static @Nullable LocalDateTime clock(Matcher date, String dayGroup, String monthGroup) {
    int year = Integer.parseInt(date.group("year"));
    if (date.group("year").length() == 2) {
      year = FIRST_SHORT_YEAR + Math.floorMod(year - FIRST_SHORT_YEAR, 100);
    }
    try {
      LocalDateTime day =
          LocalDate.of(year, month(date.group(monthGroup)), Integer.parseInt(date.group(dayGroup)))
              .atStartOfDay();
      return date.group("hour") == null ? day : day.plusNanos(Math.round(seconds(date) * 1e9));
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }

  private static int month(String text) {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    String start = text.toLowerCase(Locale.ROOT);
    return 1 + (int) MONTHS.stream().takeWhile(name -> !name.startsWith(start)).count();
  }

  private static double seconds(Matcher clock) {
    int hour = Integer.parseInt(clock.group("hour"));
    if (clock.group("half") != null) {
      hour = hour % 12 + (clock.group("half").equalsIgnoreCase("PM") ? 12 : 0);
    }
    return LocalTime.of(hour, Integer.parseInt(clock.group("minute"))).toSecondOfDay()
        + number(clock, "second");
  }

  private static double number(Matcher matcher, String group) {
    return matcher.group(group) == null ? 0 : Double.parseDouble(matcher.group(group));
  }

  static double days(LocalDateTime clock) {
    return (double) clock.toLocalDate().toEpochDay()
        + timeOfDay(clock.toLocalTime()) / SECONDS_PER_DAY;
  }

  /** Returns the seconds since midnight, or NaN for a cell that is no time of day. */
  static double timeOfDay(Object cell) {
    if (cell instanceof LocalTime time) {
      return (double) time.toNanoOfDay() / 1e9;
    }
    Matcher clock = TIME_OF_DAY.matcher(cell instanceof String text ? text : "");
    try {
      return clock.matches() ? seconds(clock) : Double.NaN;
    } catch (DateTimeException noSuchHour) {
      return Double.NaN;
    }
  }

  /** Returns the seconds, or NaN for a cell that is no duration. */
  static double duration(Object cell) {
    if (!(cell instanceof String text) || text.isEmpty()) {
      return cell instanceof Cells.Span span ? span.seconds() : timeOfDay(cell);
    }
    Matcher parts = DURATION.matcher(text);
    if (parts.matches()) {
      double clock =
          3600 * number(parts, "hour") + 60 * number(parts, "minute") + number(parts, "second");
      return SECONDS_PER_DAY * number(parts, "days")
          + ("-".equals(parts.group("sign")) ? -clock : clock);
    }
    try {
      Duration iso = text.contains("PT") || text.contains("DT") ? Duration.parse(text) : null;
      return iso == null ? Double.NaN : (double) iso.toSeconds() + iso.toNanosPart() / 1e9;
    } catch (DateTimeParseException noDuration) {
      return Double.NaN;
    }
  }
}
