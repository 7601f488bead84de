package org.ensgd.data.schema;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.Normalizer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.ensgd.data.source.Cells;

/** How a cell becomes the name of a category or a class. */
public enum Spelling {
  /**
   * Codes stay as they are written: 04100, 1.50 and 1,000. Only what programs change when they save
   * a table is undone: 1.0 is 1, 2,5 is 2.5, TRUE is true, and accents and spaces have one form.
   */
  KEPT,

  /** The rule of models without a schema, for classes and {@code categorical}: 1,000 is 1. */
  DECIMALS,

  /** Their rule for other categories: every number goes by its value, so that 01 is 1. */
  VALUES;

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d{1,20}([.,]\\d{1,30}([eE][-+]?\\d{1,2})?|[eE][-+]\\d{1,2})");
  private static final Pattern CODE = Pattern.compile("[-+]?(0\\d.*|[1-9]\\d{0,2}[.,]\\d{3})");
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,40}(\\.\\d{1,40})?");
  private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");

  /** A double prints its 15 sure digits alike on every JDK, and a float its 7. */
  private static final MathContext DOUBLE_DIGITS = new MathContext(15);

  /** Takes a cell whose text is trimmed. */
  public String of(Object cell) {
    if (this != KEPT) {
      String text =
          cell instanceof ZonedDateTime time
              ? time.toInstant().toString()
              : cell instanceof Float number
                  ? Double.toString(number)
                  : cell instanceof Cells.Span span ? KEPT.of(span.count()) : cell.toString();
      Numbers.Written number = this == VALUES ? Numbers.of(text) : null;
      return number == null
          ? ofText(text)
          : plain(
              new BigDecimal(number.value(text.contains(",") ? ',' : '.'))
                  .round(MathContext.DECIMAL64));
    } else if ((cell instanceof Double || cell instanceof Float)
        && Double.isFinite(((Number) cell).doubleValue())) {
      BigDecimal exact = new BigDecimal(((Number) cell).doubleValue());
      return plain(
          exact.scale() <= 0
              ? exact
              : exact.round(cell instanceof Float ? MathContext.DECIMAL32 : DOUBLE_DIGITS));
    } else if (cell instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    } else if (cell instanceof LocalDateTime time) {
      return time.toLocalTime().equals(LocalTime.MIDNIGHT)
          ? time.toLocalDate().toString()
          : time.toLocalDate() + " " + of(time.toLocalTime());
    } else if (cell instanceof ZonedDateTime time) {
      return of(time.toLocalDateTime());
    }
    return cell instanceof Long || cell instanceof Integer
        ? cell.toString()
        : ofText(cell.toString());
  }

  private String ofText(String text) {
    if (text.chars()
        .allMatch(
            letter ->
                letter > ' '
                    && letter < 0x7F
                    && letter != '.'
                    && letter != ','
                    && (letter | ' ') != 'e')) {
      return text;
    } else if (DECIMAL.matcher(text).matches() && (this != KEPT || !CODE.matcher(text).matches())) {
      BigDecimal number = new BigDecimal(text.replace(',', '.')).stripTrailingZeros();
      return number.scale() <= 0 ? number.toPlainString() : text.replace(',', '.');
    } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return text.toLowerCase(Locale.ROOT);
    }
    return SPACES.matcher(Normalizer.normalize(text, Normalizer.Form.NFC)).replaceAll(" ");
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  /** Returns a name's value as a number, in its plainest spelling; any other name as it is. */
  public static String byValue(String name) {
    return NUMBER.matcher(name).matches()
        ? plain(new BigDecimal(name))
        : name.equals("true") ? "1" : name.equals("false") ? "0" : name;
  }

  /**
   * Finds names among known ones. Spreadsheets and pandas save 04100 as 4100, so a number that is
   * not known by its spelling is the one known name with its value.
   *
   * @return each name's place, or -1
   */
  public ToIntFunction<String> among(List<String> known) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> values = new HashMap<>();
    for (int at = 0; at < known.size(); at++) {
      exact.put(known.get(at), at);
      values.merge(byValue(known.get(at)), at, (one, other) -> -1);
    }
    return name ->
        exact.containsKey(name) || this != KEPT
            ? exact.getOrDefault(name, -1)
            : values.getOrDefault(byValue(name), -1);
  }
}
