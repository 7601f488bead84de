package org.ensgd.data.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The clean form of cells, whichever program saved them. */
public final class Cells {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d{1,20}([.,]\\d{1,30}([eE][-+]?\\d{1,2})?|[eE][-+]\\d{1,2})");
  private static final int QUOTED_LENGTH = 60;
  private static final int LISTED = 12;

  /** Starts a cell that holds bytes, one per character. No trimmed text starts so. */
  private static final String BYTES = "\0";

  private static final Pattern IMAGE =
      Pattern.compile("(?s)\0(\211PNG|\377\330\377|GIF8|BM|II\\*\0|MM\0\\*|RIFF....WEBP)");

  private Cells() {}

  /** Also trims no-break spaces, byte-order marks, NUL padding and DOS's end-of-file mark. */
  public static String trim(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (end > start && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isPadding(char character) {
    return character <= ' '
        || (character > '~'
            && (Character.isSpaceChar(character)
                || character == '\ufeff'
                || character == '\u200b'));
  }

  /**
   * Spells a label alike for {@code 1} and {@code 1.0}, {@code TRUE} and {@code true}, and so on.
   */
  public static String label(String cell) {
    if (DECIMAL.matcher(cell).matches()) {
      BigDecimal number = new BigDecimal(cell.replace(',', '.')).stripTrailingZeros();
      return number.scale() <= 0 ? number.toPlainString() : cell.replace(',', '.');
    }
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.toLowerCase(Locale.ROOT);
    }
    return Normalizer.normalize(cell, Normalizer.Form.NFC).replaceAll("[\\h\\v]+", " ");
  }

  /** Returns the cell for bytes of no stated type: their text, if they are text. */
  static String ofBytes(byte[] bytes) {
    String text = trim(new String(bytes, UTF_8));
    String raw = ofBinary(bytes);
    return text.indexOf(0) >= 0 || (text.indexOf('\ufffd') >= 0 && isImage(raw)) ? raw : text;
  }

  /** Returns the cell for bytes that are known to be no text. */
  public static String ofBinary(byte[] bytes) {
    return BYTES + new String(bytes, ISO_8859_1);
  }

  public static boolean isBytes(String cell) {
    return cell.startsWith(BYTES);
  }

  public static boolean isImage(String cell) {
    return isBytes(cell) && IMAGE.matcher(cell).lookingAt();
  }

  public static byte[] bytes(String cell) {
    return cell.substring(BYTES.length()).getBytes(ISO_8859_1);
  }

  /** Quotes the first few of some names for a message. */
  public static String quoteAll(List<String> names) {
    return names.stream().limit(LISTED).map(Cells::quote).collect(Collectors.joining(", "))
        + (names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "");
  }

  /** Quotes the start of a cell for a message, on one line. */
  public static String quote(String cell) {
    return "'" + excerpt(cell, QUOTED_LENGTH) + "'";
  }

  /** Shortens text to one line without control characters. */
  public static String excerpt(String text, int most) {
    boolean cut = text.codePointCount(0, text.length()) > most;
    String start = cut ? text.substring(0, text.offsetByCodePoints(0, most)) + "..." : text;
    return start.replaceAll("[\\p{Cc}\\v]+", " ");
  }
}
