package org.ensgd.common;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.Channels;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Bypasses Hadoop's local file system, which is slow on many files, fails on colons, and adds
 * checksum files that go stale when two writers meet.
 */
record LocalLocation(Path path) implements Location {
  static LocalLocation parse(String text) {
    try {
      return new LocalLocation(absolute(toPath(text)));
    } catch (InvalidPathException e) {
      throw unusable(text, e);
    }
  }

  static String resolve(String folder, String path) {
    Path resolved = absolute(toPath(folder)).resolve(toPath(path));
    Path tidy = resolved.normalize();
    // Behind a symbolic link, dropping ".." by spelling would name another file.
    return (Files.exists(resolved) && !isSameFile(resolved, tidy) ? resolved : tidy).toString();
  }

  /** A JVM that could not decode its working folder's name finds no file in it. */
  private static Path absolute(Path path) {
    if (!path.isAbsolute() && System.getProperty("user.dir").contains("\ufffd")) {
      throw new InvalidPathException(path.toString(), "the working folder's name is unreadable");
    }
    return path.toAbsolutePath();
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  static BadInputException unusable(String text, InvalidPathException cause) {
    return new BadInputException(
        text
            + ": this path cannot be used ("
            + cause.getReason()
            + "). For names outside ASCII, run under a UTF-8 locale such as LC_ALL=C.UTF-8.",
        cause);
  }

  private static Path toPath(String text) {
    if (text.equals("~") || text.startsWith("~/")) {
      return Path.of(System.getProperty("user.home") + text.substring(1));
    }
    if (!text.regionMatches(true, 0, "file:/", 0, 6)) {
      return Path.of(text);
    }
    // Hadoop writes file URIs without percent-encoding, and everyone else with it.
    Path literal = Path.of(text.substring(5).replaceFirst("^//(localhost)?/", "/"));
    try {
      return text.contains("%") && !Files.exists(literal) ? Path.of(URI.create(text)) : literal;
    } catch (IllegalArgumentException notEncoded) {
      return literal;
    }
  }

  @Override
  public String name() {
    String name = path.getFileName() == null ? "" : path.getFileName().toString();
    if (name.chars().allMatch(character -> character < 0x80 && character != '?')) {
      return name;
    }
    // The URI has the name's bytes, which an ASCII locale would lose.
    String whole = path.toUri().getPath().replaceFirst("/$", "");
    return whole.substring(whole.lastIndexOf('/') + 1);
  }

  @Override
  public Location parent() {
    return path.getParent() == null ? this : new LocalLocation(path.getParent());
  }

  @Override
  public Location child(String name) {
    return new LocalLocation(path.resolve(name));
  }

  @Override
  public boolean exists() {
    return Files.exists(path);
  }

  @Override
  public boolean isFolder() {
    return Files.isDirectory(path);
  }

  @Override
  public long size() throws IOException {
    return Files.size(path);
  }

  @Override
  public long modified() throws IOException {
    return Files.getLastModifiedTime(path).toMillis();
  }

  @Override
  public List<Member> list() throws IOException {
    List<Member> members = new ArrayList<>();
    try (DirectoryStream<Path> folder = Files.newDirectoryStream(path)) {
      for (Path member : folder) {
        members.add(describe(member));
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException(e.getMessage(), e);
    }
    members.sort(Comparator.comparing(Member::name));
    return members;
  }

  private static Member describe(Path member) throws IOException {
    Location location = new LocalLocation(member);
    try {
      BasicFileAttributes attributes = Files.readAttributes(member, BasicFileAttributes.class);
      return new Member(location, location.name(), attributes.isDirectory(), attributes.size());
    } catch (NoSuchFileException brokenLink) {
      return new Member(location, location.name(), false, 0);
    }
  }

  @Override
  public InputStream open(long position) throws IOException {
    return Channels.newInputStream(Files.newByteChannel(path).position(position));
  }

  @Override
  public void delete() throws IOException {
    Files.deleteIfExists(path);
  }

  @Override
  public void write(Content content, Location unfinished, boolean durable) throws IOException {
    Path partial = ((LocalLocation) unfinished).path();
    ensureFolder(partial.resolveSibling(""));
    ensureFolder(path.resolveSibling(""));
    try {
      try (FileOutputStream file = new FileOutputStream(partial.toFile())) {
        OutputStream out = new BufferedOutputStream(file, 1 << 16);
        content.writeTo(out);
        out.flush();
        if (durable) {
          file.getFD().sync();
        }
      }
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      partial.toFile().delete();
    }
  }

  /** Unlike {@link Files#createDirectories} on Java 17, accepts a link to a folder. */
  private static void ensureFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
