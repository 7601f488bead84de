package org.ensgd.common;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.io.input.ReaderInputStream;

/**
 * Decodes text as people save it, whatever the JVM's default charset: UTF-8, UTF-16 or UTF-32 with
 * or without a byte-order mark, Windows-1252, and UTF-8 with stray Windows-1252 bytes. Line ends
 * are left alone.
 */
public final class TextFiles {
  /** So many bytes tell an encoding that has no mark. */
  private static final int SAMPLED = 4096;

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String WINDOWS_1252_CHARACTERS = windows1252Characters();

  /** Quotes, dashes and the like: after an accented letter they pass for UTF-8 by accident. */
  private static final String PUNCTUATION = "…‘’“”–—™\u00a0«»®";

  private record Encoding(Charset charset, String mark, int unit) {}

  private static final List<Encoding> MARKED =
      List.of(
          new Encoding(Charset.forName("UTF-32LE"), "fffe0000", 4),
          new Encoding(Charset.forName("UTF-32BE"), "0000feff", 4),
          new Encoding(UTF_16LE, "fffe", 2),
          new Encoding(UTF_16BE, "feff", 2),
          new Encoding(UTF_8, "efbbbf", 1));

  private TextFiles() {}

  /** Returns the text without its byte-order mark; {@code file} is for error messages. */
  public static String decode(byte[] bytes, String file) {
    Encoding encoding = encoding(bytes, file);
    int start = encoding.mark().length() / 2;
    return encoding.unit() > 1 || isUtf8(bytes)
        ? new String(bytes, start, bytes.length - start, encoding.charset())
        : decodeLegacy(bytes, start, file);
  }

  /** Like {@link #decode}, but holds no second copy of a large file. */
  public static Reader reader(byte[] bytes, String file) {
    Encoding encoding = encoding(bytes, file);
    int start = encoding.mark().length() / 2;
    return encoding.unit() > 1 || isUtf8(bytes)
        ? new InputStreamReader(
            new ByteArrayInputStream(bytes, start, bytes.length - start), encoding.charset())
        : new StringReader(decodeLegacy(bytes, start, file));
  }

