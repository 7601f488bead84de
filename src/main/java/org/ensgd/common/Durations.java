package org.ensgd.common;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as people type and read them. */
public final class Durations {
  private static final Pattern PART =
      Pattern.compile(
          "\\G\\s*(\\d{1,9}(?:\\.\\d{1,9})?)\\s*"
              + "(d(?:ays?)?|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)(?![a-z])");

  private Durations() {}

  /** Reads {@code 90s}, {@code 1.5h} or {@code 1h 30min}. A bare number is ambiguous. */
  public static Duration parse(String flag, String text) {
    String typed = text.strip().toLowerCase(Locale.ROOT);
    Matcher part = PART.matcher(typed);
    double seconds = 0;
    int end = 0;
    while (part.find()) {
      seconds += Double.parseDouble(part.group(1)) * secondsIn(part.group(2).charAt(0));
      end = part.end();
    }
    if (end < typed.length() || seconds <= 0) {
      throw new BadInputException(
          flag + " is '" + text + "'; give a time above zero with its unit, like 90s, 30m or 2h");
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  private static int secondsIn(char unit) {
    return switch (unit) {
      case 'd' -> 86_400;
      case 'h' -> 3_600;
      case 'm' -> 60;
      default -> 1;
    };
  }

  /** Returns the two largest units: {@code 42s}, {@code 3m 05s}, {@code 2d 04h}. */
  public static String format(Duration time) {
    Duration rounded = time.plusMillis(500);
    if (rounded.toDays() > 0) {
      return String.format(Locale.ROOT, "%dd %02dh", rounded.toDays(), rounded.toHoursPart());
    }
    if (rounded.toHours() > 0) {
      return String.format(Locale.ROOT, "%dh %02dm", rounded.toHours(), rounded.toMinutesPart());
    }
    if (rounded.toMinutes() > 0) {
      return String.format(Locale.ROOT, "%dm %02ds", rounded.toMinutes(), rounded.toSecondsPart());
    }
    return Math.max(0, rounded.toSeconds()) + "s";
  }

  public static String format(double seconds) {
    return format(Duration.ofMillis(Math.round(seconds * 1000)));
  }
}
