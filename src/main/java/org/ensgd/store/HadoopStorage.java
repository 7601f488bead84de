package org.ensgd.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** Any Hadoop file system. Each gets the best way that it has to publish a whole file. */
final class HadoopStorage implements Storage {
  private static final int RENAME_ATTEMPTS = 5;

  private final Path root;
  private final FileSystem files;
  private final boolean appearsOnClose;

  HadoopStorage(URI root, Configuration hadoop) throws IOException {
    this.root = new Path(root);
    this.files = this.root.getFileSystem(hadoop);
    this.appearsOnClose =
        files.hasPathCapability(this.root, CommonPathCapabilities.ABORTABLE_STREAM);
  }

  @Override
  public void write(String name, Durability durability, Content content) throws IOException {
    if (appearsOnClose) {
      upload(path(name), content);
      return;
    }
    Path unfinished = path(Storage.unfinishedName());
    boolean published = false;
    try {
      try (FSDataOutputStream out = files.create(unfinished, true)) {
        content.writeTo(out);
      }
      publish(unfinished, path(name));
      published = true;
    } finally {
      if (!published) {
        files.delete(unfinished, false);
      }
    }
  }

  /** On S3 an object appears whole when its stream closes, and a rename would be a slow copy. */
  private void upload(Path target, Content content) throws IOException {
    try (FSDataOutputStream out = files.create(target, true)) {
      boolean complete = false;
      try {
        content.writeTo(out);
        complete = true;
      } finally {
        if (!complete) {
          out.abort();
        }
      }
    }
  }

  private void publish(Path unfinished, Path target) throws IOException {
    files.mkdirs(target.getParent());
    if (files instanceof DistributedFileSystem hdfs) {
      hdfs.rename(unfinished, target, Options.Rename.OVERWRITE);
      return;
    }
    // Where rename does not replace, the name is absent for a moment, but never half written.
    for (int attempt = 0; attempt < RENAME_ATTEMPTS; attempt++) {
      if (renamed(unfinished, target)) {
        return;
      }
      if (!files.exists(unfinished)) {
        break;
      }
      files.delete(target, false);
    }
    throw new IOException("cannot rename " + unfinished + " to " + target);
  }

  private boolean renamed(Path from, Path to) throws IOException {
    try {
      return files.rename(from, to);
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException taken) {
      return false;
    }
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
    try (InputStream in = files.open(path(name))) {
      return Optional.of(parser.parse(in));
    } catch (FileNotFoundException absent) {
      return Optional.empty();
    }
  }

  @Override
  public boolean exists(String name) throws IOException {
    return files.exists(path(name));
  }

  @Override
  public boolean isFolder(String name) throws IOException {
    return exists(name) && files.getFileStatus(path(name)).isDirectory();
  }

  @Override
  public List<String> list(String folder) throws IOException {
    return sizes(folder).keySet().stream().sorted().toList();
  }

  @Override
  public Map<String, Long> sizes(String folder) throws IOException {
    try {
      return Arrays.stream(files.listStatus(folder.isEmpty() ? root : path(folder)))
          .filter(file -> !file.getPath().getName().startsWith("."))
          .collect(
              Collectors.toMap(file -> file.getPath().getName(), FileStatus::getLen, Math::max));
    } catch (FileNotFoundException absent) {
      return Map.of();
    }
  }

  @Override
  public void delete(String name) throws IOException {
    files.delete(path(name), false);
  }

  private Path path(String name) {
    return new Path(root, name);
  }
}
