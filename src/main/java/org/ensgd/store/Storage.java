package org.ensgd.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;

/**
 * The files below a {@link Location}, named by relative paths with slashes. A file is whole or
 * absent, and none that ensgd did not write is replaced or deleted ({@link OurFiles} tells which).
 */
class Storage {
  /** Where files are written before they get their name, if the file system needs that. */
  static final String UNFINISHED = "_unfinished";

  /** Consumes a file's bytes. */
  interface Parser<T> {
    T parse(InputStream in) throws IOException;
  }

  /** Whether a file must outlast a power cut. */
  enum Durability {
    DURABLE,
    DISPOSABLE
  }

  private final Location root;

  Storage(Location root) {
    this.root = root;
  }

  static Storage at(URI root, Supplier<Configuration> hadoop) {
    return new Storage(
        "file".equals(root.getScheme())
            ? Location.ofLocal(Path.of(root))
            : Location.of(new org.apache.hadoop.fs.Path(root).toString(), hadoop));
  }

  /** Returns a new name in {@link #UNFINISHED} that starts with the time in milliseconds. */
  static String unfinishedName() {
    return UNFINISHED + "/" + System.currentTimeMillis() + "-" + UUID.randomUUID();
  }

  /** Creates or replaces the file in one step. If this throws, the old file is still there. */
  void write(String name, Durability durability, Location.Content content) throws IOException {
    if (OurFiles.isForeign(this, name)) {
      throw new IOException(name + " is in the way, and ensgd did not write it; move it away");
    }
    root.child(name)
        .write(
            OurFiles.needsChecksum(name) ? withChecksum(name, content) : content,
            root.child(unfinishedName()),
            durability == Durability.DURABLE);
  }

  void write(String name, byte[] bytes) throws IOException {
    write(name, Durability.DURABLE, out -> out.write(bytes));
  }

  private static Location.Content withChecksum(String name, Location.Content content)
      throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    content.writeTo(text);
    text.writeBytes(ChecksumComment.of(name, text.toString(ISO_8859_1)).getBytes(ISO_8859_1));
    return text::writeTo;
  }

  /** Returns what the parser makes of the file, or nothing if there is no such file. */
  <T> Optional<T> read(String name, Parser<T> parser) throws IOException {
    try {
      return readOnce(name, parser);
    } catch (IOException replacedMeanwhile) {
      // HDFS and S3 fail a read whose file another writer replaces or deletes.
      return readOnce(name, parser);
    }
  }

  Optional<byte[]> read(String name) throws IOException {
    return read(name, InputStream::readAllBytes);
  }

  private <T> Optional<T> readOnce(String name, Parser<T> parser) throws IOException {
    try (InputStream in = root.child(name).open(0)) {
      return Optional.of(parser.parse(in));
    } catch (FileNotFoundException | NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  /** Copies a damaged file to where a person can look at it. */
  void copyAside(String name) throws IOException {
    read(
        name,
        in -> {
          write("damaged/" + name.replace('/', '-'), Durability.DISPOSABLE, in::transferTo);
          return name;
        });
  }

  boolean exists(String name) throws IOException {
    return root.child(name).exists();
  }

  boolean isFolder(String name) throws IOException {
    return root.child(name).isFolder();
  }

  /** Returns the sorted names in a folder, without hidden ones; none if it is missing. */
  List<String> list(String folder) throws IOException {
    return List.copyOf(sizes(folder).keySet());
  }

  /** Returns the bytes in each file of {@link #list}, by its name. */
  Map<String, Long> sizes(String folder) throws IOException {
    Map<String, Long> sizes = new LinkedHashMap<>();
    try {
      for (Location.Member member : root.child(folder).list()) {
        if (!member.name().startsWith(".")) {
          sizes.put(member.name(), member.size());
        }
      }
      return sizes;
    } catch (FileNotFoundException | NoSuchFileException absent) {
      return Map.of();
    }
  }

  /** Deletes the file if it is there and ensgd wrote it. */
  void delete(String name) throws IOException {
    if (!OurFiles.isForeign(this, name)) {
      root.child(name).delete();
    }
  }
}
