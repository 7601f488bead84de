package org.ensgd.data.schema;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The cells that mean that a value is missing.
 *
 * @param numbers the values of those words that are numbers, so that -999 is also -999.0
 */
public record Gaps(Set<String> words, List<Double> numbers, boolean isStated) {
  /** These mean a gap in any column, unless the dataset's {@code missing} names others. */
  public static final Gaps USUAL =
      new Gaps(
          Set.of(
              "?", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NAN", "-nan", "NaT", "NULL",
              "null", "Null", "\\N"),
          List.of(),
          false);

  /** These may be a class or a category, but are no number or date. */
  private static final Set<String> IN_PLACE_OF_NUMBERS =
      Set.of(
          "-", "--", "–", "—", ".", "..", "na", "n.a.", "n/a", "none", "nil", "missing", "unknown",
          "#div/0!", "#value!", "#num!", "#ref!", "#null!", "#name?");

  public static Gaps stated(Collection<String> words) {
    // A file of 32-bit floats holds -999.9 as another number.
    List<Double> numbers =
        words.stream()
            .filter(Numbers::isNumber)
            .map(word -> Objects.requireNonNull(Numbers.of(word)).value('.'))
            .flatMap(number -> Stream.of(number, (double) number.floatValue()))
            .distinct()
            .sorted()
            .toList();
    return new Gaps(Set.copyOf(words), numbers, true);
  }

  /** Says whether a word means a gap where the column holds numbers or dates. */
  static boolean replacesNumber(Object cell) {
    return cell instanceof String word
        && (USUAL.words.contains(word)
            || IN_PLACE_OF_NUMBERS.contains(word.toLowerCase(Locale.ROOT)));
  }

  boolean has(double number) {
    return isStated && numbers.contains(number + 0.0);
  }

  /** Takes a cell whose text is trimmed. */
  public boolean has(Object cell, char decimalMark) {
    if (cell instanceof Number number) {
      return Double.isNaN(number.doubleValue()) || has(number.doubleValue());
    } else if (cell instanceof String word) {
      Numbers.Written number =
          numbers.isEmpty() || word.isEmpty() || !Numbers.isNumber(word) ? null : Numbers.of(word);
      return word.isEmpty()
          || words.contains(word)
          || (number != null && has(number.value(decimalMark)));
    }
    return isStated && words.contains(Spelling.KEPT.of(cell));
  }
}
