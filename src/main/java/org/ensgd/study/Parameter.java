package org.ensgd.study;

import java.util.Optional;
import org.ensgd.common.Decimals;
import org.jspecify.annotations.Nullable;

/** Something that a trial is given, and a column of the tables. */
public interface Parameter {
  /** The Java and Parquet type of the values. */
  enum Type {
    STRING,
    INT,
    LONG,
    DOUBLE,
    BOOLEAN
  }

  /** How tables and plots for people treat a parameter. */
  enum Trait {
    /** Its value starts the name of every configuration. */
    LEADS,
    /** A summary has it even if it does not vary. */
    ALWAYS_SHOWN,
    /** Its values are kinds of trial, worth a colour each. */
    KIND,
    LOG_SCALE,
    /** Its numbers are only names, so nothing is plotted against them. */
    NOMINAL,
    /** It chooses the code that does the arithmetic, which has a numerics version of its own. */
    ARITHMETIC
  }

  /** Spells a value as a user would type it. */
  static String spell(Object value) {
    return value instanceof Double number ? Decimals.shortest(number) : value.toString();
  }

  /** Spells a value shortly, for a legend or a headline. Different values stay different. */
  default String brief(Object value) {
    return spell(value);
  }

  /** Returns the key in sweep files, which is also the column name. */
  String key();

  Type type();

  /** Returns whether trials that differ only in such parameters are repeats, which are averaged. */
  boolean isRepeat();

  default boolean isNumeric() {
    return type() != Type.STRING && type() != Type.BOOLEAN;
  }

  default boolean affectsResult() {
    return true;
  }

  /** Returns whether the parameter decides which rows a trial is trained and scored on. */
  default boolean decidesData() {
    return false;
  }

  /** Returns as much of a value as can change an epoch's time or memory; null if nothing can. */
  default @Nullable Object costOf(Object value) {
    return isRepeat() ? null : value;
  }

  default boolean has(Trait trait) {
    return false;
  }

  /** Returns the name on a plot's axis. */
  default String symbol() {
    return key();
  }

  /** Returns a value as a plot's legend has it, or nothing if it goes without saying. */
  default Optional<String> tag(Object value) {
    return Optional.of(key() + "=" + spell(value));
  }

  /** Returns a parameter whose column also holds the values of another with the same key. */
  default Parameter covering(Parameter other) {
    return type() == other.type() ? this : other.covering(this);
  }

  /** Orders the rows of the tables. */
  default int compare(Object left, Object right) {
    if (left instanceof Number first && right instanceof Number second) {
      return Double.compare(first.doubleValue(), second.doubleValue());
    }
    return left instanceof Number || right instanceof Number
        ? Boolean.compare(right instanceof Number, left instanceof Number)
        : left.toString().compareTo(right.toString());
  }
}
