package org.ensgd.data.table;

import java.util.Locale;
import java.util.Set;

/** How programs and people write that a value is missing. */
public final class Gaps {
  /** These mean a gap in any column, unless the dataset's {@code missing} names others. */
  public static final Set<String> MARKERS =
      Set.of(
          "?", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NAN", "-nan", "NaT", "NULL",
          "null", "Null", "\\N");

  /** These may be a class or a category, but are no number or date. */
  private static final Set<String> IN_PLACE_OF_NUMBERS =
      Set.of(
          "-", "--", "–", "—", ".", "..", "na", "n.a.", "n/a", "none", "nil", "missing", "unknown",
          "#div/0!", "#value!", "#num!", "#ref!", "#null!", "#name?");

  private Gaps() {}

  /** Says whether a word means a gap where the column holds numbers or dates. */
  public static boolean replacesNumber(String word) {
    return MARKERS.contains(word) || IN_PLACE_OF_NUMBERS.contains(word.toLowerCase(Locale.ROOT));
  }
}
