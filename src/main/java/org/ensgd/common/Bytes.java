package org.ensgd.common;

import java.util.Locale;

/** Sizes of memory as they read in a sentence. */
public final class Bytes {
  private Bytes() {}

  public static String format(long bytes) {
    double megabytes = bytes / (double) (1 << 20);
    return megabytes < 1024
        ? String.format(Locale.ROOT, "%.0f MB", Math.ceil(megabytes))
        : String.format(Locale.ROOT, "%.1f GB", megabytes / 1024);
  }
}
