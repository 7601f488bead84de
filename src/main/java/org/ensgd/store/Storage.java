package org.ensgd.store;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.ensgd.common.Location;

/** Files under one root, named by relative paths with slashes. A file is whole or absent. */
interface Storage {
  /** Where files are written before they get their name, if the file system needs that. */
  String UNFINISHED = "_unfinished";

  /** Returns a new name in {@link #UNFINISHED} that starts with the time in milliseconds. */
  static String unfinishedName() {
    return UNFINISHED + "/" + System.currentTimeMillis() + "-" + UUID.randomUUID();
  }

  /** Returns the files under the root, with a user's files among them kept from harm. */
  static Storage at(URI root, Supplier<Configuration> hadoop) {
    return new GuardedStorage(unguarded(root, hadoop));
  }

  static Storage unguarded(URI root, Supplier<Configuration> hadoop) {
    return new PlainStorage(
        "file".equals(root.getScheme())
            ? Location.ofLocal(Path.of(root))
            : Location.of(new org.apache.hadoop.fs.Path(root).toString(), hadoop));
  }

  /** Consumes a file's bytes. */
  interface Parser<T> {
    T parse(InputStream in) throws IOException;
  }

  /** Whether a file must outlast a power cut. */
  enum Durability {
    DURABLE,
    DISPOSABLE
  }

  /** Creates or replaces the file in one step. If this throws, the old file is still there. */
  void write(String name, Durability durability, Location.Content content) throws IOException;

  default void write(String name, byte[] bytes) throws IOException {
    write(name, Durability.DURABLE, out -> out.write(bytes));
  }

  /** Returns what the parser makes of the file, or nothing if there is no such file. */
  <T> Optional<T> read(String name, Parser<T> parser) throws IOException;

  default Optional<byte[]> read(String name) throws IOException {
    return read(name, InputStream::readAllBytes);
  }

  /** Copies a damaged file to where a person can look at it. */
  default void copyAside(String name) throws IOException {
    read(
        name,
        in -> {
          write("damaged/" + name.replace('/', '-'), Durability.DISPOSABLE, in::transferTo);
          return name;
        });
  }

  boolean exists(String name) throws IOException;

  boolean isFolder(String name) throws IOException;

  /** Returns the sorted names in a folder, without hidden ones; none if it is missing. */
  List<String> list(String folder) throws IOException;

  /** Returns the bytes in each file of {@link #list}, by its name. */
  Map<String, Long> sizes(String folder) throws IOException;

  /** Deletes the file if it is there. */
  void delete(String name) throws IOException;
}
