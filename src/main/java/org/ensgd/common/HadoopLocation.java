package org.ensgd.common;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A path on any file system that Hadoop has a connector for. */
record HadoopLocation(Path path, Configuration hadoop) implements Location {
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
  public void replaceWith(java.nio.file.Path file) throws IOException {
    FileSystem files = fileSystem();
    Path partial = below(path, "../." + UUID.randomUUID() + ".part");
    try {
      files.copyFromLocalFile(new Path(file.toUri()), partial);
      files.delete(path, false);
      if (!files.rename(partial, path)) {
        throw new IOException("cannot rename " + partial + " to " + path);
      }
    } finally {
      files.delete(partial, false);
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
