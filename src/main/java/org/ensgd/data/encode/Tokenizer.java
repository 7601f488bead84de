package org.ensgd.data.encode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.ensgd.data.Resources;

/**
 * Splits text as scikit-learn does by default: lower case, then runs of two or more word
 * characters. Accents are composed first, so that text from macOS gives the same tokens.
 */
public final class Tokenizer {
  /** The characters that JDK 17 knows. A later JDK knows more letters, and must not use them. */
  private static final BitSet UNICODE_13 = ranges("unicode-13-assigned.txt");

  private Tokenizer() {}

  public static void tokenize(String original, Consumer<String> tokens) {
    String text = composed(original);
    StringBuilder token = new StringBuilder();
    int length = 0;
    int at = 0;
    while (at <= text.length()) {
      int character = at < text.length() ? text.codePointAt(at) : ' ';
      boolean inWord = isWordCharacter(character);
      if (inWord) {
        token.appendCodePoint(isFinalSigma(text, at) ? 'ς' : Character.toLowerCase(character));
        length++;
      }
      // The lower case of İ is i and a combining dot, which is no word character.
      if (!inWord || character == 'İ') {
        if (length >= 2) {
          tokens.accept(token.toString());
        }
        token.setLength(0);
        length = 0;
      }
      at += Character.charCount(character);
    }
  }

  private static String composed(String text) {
    boolean plain = true;
    for (int at = 0; plain && at < text.length(); at++) {
      plain = text.charAt(at) < 0x300;
    }
    if (plain) {
      return text;
    }
    StringBuilder known = new StringBuilder(text.length());
    text.codePoints().forEach(point -> known.appendCodePoint(UNICODE_13.get(point) ? point : ' '));
    return Normalizer.normalize(known, Normalizer.Form.NFC);
  }

  /** Python's {@code \w}. */
  private static boolean isWordCharacter(int character) {
    int type = Character.getType(character);
    return Character.isLetterOrDigit(character)
        || character == '_'
        || type == Character.LETTER_NUMBER
        || type == Character.OTHER_NUMBER;
  }

  private static boolean isFinalSigma(String text, int at) {
    return text.charAt(at) == 'Σ'
        && casedLetterIsNext(text, at, -1)
        && !casedLetterIsNext(text, at, 1);
  }

  private static boolean casedLetterIsNext(String text, int from, int direction) {
    for (int at = from + direction; at >= 0 && at < text.length(); at += direction) {
      char next = text.charAt(at);
      if ("'.:·’".indexOf(next) < 0 && Character.getType(next) != Character.NON_SPACING_MARK) {
        return Character.isUpperCase(next) || Character.isLowerCase(next);
      }
    }
    return false;
  }

  private static BitSet ranges(String resource) {
    BitSet set = new BitSet();
    new String(Resources.read(resource), US_ASCII)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .flatMap(line -> Arrays.stream(line.split(" ", -1)))
        .map(range -> range.split("-", -1))
        .forEach(ends -> set.set(Integer.parseInt(ends[0], 16), Integer.parseInt(ends[1], 16) + 1));
    return set;
  }
}
