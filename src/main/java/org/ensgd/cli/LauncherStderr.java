package org.ensgd.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;

/**
 * No flag stops the JVM's warning about the incubator module, so {@code jobs/ensgd} filters what
 * the JVM itself prints. It passes the real standard error, perhaps a terminal, under another
 * number.
 */
final class LauncherStderr {
  private static final int USUAL = 2;

  /** The descriptor that reaches the user. */
  static final int DESCRIPTOR = Integer.getInteger("ensgd.stderr", USUAL);

  private LauncherStderr() {}

  static void adopt() {
    if (DESCRIPTOR == USUAL) {
      return;
    }
    try {
      // Opening /dev/fd/N would give a second position in a file, and fail on a socket.
      FileDescriptor descriptor = new FileDescriptor();
      Field number = FileDescriptor.class.getDeclaredField("fd");
      number.setAccessible(true);
      number.setInt(descriptor, DESCRIPTOR);
      System.setErr(new PrintStream(new FileOutputStream(descriptor), true));
    } catch (ReflectiveOperationException | RuntimeException otherJvm) {
      // Everything goes through the filter, then.
    }
  }
}
