package org.ensgd.common;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the name that a user probably meant. */
public final class Suggestions {
  private static final int LONGEST_WORD = 100;
  private static final int SHORTEST_PART = 4;

  private Suggestions() {}

  /** Returns the name nearest to the typed word, unless all are far from it. */
  public static Optional<String> nearest(String typed, Collection<String> names) {
    if (typed.length() > LONGEST_WORD) {
      return Optional.empty();
    }
    String word = typed.toLowerCase(Locale.ROOT);
    return names.stream()
        .filter(name -> isNear(word, name.toLowerCase(Locale.ROOT)))
        .min(
            Comparator.comparing((String name) -> !sameLetters(word, name.toLowerCase(Locale.ROOT)))
                .thenComparingInt(name -> distance(word, name.toLowerCase(Locale.ROOT))));
  }

  /** Returns "did you mean 'x'?" or, if no name is near, "use one of: x, y". */
  public static String hint(String typed, Collection<String> names) {
    return nearest(typed, names)
        .map(name -> "did you mean '" + name + "'?")
        .orElseGet(() -> "use one of: " + String.join(", ", names));
  }

  private static boolean isNear(String word, String name) {
    boolean onePartOfOther =
        Math.min(word.length(), name.length()) >= SHORTEST_PART
            && (name.contains(word) || word.contains(name));
    return onePartOfOther || distance(word, name) <= Math.max(2, word.length() / 3);
  }

  /** Swapped letters are the likeliest slip, though they count as two edits. */
  private static boolean sameLetters(String word, String name) {
    return Arrays.equals(word.chars().sorted().toArray(), name.chars().sorted().toArray());
  }

  private static int distance(String word, String name) {
    return LevenshteinDistance.getDefaultInstance().apply(word, name);
  }
}
