package org.ensgd.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.common.Location;

/** The files below a {@link Location}, whoever wrote them. */
record PlainStorage(Location root) implements Storage {
  @Override
  public void write(String name, Durability durability, Location.Content content)
      throws IOException {
    root.child(name)
        .write(content, root.child(Storage.unfinishedName()), durability == Durability.DURABLE);
  }

  @Override
  public <T> Optional<T> read(String name, Parser<T> parser) throws IOException {
    try {
      return readOnce(name, parser);
    } catch (IOException replacedMeanwhile) {
      // HDFS and S3 fail a read whose file another writer replaces or deletes.
      return readOnce(name, parser);
    }
  }

  private <T> Optional<T> readOnce(String name, Parser<T> parser) throws IOException {
    try (InputStream in = root.child(name).open(0)) {
      return Optional.of(parser.parse(in));
    } catch (FileNotFoundException | NoSuchFileException absent) {
      return Optional.empty();
    }
  }

  @Override
  public boolean exists(String name) throws IOException {
    return root.child(name).exists();
  }

  @Override
  public boolean isFolder(String name) throws IOException {
    return root.child(name).isFolder();
  }

  @Override
  public List<String> list(String folder) throws IOException {
    return List.copyOf(sizes(folder).keySet());
  }

  @Override
  public Map<String, Long> sizes(String folder) throws IOException {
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

  @Override
  public void delete(String name) throws IOException {
    root.child(name).delete();
  }
}
