package org.ensgd.data;

import org.ensgd.data.table.Dates;
import org.jspecify.annotations.Nullable;

/**
 * One column of a table as read.
 *
 * @param key the name without what only its spelling decides, such as capitals
 * @param slot its place in a row's {@link Row.Fields}, or -1 if it has none
 * @param fault what is wrong with it if it is meant to hold numbers
 */
record Column(
    String key,
    String name,
    Role role,
    int slot,
    long gaps,
    Dates.Order dateOrder,
    @Nullable String fault) {
  enum Role {
    /** Read, and waiting for {@link ColumnRoles}. */
    UNDECIDED("undecided"),
    NUMBER("number"),
    CATEGORY("category"),
    DATE("date"),
    TEXT("text"),
    IMAGE("image"),
    LABEL("label"),
    IGNORED("ignored"),
    INDEX("saved index", "a saved row index has no meaning"),
    COUNTER(
        "row counter",
        "the numbers only count the rows. To use them, list the columns under 'features'"),
    DISTINCT(
        "nearly all distinct",
        "the values are nearly all distinct. Free text belongs under 'text', and 'categorical' keeps the values that repeat"),
    CONSTANT("constant", "there is only one value"),
    EMPTY("empty", "there are only gaps"),
    UNNAMED("no name", "the header gives no name"),
    RAGGED("uneven lists", "the lists differ in length"),
    BYTES("bytes", "the values are bytes. Encoded images belong under 'image'"),
    BESIDE_IMAGE("beside the image", "a model of images takes nothing else");

    private final String word;
    private final String whyLeftOut;

    Role(String word) {
      this(word, "");
    }

    Role(String word, String whyLeftOut) {
      this.word = word;
      this.whyLeftOut = whyLeftOut;
    }

    String describe() {
      return whyLeftOut.isEmpty() ? word : "left out: " + word;
    }

    /** Returns nothing for a column that is used, or that the user left out. */
    String whyLeftOut() {
      return whyLeftOut;
    }

    boolean isFeature() {
      return this == NUMBER || this == CATEGORY || this == DATE;
    }

    boolean isUsed() {
      return isFeature() || this == TEXT || this == IMAGE;
    }
  }

  Column withRole(Role other) {
    return new Column(key, name, other, slot, gaps, dateOrder, fault);
  }
}
