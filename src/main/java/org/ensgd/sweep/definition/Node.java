package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.ensgd.common.Suggestions;
import org.jspecify.annotations.Nullable;

/** A piece of a sweep definition with its place. Values stay text until a setting reads them. */
sealed interface Node {
  int DEEPEST = 20;

  Place place();

  /**
   * One value; an absent one is empty.
   *
   * @param afterBareComma whether only a comma, without a space, parts it from the item before
   * @param quoted whether it is text, however it looks
   */
  record Scalar(String text, Place place, boolean afterBareComma, boolean quoted) implements Node {
    Scalar(String text, Place place, boolean afterBareComma) {
      this(text, place, afterBareComma, false);
    }
  }

  /** A list. */
  record Items(List<Node> items, Place place) implements Node {}

  /** A key as it was typed, its value, and the place of the key. */
  record Field(String typedKey, Node value, Place place) {}

  /** A map, in the order written. */
  record Fields(Map<String, Field> fields, Place place) implements Node {
    @Nullable Node get(String key) {
      Field field = fields.get(key);
      return field == null ? null : field.value();
    }

    /** Returns a key's value, or an absent one. */
    Node getOrAbsent(String key) {
      return Objects.requireNonNullElse(get(key), new Scalar("", place, false));
    }

    void allowOnly(Collection<String> keys, String where) {
      fields.forEach(
          (key, field) -> {
            if (!keys.contains(key)) {
              throw field
                  .place()
                  .error("unknown key '" + key + "'" + where + "; " + Suggestions.hint(key, keys));
            }
          });
    }

    void add(String typedKey, Node value, Place keyPlace) {
      String key = key(typedKey);
      Field earlier = fields.putIfAbsent(key, new Field(typedKey.strip(), value, keyPlace));
      if (earlier != null) {
        int line = earlier.place().line();
        String first = line > 0 ? " (first on line " + line + ")" : "";
        throw keyPlace.error("duplicate key '" + key + "'" + first + "; keep one of them");
      }
    }
  }

  /** Returns a key as the program spells it: {@code Learning-Rate} is {@code learning_rate}. */
  static String key(String typed) {
    return typed.strip().toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
  }

  /** Converts maps, collections and plain values, as a program gives them. */
  static Node of(@Nullable Object value, Place place, int depth) {
    if (depth > DEEPEST) {
      throw place.error("is nested more than " + DEEPEST + " levels deep");
    }
    if (value instanceof Map<?, ?> map) {
      Fields fields = new Fields(new LinkedHashMap<>(), place);
      map.forEach(
          (key, item) -> fields.add(String.valueOf(key), of(item, place, depth + 1), place));
      return fields;
    }
    if (value instanceof Collection<?> collection) {
      List<Node> items = new ArrayList<>();
      collection.forEach(item -> items.add(of(item, place, depth + 1)));
      return new Items(items, place);
    }
    return new Scalar(
        value == null ? "" : value.toString(),
        place,
        false,
        value != null && !(value instanceof Number || value instanceof Boolean));
  }

  default boolean isAbsent() {
    return this instanceof Scalar scalar && scalar.text().isBlank();
  }

  /** Returns a list's items, or else this node alone. */
  default List<Node> asList() {
    return this instanceof Items list ? list.items() : List.of(this);
  }

  default String asText(String what) {
    if (isAbsent()) {
      throw place().error(what + " has no value; give it one or remove it");
    }
    if (this instanceof Scalar scalar) {
      return scalar.text().strip();
    }
    throw place()
        .error(what + " must be a single value, not a " + (this instanceof Items ? "list" : "map"));
  }

  default long asWhole(String what, long least, long most) {
    String text = asText(what);
    if (!text.matches("\\d{1,18}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
      throw place()
          .error(
              String.format(
                  Locale.ROOT,
                  "%s must be a whole number from %,d to %,d, not '%s'",
                  what,
                  least,
                  most,
                  text));
    }
    return Long.parseLong(text);
  }

  default Fields asFields(String what) {
    if (this instanceof Fields fields) {
      return fields;
    }
    if (isAbsent()) {
      return new Fields(Map.of(), place());
    }
    throw place().error(what + " must hold 'key: value' lines, with a space after each colon");
  }
}
