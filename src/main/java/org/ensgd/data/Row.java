package org.ensgd.data;

import org.jspecify.annotations.Nullable;

/** One example as read, before any scaling. */
public interface Row {
  /** What the example shows. Readers give all rows of a data set the same kind. */
  sealed interface Input permits Pixels, Fields, Text {}

  /** Unsigned bytes in row, column, channel order. */
  @SuppressWarnings("ArrayRecordComponent")
  record Pixels(byte[] values) implements Input {}

  /** A table's cells by slot. A cell is a word, a number, or a gap: no word and NaN. */
  non-sealed interface Fields extends Input {
    int slots();

    double number(int slot);

    @Nullable String word(int slot);

    /** Returns that of the text columns, joined. */
    String text();

    /** Returns the empty string if there is none. */
    default String firstWord() {
      for (int slot = 0; slot < slots(); slot++) {
        String word = word(slot);
        if (word != null) {
          return word;
        }
      }
      return "";
    }
  }

  /**
   * Fields on the heap.
   *
   * @param words null if the row has none
   */
  @SuppressWarnings("ArrayRecordComponent")
  record HeldFields(double[] numbers, @Nullable String @Nullable [] words, String text)
      implements Fields {
    @Override
    public int slots() {
      return numbers.length;
    }

    @Override
    public double number(int slot) {
      return numbers[slot];
    }

    @Override
    public @Nullable String word(int slot) {
      return words == null || slot >= words.length ? null : words[slot];
    }
  }

  record Text(String value) implements Input {}

  /** A row on the heap. */
  record Held(String label, Input input, String file, String unit, long position) implements Row {}

  static Row of(String label, Input input, String file, String unit, long position) {
    return new Held(label, input, file, unit, position);
  }

  String label();

  /** Returns a regression's label, or throws {@link NumberFormatException}. */
  default double labelAsNumber() {
    return Double.parseDouble(label());
  }

  Input input();

  String file();

  /** Returns what {@link #position} counts, such as "line"; empty where the file is the example. */
  String unit();

  long position();

  default byte[] pixels() {
    return ((Pixels) input()).values();
  }

  default Fields fields() {
    return (Fields) input();
  }

  default String text() {
    return input() instanceof Fields fields ? fields.text() : ((Text) input()).value();
  }

  default Row withLabel(String other) {
    return of(other, input(), file(), unit(), position());
  }

  default Row withInput(Input other) {
    return of(label(), other, file(), unit(), position());
  }

  /** Names the file and the place in it. */
  default String origin() {
    return unit().isEmpty() ? file() : file() + ", " + unit() + " " + position();
  }
}
