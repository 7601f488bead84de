package org.ensgd.sweep.definition;

import java.io.IOException;
import java.io.InputStream;
import java.util.function.UnaryOperator;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Location;
import org.ensgd.common.TextFiles;

/**
 * What the paths in a sweep file start from.
 *
 * @param files gives the text of the file at a path as written
 */
public record SweepFolder(Location location, UnaryOperator<String> files) {
  private static final int MOST_BYTES = 16 << 20;

  public static SweepFolder of(Location location) {
    return new SweepFolder(location, path -> text(location.child(path)));
  }

  static String text(Location file) {
    try {
      if (!file.exists()) {
        throw new BadInputException(file + ": no such sweep file; check the path");
      }
      if (file.isFolder()) {
        throw new BadInputException(file + ": is a folder; name a sweep file");
      }
      try (InputStream in = file.open(0)) {
        byte[] bytes = in.readNBytes(MOST_BYTES + 1);
        if (bytes.length > MOST_BYTES) {
          throw new BadInputException(file + ": is larger than a sweep file's limit of 16 MB");
        }
        return TextFiles.DETECTED.decode(bytes, file.toString(), guess -> {});
      }
    } catch (IOException cause) {
      throw new BadInputException(file + ": cannot be read (" + cause + ")", cause);
    }
  }
}
