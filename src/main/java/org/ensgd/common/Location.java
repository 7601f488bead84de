package org.ensgd.common;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * A file or folder that the user named. Text with a scheme ({@code hdfs://…}, {@code s3a://…},
 * {@code file:/…}) is a Hadoop URI; anything else is a local path. Names are taken as they are:
 * spaces, colons and glob characters mean nothing special. {@code toString} gives text that {@link
 * #of} reads back.
 */
public sealed interface Location permits LocalLocation, HadoopLocation {
  Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

  /** Produces a file's bytes. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** One member of a folder. */
  record Member(Location location, String name, boolean isFolder, long size) {}

  static Location of(String text, Supplier<Configuration> hadoop) {
    return isRemote(text) ? new HadoopLocation(text, hadoop.get()) : LocalLocation.parse(text);
  }

  /** Reaches other file systems with Hadoop's default configuration. */
  static Location of(String text) {
    return of(text, Configuration::new);
  }

  static Location ofLocal(java.nio.file.Path path) {
    return LocalLocation.parse(path.toAbsolutePath().toString());
  }

  /** Returns {@code path} as seen from {@code folder}, absolute, without touching any server. */
  static String resolve(String folder, String path) {
    try {
      if (isRemote(path)) {
        return path;
      }
      if (isRemote(folder) && !SCHEME.matcher(path).lookingAt()) {
        return HadoopLocation.resolve(folder, path);
      }
      return LocalLocation.resolve(folder, path);
    } catch (InvalidPathException e) {
      throw LocalLocation.unusable(path, e);
    }
  }

  private static boolean isRemote(String text) {
    return SCHEME.matcher(text).lookingAt() && !text.regionMatches(true, 0, "file:", 0, 5);
  }

  String name();

  /** Returns the folder that holds this; the root is its own parent. */
  Location parent();

  Location child(String name);

  boolean exists() throws IOException;

  boolean isFolder() throws IOException;

  long size() throws IOException;

  /** Returns when the file was last written, in milliseconds since 1970. */
  long modified() throws IOException;

  /** Lists a folder, sorted by name. */
  List<Member> list() throws IOException;

  /** Opens the file at the given byte. */
  InputStream open(long position) throws IOException;

  /** Deletes a file or an empty folder, if it is there. */
  void delete() throws IOException;

  /**
   * Creates or replaces the file, so that readers see all of it or nothing. If this throws, the old
   * file is still there.
   *
   * @param unfinished an unused name on the same file system, for the bytes until they are whole
   * @param durable whether the file must outlast a power cut
   */
  void write(Content content, Location unfinished, boolean durable) throws IOException;

  /** Writes a durable file by way of a hidden one beside it. */
  default void write(Content content) throws IOException {
    write(content, Scratch.part(parent()), true);
  }

  /** Copies a local file here, as {@link #write} does. */
  default void replaceWith(java.nio.file.Path file) throws IOException {
    write(out -> Files.copy(file, out));
  }
}
