package org.ensgd.data.source;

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
import org.ensgd.data.schema.Numbers;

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
        Normalizer.normalize(CellText.trim(name), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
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

  /** Says whether a name is that of a column, or of the struct or list that holds it. */
  public static boolean covers(String outer, String inner) {
    return key(outer).equals(key(inner)) || isWithin(inner, outer);
  }

  public static void checkCount(int columns, String file) {
    if (columns > CellBatch.MOST_COLUMNS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s: the table has more than %,d columns, with each value of a list as one. Save it with fewer.",
              file,
              CellBatch.MOST_COLUMNS));
    }
  }

  /** Refuses a name that means no column, or several. */
  public static int indexOf(List<String> columns, String name, String file) {
    List<Integer> matches = matches(columns, name);
    List<Integer> exact = matches.stream().filter(at -> columns.get(at).equals(name)).toList();
    if (matches.isEmpty()) {
      throw missing(file, name, columns);
    }
    if (matches.size() > 1 && exact.size() != 1) {
      throw twice(file, name);
    }
    return (matches.size() == 1 ? matches : exact).get(0);
  }

  public static BadInputException twice(String file, String name) {
    return new BadInputException(
        file + ": the header has two columns named " + CellText.quote(name) + ". Rename one.");
  }

  /** The refusal of a table that lacks columns that a trained model takes. */
  public static final class Needed extends BadInputException {
    private static final long serialVersionUID = 1L;

    private Needed(String message) {
      super(message);
    }
  }

  public static Needed needed(String place, List<String> names, List<String> columns) {
    return new Needed(
        "%s: the model needs the %s %s, and this table has %s. Add or rename %s; a cell may be empty."
            .formatted(
                place,
                names.size() == 1 ? "column" : "columns",
                CellText.quoteAll(names),
                columns.isEmpty() ? "none" : CellText.quoteAll(columns),
                names.size() == 1 ? "it" : "them"));
  }

  /** The refusal of a table that lacks a column that the user named. */
  public static final class Missing extends BadInputException {
    private static final long serialVersionUID = 1L;

    private final String column;

    private Missing(String column, String message) {
      super(message);
      this.column = column;
    }

    public String column() {
      return column;
    }
  }

  public static Missing missing(String place, String name, List<String> columns) {
    return missing(place, name, columns, "Name one of these.");
  }

  static Missing missing(String place, String name, List<String> columns, String advice) {
    return new Missing(
        name,
        "%s: there is no column %s among %s. %s"
            .formatted(
                place,
                CellText.quote(name),
                CellText.quoteAll(columns),
                Suggestions.nearest(name, columns)
                    .filter(near -> !Numbers.isNumber(near))
                    .map(near -> "Did you mean " + CellText.quote(near) + "?")
                    .orElse(advice)));
  }
}
