package org.ensgd.paper;

import java.util.Locale;

/** What the data says about a claim, or about one of its comparisons. */
enum Verdict {
  SUPPORTED,
  CONTRADICTED,
  UNDECIDED;

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
