package org.ensgd.data;

import org.jspecify.annotations.Nullable;

/**
 * One example as read, before any scaling.
 *
 * @param unit what {@code position} counts, such as "line"; empty where the file is the example
 */
record Row(String label, Input input, String file, String unit, long position) {
  /** What the example shows. Readers give all rows of a data set the same kind. */
  sealed interface Input permits Pixels, Fields, Text {}

  /** Unsigned bytes in row, column, channel order. */
  @SuppressWarnings("ArrayRecordComponent")
  record Pixels(byte[] values) implements Input {}

  /**
   * A table's cells by slot. A cell is a word, a number, or a gap: no word and NaN.
   *
   * @param words null if the row has none
   * @param text that of the text columns, joined
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Fields(double[] numbers, @Nullable String @Nullable [] words, String text)
      implements Input {
    @Nullable String word(int slot) {
      return words == null ? null : words[slot];
    }

    /** Returns the empty string if there is none. */
    String firstWord() {
      for (int slot = 0; words != null && slot < words.length; slot++) {
        String word = words[slot];
        if (word != null) {
          return word;
        }
      }
      return "";
    }
  }

  record Text(String value) implements Input {}

  byte[] pixels() {
    return ((Pixels) input).values();
  }

  Fields fields() {
    return (Fields) input;
  }

  String text() {
    return input instanceof Fields fields ? fields.text() : ((Text) input).value();
  }

  Row withLabel(String other) {
    return new Row(other, input, file, unit, position);
  }

  Row withInput(Input other) {
    return new Row(label, other, file, unit, position);
  }

  /** Names the file and the place in it. */
  String origin() {
    return unit.isEmpty() ? file : file + ", " + unit + " " + position;
  }
}
