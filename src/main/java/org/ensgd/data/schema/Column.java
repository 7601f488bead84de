package org.ensgd.data.schema;

import java.time.ZoneId;
import java.util.Locale;
import java.util.Map;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Columns;
import org.jspecify.annotations.Nullable;

/**
 * One column of a schema.
 *
 * @param name as the training file spelled it
 * @param key the name without what only its spelling decides, such as capitals
 */
public record Column(String name, String key, Role role, CellType type, Form form) {
  /** What a column is for. */
  public enum Role {
    INPUT("input"),
    LABEL("label"),
    GROUP("group"),
    WEIGHT("weight"),
    IGNORED("ignored"),
    INDEX("saved index", "a saved row index has no meaning"),
    COUNTER(
        "row counter",
        "the numbers only count the rows. To use them, list the columns under 'features'"),
    DISTINCT(
        "nearly all distinct",
        "the values are nearly all distinct. Free text belongs under 'text', and 'categorical' keeps the values that repeat"),
    COUNTLESS("too many values", "there are over 100,000 different values"),
    CONSTANT("constant", "there is only one value"),
    EMPTY("empty", "there are only gaps"),
    UNNAMED("no name", "the header gives no name"),
    RAGGED("uneven lists", "the lists differ in length"),
    BYTES("bytes", "the values are bytes. Encoded images belong under 'image'"),
    BESIDE_IMAGE("beside the image", "a model of images takes nothing else");

    private final String word;

    /** Empty for a column that is used, or that the user left out. */
    final String whyLeftOut;

    Role(String word) {
      this(word, "");
    }

    Role(String word, String whyLeftOut) {
      this.word = word;
      this.whyLeftOut = whyLeftOut;
    }
  }

  /** What a column's cells are read as. */
  public enum CellType {
    NUMBER,
    /** Days since 1970, by the clock of the column's zone. */
    DATE,
    /** Seconds since midnight. */
    TIME,
    /** Seconds. */
    DURATION,
    /** The place of the cell's spelling among {@link Rows#words}. */
    CATEGORY,
    /** A hash of the cell's spelling, which only tells equal cells. */
    KEY,
    TEXT,
    IMAGE,
    /** The column is not read. */
    NONE;

    public boolean isNumeric() {
      return this == NUMBER || this == DATE || this == TIME || this == DURATION;
    }

    /** Says whether {@link Rows#values} has the column. */
    public boolean hasValues() {
      return isNumeric() || this == CATEGORY || this == KEY;
    }
  }

  /**
   * How the training file wrote the cells.
   *
   * @param decimalMark 0 if it is not known, for the mark that goes with a file's separator
   * @param hasThousands whether the other mark separates thousands
   * @param unit a currency sign, a percent sign or nothing
   * @param zone null for times without one
   * @param spellings the categories of those cells that are spelled otherwise
   */
  public record Form(
      char decimalMark,
      boolean hasThousands,
      String unit,
      Times.Order dateOrder,
      @Nullable ZoneId zone,
      Spelling spelling,
      Map<String, String> spellings) {
    public static final Form PLAIN =
        new Form((char) 0, false, "", Times.Order.UNKNOWN, null, Spelling.KEPT, Map.of());

    /** Takes what the user says of a file in place of what was inferred. */
    public Form stated(char mark, Times.Order order) {
      return new Form(
          mark == 0 ? decimalMark : mark,
          hasThousands || mark != 0,
          unit,
          order == Times.Order.UNKNOWN ? dateOrder : order,
          zone,
          spelling,
          spellings);
    }

    public Form with(Spelling rule, Map<String, String> known) {
      return new Form(decimalMark, hasThousands, unit, dateOrder, zone, rule, known);
    }
  }

  public static Column of(String name, Role role, CellType type) {
    return new Column(name, Columns.key(name), role, type, Form.PLAIN);
  }

  public Column with(Role other) {
    return new Column(name, key, other, type, form);
  }

  public Column with(CellType other) {
    return new Column(name, key, role, other, form);
  }

  public Column with(Form other) {
    return new Column(name, key, role, type, other);
  }

  /** Says whether it is an input other than a text or an image. */
  public boolean isFeature() {
    return role == Role.INPUT && type.hasValues();
  }

  public String quoted() {
    return CellText.quote(name);
  }

  public String describe() {
    return role == Role.INPUT
        ? type.name().toLowerCase(Locale.ROOT)
        : role.whyLeftOut.isEmpty() ? role.word : "left out: " + role.word;
  }
}
