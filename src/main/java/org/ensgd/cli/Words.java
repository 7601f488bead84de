package org.ensgd.cli;

import java.util.Locale;

/** Numbers as they read in a sentence, the same under every locale. */
final class Words {
  private Words() {}

  static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static String decimals(double value, int places) {
    return String.format(Locale.ROOT, "%." + places + "f", value);
  }
}