  /** Turns UTF-16 and UTF-32 into UTF-8, so that a byte below 128 is that character. */
  public static InputStream narrowed(BufferedInputStream text, String file) throws IOException {
    text.mark(SAMPLED);
    Encoding encoding = encoding(text.readNBytes(SAMPLED), file);
    text.reset();
    if (encoding.unit() == 1) {
      return text;
    }
    text.skipNBytes(encoding.mark().length() / 2);
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(text, encoding.charset()))
        .setCharset(UTF_8)
        .get();
  }

  private static Encoding encoding(byte[] bytes, String file) {
    String head = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    Encoding encoding =
        MARKED.stream()
            .filter(marked -> head.startsWith(marked.mark()))
            .findFirst()
            .orElseGet(() -> unmarked(bytes, file));
    if (bytes.length % encoding.unit() != 0) {
      throw new BadInputException(
          file + ": the " + encoding.charset() + " text ends within a character. Save it again.");
    }
    return encoding;
  }

  private static Encoding unmarked(byte[] bytes, String file) {
    int sampled = Math.min(bytes.length, SAMPLED);
    int[] zeros = new int[2];
    int controls = 0;
    for (int at = 0; at < sampled; at++) {
      zeros[at % 2] += bytes[at] == 0 ? 1 : 0;
      controls += bytes[at] >= 0 && bytes[at] < 26 && (bytes[at] < 8 || bytes[at] > 13) ? 1 : 0;
    }
    for (int side = 0; side < 2; side++) {
      if (zeros[side] * 4 > sampled && zeros[1 - side] * 20 < sampled) {
        return new Encoding(side == 0 ? UTF_16BE : UTF_16LE, "", 2);
      }
    }
    if (controls > 4 && controls * 20 > sampled && !isUtf8(bytes)) {
      throw new BadInputException(file + ": this is a binary file, not text.");
    }
    return new Encoding(UTF_8, "", 1);
  }

  public static boolean isUtf8(byte[] bytes) {
    int at = 0;
    while (at < bytes.length) {
      int length = bytes[at] >= 0 ? 1 : sequenceLength(bytes, at);
      if (length == 0) {
        return false;
      }
      at += length;
    }
    return true;
  }

  /** Returns the length of the multi-byte UTF-8 sequence at {@code at}, or 0 if there is none. */
  private static int sequenceLength(byte[] bytes, int at) {
    int lead = bytes[at] & 0xFF;
    int length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || at + length > bytes.length) {
      return 0;
    }
    int second = bytes[at + 1] & 0xFF;
    int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (int next = 2; next < length; next++) {
      if ((bytes[at + next] & 0xC0) != 0x80) {
        return 0;
      }
    }
    return second >= least && second <= most ? length : 0;
  }

  private static String decodeLegacy(byte[] bytes, int start, String file) {
    refuseOtherCodePages(bytes, file);
    boolean partlyUtf8 = start > 0 || holdsDeliberateUtf8(bytes);
    StringBuilder text = new StringBuilder(bytes.length);
    int at = start;
    while (at < bytes.length) {
      int length = partlyUtf8 ? sequenceLength(bytes, at) : 0;
      if (length == 0) {
        text.append(asWindows1252(bytes[at++]));
      } else {
        text.append(new String(bytes, at, length, UTF_8));
        at += length;
      }
    }
    return text.toString();
  }

  private static boolean holdsDeliberateUtf8(byte[] bytes) {
    for (int at = 0; at < bytes.length; at++) {
      int length = sequenceLength(bytes, at);
      if (length > 0
          && ((bytes[at] & 0xFF) <= 0xC3
              || PUNCTUATION.indexOf(asWindows1252(bytes[at + 1])) < 0)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Western text has its accented letters alone or in pairs. Cyrillic, Greek and East Asian code
   * pages make whole words of them, and cannot be told from each other.
   */
  private static void refuseOtherCodePages(byte[] bytes, String file) {
    long stray = 0;
    long suspicious = 0;
    int firstSuspicious = -1;
    int at = 0;
    while (at < bytes.length) {
      int runStart = at;
      int invalid = 0;
      int letters = 0;
      boolean undefined = false;
      while (at < bytes.length && bytes[at] < 0) {
        int length = sequenceLength(bytes, at);
        char character = asWindows1252(bytes[at]);
        invalid += length == 0 ? 1 : 0;
        undefined |= length == 0 && character == '\ufffd';
        boolean repeats = at > runStart && bytes[at] == bytes[at - 1];
        letters += PUNCTUATION.indexOf(character) < 0 && character != '„' && !repeats ? 1 : 0;
        at += Math.max(1, length);
      }
      stray += invalid;
      if (invalid > 0 && (undefined || (letters >= 3 && at - runStart > 3))) {
        suspicious += invalid;
        firstSuspicious = firstSuspicious < 0 ? runStart : firstSuspicious;
      }
      at++;
    }
    if (suspicious * 4 > stray) {
      throw new BadInputException(
          file
              + ", line "
              + lineOf(bytes, firstSuspicious)
              + ": the text is in an encoding other than UTF-8, UTF-16 or Windows-1252, and the"
              + " file does not say which. Save it as UTF-8.");
    }
  }

  private static int lineOf(byte[] bytes, int position) {
    int line = 1;
    for (int at = 0; at < position; at++) {
      line += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n') ? 1 : 0;
    }
    return line;
  }

  private static char asWindows1252(byte value) {
    return WINDOWS_1252_CHARACTERS.charAt(value & 0xFF);
  }

  private static String windows1252Characters() {
    byte[] all = new byte[256];
    for (int value = 0; value < all.length; value++) {
      all[value] = (byte) value;
    }
    return new String(all, WINDOWS_1252);
  }
}
