package org.ensgd.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** The files that this package ships in the jar. */
public final class Resources {
  private Resources() {}

  public static byte[] read(String name) {
    try (InputStream input =
        Objects.requireNonNull(Resources.class.getResourceAsStream(name), name)) {
      return input.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
