package org.ensgd.model;

/** A function of each value alone. */
public enum Activation {
  RELU,
  NONE
}
