package org.ensgd.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ensgd.common.Location;

/** Keeps every writer from replacing or deleting a file that ensgd did not write. */
final class GuardedStorage implements Storage {
  private final Storage files;

  GuardedStorage(Storage files) {
    this.files = files;
  }

  @Override
  public void write(String name, Durability durability, Location.Content content)
      throws IOException {
    if (OurFiles.isForeign(files, name)) {
      throw new IOException(name + " is in the way, and ensgd did not write it; move it away");
    }
    files.write(name, durability, OurFiles.needsStamp(name) ? stamped(name, content) : content);
  }

  /** Leaves a user's file where it is. */
  @Override
  public void delete(String name) throws IOException {
    if (!OurFiles.isForeign(files, name)) {
      files.delete(name);
    }
  }

  @Override
  public <T> Optional<T> read(String name, Parser<T> parser) throws IOException {
    return files.read(name, parser);
  }

  @Override
  public boolean exists(String name) throws IOException {
    return files.exists(name);
  }

  @Override
  public boolean isFolder(String name) throws IOException {
    return files.isFolder(name);
  }

  @Override
  public List<String> list(String folder) throws IOException {
    return files.list(folder);
  }

  @Override
  public Map<String, Long> sizes(String folder) throws IOException {
    return files.sizes(folder);
  }

  private static Location.Content stamped(String name, Location.Content content)
      throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    content.writeTo(text);
    text.writeBytes(ChecksumComment.of(name, text.toString(ISO_8859_1)).getBytes(ISO_8859_1));
    return text::writeTo;
  }
}
