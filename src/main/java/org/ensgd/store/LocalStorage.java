package org.ensgd.store;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A local or mounted disk. Hadoop's own local file system would start a process for each file and
 * add checksum files that go stale when two writers meet.
 */
final class LocalStorage implements Storage {
  private final Path root;

  LocalStorage(URI root) {
    this.root = Path.of(root);
  }

  @Override
  public void write(String name, Durability durability, Content content) throws IOException {
    Path target = root.resolve(name);
    Path unfinished = root.resolve(Storage.unfinishedName());
    ensureFolder(root.resolve(UNFINISHED));
    ensureFolder(target.resolveSibling(""));
    try {
      try (FileOutputStream file = new FileOutputStream(unfinished.toFile())) {
        OutputStream out = new BufferedOutputStream(file, 1 << 16);
        content.writeTo(out);
        out.flush();
        if (durability == Durability.DURABLE) {
          file.getFD().sync();
        }
      }
      Files.move(unfinished, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(unfinished);
    }
  }

  @Override
  public <T> Optional<T> read(String name, Parser<T> parser) throws IOException {
    try (InputStream in = Files.newInputStream(root.resolve(name))) {
      return Optional.of(parser.parse(in));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  @Override
  public boolean exists(String name) {
    return Files.exists(root.resolve(name));
  }

  @Override
  public boolean isFolder(String name) {
    return Files.isDirectory(root.resolve(name));
  }

  @Override
  public List<String> list(String folder) throws IOException {
    try (Stream<Path> files = Files.list(root.resolve(folder))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> !name.startsWith("."))
          .sorted()
          .toList();
    } catch (NoSuchFileException absent) {
      return List.of();
    }
  }

  @Override
  public Map<String, Long> sizes(String folder) throws IOException {
    Path parent = root.resolve(folder);
    Map<String, Long> sizes = new HashMap<>();
    list(folder).forEach(name -> sizes.put(name, parent.resolve(name).toFile().length()));
    return sizes;
  }

  @Override
  public void delete(String name) throws IOException {
    Files.deleteIfExists(root.resolve(name));
  }

  /** Unlike {@link Files#createDirectories} on Java 17, accepts a link to a folder. */
  private static void ensureFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }
}
