package org.ensgd.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text. ICU says which Unicode encoding they are in. Bytes that are in none are
 * taken for Windows-1252 with a warning, since nothing tells one 8-bit code page from another.
 *
 * @param stated the encoding that the user names, which is then not detected
 * @param usual takes the place of Windows-1252, without a warning
 */
public record TextFiles(@Nullable Charset stated, @Nullable Charset usual) {
  public static final TextFiles DETECTED = new TextFiles(null, null);

  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  /** ICU gives any bytes this much confidence as UTF-16. */
  private static final int NO_EVIDENCE = 10;

  private static final int BLOCK = 1 << 16;
  private static final Pattern FOREIGN_WORD =
      Pattern.compile("\\w{0,20}[^\\p{ASCII}][^\\s,;|\"]{0,20}");

  /** Returns a whole file's text; {@code file} is for messages. */
  public String decode(byte[] bytes, String file, Consumer<String> warnings) throws IOException {
    return IOUtils.toString(
        new Text(
            new ByteArrayInputStream(bytes), Math.min(BLOCK, bytes.length + 8), file, warnings));
  }

  /**
   * Streams the text, without its byte-order mark. Bytes that do not fit the encoding are refused.
   */
  public Reader reader(InputStream bytes, String file, Consumer<String> warnings) {
    return new Text(bytes, BLOCK, file, warnings);
  }

  @SuppressWarnings("deprecation") // ICU marks as deprecated what may change between its releases.
  private Charset detect(byte[] bytes) {
    CharsetDetector icu = new CharsetDetector().setText(bytes);
    for (String name : CharsetDetector.getAllDetectableCharsets()) {
      icu.setDetectableCharset(name, name.startsWith("UTF"));
    }
    CharsetMatch match = icu.detect();
    return match == null || match.getConfidence() <= NO_EVIDENCE
        ? Objects.requireNonNullElse(usual, WINDOWS_1252)
        : Charset.forName(match.getName());
  }

  /** Decodes a block at a time. A file may start with any amount of ASCII, which tells nothing. */
  private final class Text extends Reader {
    private final InputStream source;
    private final String file;
    private final Consumer<String> warnings;
    private final ByteBuffer bytes;
    private final CharBuffer chars;
    private @Nullable CharsetDecoder decoder;
    private boolean isAtEnd;
    private long blocks;

    Text(InputStream source, int block, String file, Consumer<String> warnings) {
      this.source = source;
      this.file = file;
      this.warnings = warnings;
      bytes = ByteBuffer.allocate(block);
      chars = CharBuffer.allocate(block).flip();
      decoder = stated == null ? null : stated.newDecoder();
    }

    @Override
    public int read(char[] target, int from, int most) throws IOException {
      while (!chars.hasRemaining() && !isAtEnd) {
        decodeBlock();
      }
      int count = Math.min(most, chars.remaining());
      chars.get(target, from, count);
      return count == 0 && most > 0 ? -1 : count;
    }

    private void decodeBlock() throws IOException {
      int filled =
          bytes.position() + source.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
      isAtEnd = filled < bytes.capacity();
      bytes.position(0).limit(filled);
      boolean isOpen = decoder == null;
      CharsetDecoder used =
          decoder == null ? detect(Arrays.copyOf(bytes.array(), filled)).newDecoder() : decoder;
      if (used.decode(bytes, chars.clear(), isAtEnd).isError()) {
        String before = chars.flip().toString();
        throw new BadInputException(
            "%s: this is a binary file, or the text after '%s' is not %s. Save it as UTF-8, or name its 'encoding', such as windows-1250."
                .formatted(
                    file,
                    StringUtils.right(before, 20).replaceAll("\\p{Cc}", " "),
                    used.charset()));
      }
      decoder =
          isOpen && chars.position() == bytes.position() && used.charset().equals(UTF_8)
              ? null
              : used;
      bytes.compact();
      chars.flip();
      if (isOpen && usual == null && used.charset().equals(WINDOWS_1252)) {
        warnOfGuess();
      }
      if (blocks++ == 0 && chars.hasRemaining() && chars.get(0) == '\ufeff') {
        chars.get();
      }
    }

    private void warnOfGuess() {
      if (StringUtils.contains(chars, 0)) {
        throw new BadInputException(file + ": this is a binary file, not text.");
      }
      Matcher word = FOREIGN_WORD.matcher(chars);
      warnings.accept(
          "%s: the text is not UTF-8, so it is read as Windows-1252, which gives '%s'. Name its 'encoding': windows-1252 if that is spelled rightly, or another, such as windows-1250."
              .formatted(file, word.find() ? word.group() : ""));
    }

    @Override
    public void close() throws IOException {
      source.close();
    }
  }
}
