package org.ensgd.common;

import java.util.Locale;

/** Numbers as they read in a sentence, the same under every locale. */
public final class Words {
  private Words() {}

  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  public static String decimals(double value, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }

  /** Returns a size such as 12 KB, 340 MB or 1.5 GB. Whole numbers are rounded up. */
  public static String bytes(long bytes) {
    double megabytes = bytes / (double) (1 << 20);
    if (megabytes < 1) {
      return decimals(Math.ceil(bytes / 1024.0), 0) + " KB";
    }
    return megabytes < 1024
        ? decimals(Math.ceil(megabytes), 0) + " MB"
        : decimals(megabytes / 1024, 1) + " GB";
  }
}
