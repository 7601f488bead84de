package org.ensgd.objective.own;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.FilenameUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.common.Causes;
import org.ensgd.common.Location;
import org.ensgd.study.Payload;

/**
 * Files by their relative paths, packed into bytes that depend on nothing but names and content.
 */
public final class ShippedFiles implements Payload {
  /** The most that {@code files}, or a checkpoint, may hold. */
  static final long MOST_BYTES = 512L << 20;

  private final byte[] packed;
  private final String hash;

  ShippedFiles(byte[] packed) {
    this.packed = packed;
    this.hash = DigestUtils.sha256Hex(packed);
  }

  /**
   * Reads files and whole folders. The hash covers the program too, so that two programs never
   * share a mean.
   *
   * @throws BadInputException if one is missing, lies outside the folder, or all are too large
   */
  public static ShippedFiles of(Program program, Location folder, List<String> paths) {
    SortedMap<String, Location> files = new TreeMap<>();
    try {
      long bytes = 0;
      for (String path : paths) {
        String name = FilenameUtils.normalizeNoEndSeparator(path, true);
        if (name == null || name.isEmpty() || FilenameUtils.getPrefixLength(name) != 0) {
          throw new BadInputException(
              "files must lie below the sweep file's folder, and '"
                  + path
                  + "' does not; move it there, or pass its path as a parameter");
        }
        if (!folder.child(name).exists()) {
          throw new BadInputException(folder.child(name) + " does not exist; check files");
        }
        bytes += collect(name, folder.child(name), files);
      }
      if (bytes > MOST_BYTES) {
        throw new BadInputException(
            "files hold more than 512 MB; put data where the executors see it, and pass its path as a parameter");
      }
      return new ShippedFiles(pack(program.identity().toString(), files));
    } catch (IOException unreadable) {
      throw new BadInputException(
          "files cannot be read: " + Causes.describe(unreadable), unreadable);
    }
  }

  /** Returns the bytes found. What Python and editors leave behind would change the trials' ids. */
  private static long collect(String name, Location place, Map<String, Location> files)
      throws IOException {
    if (!place.isFolder()) {
      files.put(name, place);
      return place.size();
    }
    long bytes = 0;
    for (Location.Member member : place.list()) {
      if (!member.name().startsWith(".") && !member.name().equals("__pycache__")) {
        bytes += collect(name + "/" + member.name(), member.location(), files);
      }
    }
    return bytes;
  }

  static byte[] pack(String heading, SortedMap<String, Location> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    put(out, heading.getBytes(UTF_8));
    for (Map.Entry<String, Location> file : files.entrySet()) {
      put(out, file.getKey().getBytes(UTF_8));
      try (InputStream in = file.getValue().open(0)) {
        put(out, in.readAllBytes());
      }
    }
    return bytes.toByteArray();
  }

  /** Writes the files into a folder, and returns the heading. */
  static String unpack(byte[] packed, Path folder) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(packed));
    String heading = new String(in.readNBytes(in.readInt()), UTF_8);
    while (in.available() > 0) {
      Path file = folder.resolve(new String(in.readNBytes(in.readInt()), UTF_8)).normalize();
      if (!file.startsWith(folder)) {
        throw new BadInputException("a stored file would land outside its folder, at " + file);
      }
      Files.createDirectories(file.resolveSibling(""));
      Files.write(file, in.readNBytes(in.readInt()));
    }
    return heading;
  }

  void unpack(Path folder) throws IOException {
    unpack(packed, folder);
  }

  private static void put(DataOutputStream out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  @Override
  public String hash() {
    return hash;
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    out.write(packed);
  }
}
