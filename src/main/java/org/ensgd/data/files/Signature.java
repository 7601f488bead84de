package org.ensgd.data.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ensgd.common.BadInputException;

/** What a file is by its first bytes. Names lie: browsers unpack downloads and keep the ".gz". */
enum Signature {
  GZIP,
  BZIP2,
  XZ,
  ZIP,
  TAR,
  WORKBOOK,
  OTHER;

  private static final int LENGTH = 512;
  private static final int TAR_MAGIC_AT = 257;

  /** The name of a zip file's first entry starts at its byte 30. */
  private static final Pattern OFFICE_ENTRY =
      Pattern.compile("(?s).{30}(\\[Content_Types]\\.xml|_rels/|docProps/|xl/)");

  /** Looks at the stream without consuming it, and refuses what failed downloads leave. */
  static Signature of(BufferedInputStream input, String file) throws IOException {
    input.mark(LENGTH);
    String head = new String(input.readNBytes(LENGTH), ISO_8859_1);
    input.reset();
    refuseStandIns(head, file);
    if (head.startsWith("\037\213")) {
      return GZIP;
    } else if (head.startsWith("BZh") && head.startsWith("1AY&SY", 4)) {
      return BZIP2;
    } else if (head.startsWith("\3757zXZ\0")) {
      return XZ;
    } else if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return OFFICE_ENTRY.matcher(head).lookingAt() ? WORKBOOK : ZIP;
    }
    return head.startsWith("ustar\0", TAR_MAGIC_AT) || head.startsWith("ustar  \0", TAR_MAGIC_AT)
        ? TAR
        : OTHER;
  }

  private static void refuseStandIns(String head, String file) {
    String start = head.replaceFirst("^\357\273\277", "").strip().toLowerCase(Locale.ROOT);
    if (start.startsWith("<!doctype html")
        || start.startsWith("<html")
        || start.startsWith("<?xml")) {
      throw new BadInputException(
          file
              + ": this is an HTML or XML page, not data. A failed download saves the server's"
              + " error page under the file's name. Download it again, or save the table as CSV.");
    }
    if (start.startsWith("version https://git-lfs")) {
      throw new BadInputException(
          file + ": this is a Git LFS pointer, not data. Run 'git lfs pull'.");
    }
    if (head.startsWith("\320\317\021\340")) {
      throw workbook(file);
    }
  }

  static BadInputException workbook(String file) {
    return new BadInputException(
        file
            + ": this is an old Excel file (.xls), an OpenDocument file (.ods), or an encrypted or other office document. Save the sheet as .xlsx or CSV.");
  }
}
