package org.ensgd.model;

import java.util.Locale;

/** A function of each value alone. GELU is the exact x·Φ(x). */
public enum Activation {
  RELU,
  GELU,
  TANH,
  NONE;

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the words that follow a layer which names it. A ReLU goes without saying. */
  String suffix() {
    return this == RELU ? "" : " activation " + key();
  }
}
