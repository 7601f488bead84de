package org.ensgd.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.Map;
import java.util.zip.CRC32C;
import org.apache.commons.io.FilenameUtils;

/**
 * A closing comment by which ensgd knows a document as its own. It holds a checksum of the name and
 * the text, so an edited or renamed copy is the user's. Texts have one character for each byte.
 */
final class ChecksumComment {
  private static final String WORDS = "Written by ensgd, checksum ";
  private static final String XML_COMMENT = "<!-- %s -->";
  private static final Map<String, String> COMMENT_BY_EXTENSION =
      Map.of("html", XML_COMMENT, "svg", XML_COMMENT, "md", XML_COMMENT, "tex", "%% %s");

  private ChecksumComment() {}

  static boolean suits(String path) {
    return COMMENT_BY_EXTENSION.containsKey(FilenameUtils.getExtension(path));
  }

  /** Returns what to append to the text. */
  static String of(String path, String text) {
    CRC32C checksum = new CRC32C();
    checksum.update(path.getBytes(UTF_8));
    checksum.update(withoutReturns(text).getBytes(ISO_8859_1));
    String comment = COMMENT_BY_EXTENSION.getOrDefault(FilenameUtils.getExtension(path), "%s");
    return "\n"
        + comment.formatted(WORDS + HexFormat.of().toHexDigits((int) checksum.getValue()))
        + "\n";
  }

  static boolean isIn(String text) {
    return text.contains(WORDS);
  }

  static boolean isIntact(String path, String stamped) {
    String whole = withoutReturns(stamped);
    int end = Math.max(0, whole.length() - of(path, "").length());
    return whole.endsWith(of(path, whole.substring(0, end)));
  }

  /** Git may convert the line ends. */
  private static String withoutReturns(String text) {
    return text.replace("\r", "");
  }
}
