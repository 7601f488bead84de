package org.ensgd.common;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;

/** A path on any file system that Hadoop has a connector for. */
record HadoopLocation(Path path, Configuration hadoop) implements Location {
  private static final int RENAME_ATTEMPTS = 5;

  /** No clean-up removes a name that ends so: it may be the only copy. */
  private static final String OLD = ".old";

  HadoopLocation(String uri, Configuration hadoop) {
    this(parse(uri), hadoop);
  }

  static String resolve(String folder, String path) {
    return below(parse(folder), path).toString();
  }

  private static Path parse(String uri) {
    try {
      return new Path(uri);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(uri + ": this is not a valid URI (" + e.getMessage() + ").", e);
    }
  }

  /** {@code new Path(folder, name)} would take the part before a colon for a scheme. */
  private static Path below(Path folder, String name) {
    String whole = name.startsWith("/") ? name : folder.toUri().getPath() + "/" + name;
    return new Path(folder.toUri().getScheme(), folder.toUri().getAuthority(), whole);
  }

  private FileSystem fileSystem() throws IOException {
    try {
      return path.getFileSystem(hadoop);
    } catch (RuntimeException e) {
      // A missing connector class or an unknown host.
      throw new IOException("cannot reach the file system: " + e.getMessage(), e);
    }
  }

  @Override
  public String name() {
    return path.getName();
  }

  @Override
  public Location parent() {
    return path.getParent() == null ? this : new HadoopLocation(path.getParent(), hadoop);
  }

  @Override
  public Location child(String name) {
    return new HadoopLocation(below(path, name), hadoop);
  }

  @Override
  public boolean exists() throws IOException {
    return fileSystem().exists(path);
  }

  @Override
  public boolean isFolder() throws IOException {
    try {
      return fileSystem().getFileStatus(path).isDirectory();
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  @Override
  public long size() throws IOException {
    return fileSystem().getFileStatus(path).getLen();
  }

  @Override
  public long modified() throws IOException {
    return fileSystem().getFileStatus(path).getModificationTime();
  }

  @Override
  public List<Member> list() throws IOException {
    List<Member> members = new ArrayList<>();
    for (FileStatus status : fileSystem().listStatus(path)) {
      String name = status.getPath().getName();
      members.add(new Member(child(name), name, status.isDirectory(), status.getLen()));
    }
    members.sort(Comparator.comparing(Member::name));
    return members;
  }

  @Override
  public InputStream open(long position) throws IOException {
    FSDataInputStream input = fileSystem().open(path);
    try {
      input.seek(position);
      return input;
    } catch (IOException e) {
      input.close();
      throw e;
    }
  }

  @Override
  public void delete() throws IOException {
    fileSystem().delete(path, false);
  }

  @Override
  public void write(Content content, Location unfinished, boolean durable) throws IOException {
    FileSystem files = fileSystem();
    if (files.hasPathCapability(path, CommonPathCapabilities.ABORTABLE_STREAM)) {
      upload(files, content);
      return;
    }
    Path partial = ((HadoopLocation) unfinished).path();
    boolean published = false;
    try {
      try (FSDataOutputStream out = files.create(partial, true)) {
        content.writeTo(out);
      }
      files.mkdirs(path.getParent());
      if (files instanceof DistributedFileSystem hdfs) {
        hdfs.rename(partial, path, Options.Rename.OVERWRITE);
      } else {
        publish(files, partial);
      }
      published = true;
    } finally {
      if (!published) {
        files.delete(partial, false);
      }
    }
  }

  /** On S3 an object appears whole when its stream closes, and a rename would be a slow copy. */
  private void upload(FileSystem files, Content content) throws IOException {
    try (FSDataOutputStream out = files.create(path, true)) {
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

  /**
   * Where a rename does not replace, as on GCS and ABFS, {@code false} may mean that the name is
   * taken or that the store is in trouble. So the old file only steps aside until the new one has
   * its name, and comes back if that fails. The name is absent for a moment.
   */
  private void publish(FileSystem files, Path partial) throws IOException {
    Path aside = partial.suffix(OLD);
    for (int attempt = 0; attempt < RENAME_ATTEMPTS; attempt++) {
      if (renamed(files, partial, path)) {
        return;
      }
      if (files.exists(path) && !isFolder() && renamed(files, path, aside)) {
        boolean replaced = false;
        try {
          replaced = renamed(files, partial, path);
        } finally {
          if (!replaced) {
            bringBack(files, aside);
          }
        }
        files.delete(aside, false);
        if (replaced) {
          return;
        }
      }
    }
    throw new IOException("cannot rename " + partial + " to " + path);
  }

  /** Another writer may have taken the name meanwhile, and then its file stands. */
  private void bringBack(FileSystem files, Path aside) throws IOException {
    try {
      if (!renamed(files, aside, path) && !files.exists(path)) {
        throw new IOException("cannot rename " + aside + " to " + path);
      }
    } catch (IOException noRenames) {
      try {
        FileUtil.copy(files, aside, files, path, false, false, hadoop);
      } catch (IOException noWrites) {
        throw new IOException(
            path + " could not be replaced; its old content is in " + aside, noWrites);
      }
    }
  }

  private static boolean renamed(FileSystem files, Path from, Path to) throws IOException {
    try {
      return files.rename(from, to);
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException | FileNotFoundException raced) {
      return false;
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
