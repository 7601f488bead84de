package org.ensgd.data.table;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Suggestions;

/**
 * Finds columns by name, so that {@code Sepal Length} is {@code sepal_length} and {@code
 * sepalLength}.
 */
public final class Columns {
  private static final Pattern SEPARATORS = Pattern.compile("[\\h\\v_-]+");

  private Columns() {}

  /** Returns the name in lower case, without spaces, underscores and hyphens between its words. */
  public static String key(String name) {
    String lower =
        Normalizer.normalize(Cells.trim(name), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    String joined = SEPARATORS.matcher(lower).replaceAll("");
    return joined.isEmpty() ? lower : joined;
  }

  /** Returns the names' keys; names that would share one, as x and X do, stay as they are. */
  public static List<String> keys(List<String> names) {
    Map<String, Long> uses =
        names.stream()
            .map(Columns::key)
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    return names.stream()
        .map(name -> uses.getOrDefault(key(name), 0L) > 1 ? name : key(name))
        .toList();
  }

  /** Returns the places of the columns that a name may mean. */
  public static List<Integer> matches(List<String> columns, String name) {
    String key = key(name);
    return IntStream.range(0, columns.size())
        .filter(at -> key(columns.get(at)).equals(key))
        .boxed()
        .toList();
  }

  /** Says whether a name is that of a value within a struct or list. */
  public static boolean isWithin(String inner, String outer) {
    return key(inner).startsWith(key(outer) + ".") || key(inner).startsWith(key(outer) + "[");
  }

  /** Returns the place, from 0, that a position from 1 means; -1 if the text is none. */
  public static int position(String text, int count) {
    return text.matches("[1-9]\\d{0,5}") && Integer.parseInt(text) <= count
        ? Integer.parseInt(text) - 1
        : -1;
  }

  /** Says whether a row looks like a header, and lacks the name. */
  public static boolean isHeaderWithout(List<String> row, String name) {
    return row.stream().noneMatch(NumberReader::isNumber) && matches(row, name).isEmpty();
  }

  static void checkCount(int columns, String file) {
    if (columns > Table.MOST_COLUMNS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s: the table has more than %,d columns, with each value of a list as one. Save it with fewer.",
              file,
              Table.MOST_COLUMNS));
    }
  }

  public static int indexOf(Table table, String name) {
    List<String> columns = table.columns();
    List<Integer> matches = matches(columns, name);
    List<Integer> exact = matches.stream().filter(at -> columns.get(at).equals(name)).toList();
    if (matches.isEmpty()) {
      throw missing(table.file(), name, columns);
    }
    if (matches.size() > 1 && exact.size() != 1) {
      throw twice(table, name);
    }
    return (matches.size() == 1 ? matches : exact).get(0);
  }

  public static BadInputException twice(Table table, String name) {
    return new BadInputException(
        table.file() + ": the header has two columns named " + Cells.quote(name) + ". Rename one.");
  }

  /** Says that a table lacks columns that a trained model takes. */
  public static BadInputException needed(String place, List<String> names, List<String> columns) {
    return new BadInputException(
        "%s: the model needs the %s %s, and this table has %s. Add or rename %s; a cell may be empty."
            .formatted(
                place,
                names.size() == 1 ? "column" : "columns",
                Cells.quoteAll(names),
                columns.isEmpty() ? "none" : Cells.quoteAll(columns),
                names.size() == 1 ? "it" : "them"));
  }

  public static BadInputException missing(String place, String name, List<String> columns) {
    return missing(place, name, columns, "Name one of these.");
  }

  static BadInputException missing(String place, String name, List<String> columns, String advice) {
    return new BadInputException(
        "%s: there is no column %s among %s. %s"
            .formatted(
                place,
                Cells.quote(name),
                Cells.quoteAll(columns),
                Suggestions.nearest(name, columns)
                    .filter(near -> !NumberReader.isNumber(near))
                    .map(near -> "Did you mean " + Cells.quote(near) + "?")
                    .orElse(advice)));
  }
}
