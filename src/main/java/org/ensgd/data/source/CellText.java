package org.ensgd.data.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Trims the text of cells, and quotes it for messages. */
public final class CellText {
  private static final int QUOTED_LENGTH = 60;
  private static final int LISTED = 12;

  private static final Pattern IMAGE =
      Pattern.compile("(?s)(\211PNG|\377\330\377|GIF8|BM|II\\*\0|MM\0\\*|RIFF....WEBP)");

  private CellText() {}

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

  static boolean isPadding(char character) {
    return character <= ' '
        || (character > '~'
            && (Character.isSpaceChar(character)
                || character == '\ufeff'
                || character == '\u200b'));
  }

  /** Older writers store text as bytes of no stated type. */
  static Object textOrBytes(byte[] bytes) {
    String text = trim(new String(bytes, UTF_8));
    return text.indexOf(0) >= 0 || (text.indexOf('\ufffd') >= 0 && isImage(bytes)) ? bytes : text;
  }

  public static boolean isImage(byte[] bytes) {
    return IMAGE.matcher(new String(bytes, 0, Math.min(bytes.length, 12), ISO_8859_1)).lookingAt();
  }

  /** Quotes the first few of some names for a message. */
  public static String quoteAll(List<String> names) {
    return names.stream().limit(LISTED).map(CellText::quote).collect(Collectors.joining(", "))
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
