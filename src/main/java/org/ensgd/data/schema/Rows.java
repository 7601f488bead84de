package org.ensgd.data.schema;

import java.nio.DoubleBuffer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ensgd.data.image.Image;
import org.ensgd.data.source.Cells;

/**
 * Rows as their schema reads them, by column.
 *
 * @param valuesByKey what {@link Column.CellType} says; NaN for a gap
 * @param texts each row's columns of text, joined; empty if there are none, as {@code images} is
 * @param origins names a row's file and its place in it
 */
public record Rows(
    Schema schema,
    int count,
    Map<String, DoubleBuffer> valuesByKey,
    Map<String, List<String>> wordsByKey,
    List<String> texts,
    List<Image> images,
    IntFunction<String> origins) {
  public DoubleBuffer values(Column column) {
    return Objects.requireNonNull(valuesByKey.get(column.key()));
  }

  /** Returns a category's different spellings. */
  public List<String> words(Column column) {
    return wordsByKey.getOrDefault(column.key(), List.of());
  }

  /** Spells a cell; the empty string is a gap. */
  public String cell(Column column, int row) {
    double value = values(column).get(row);
    if (Double.isNaN(value)) {
      return "";
    }
    return switch (column.type()) {
      case CATEGORY -> words(column).get((int) value);
      case DATE ->
          Spelling.KEPT.of(
              LocalDateTime.ofEpochSecond(
                  Math.round(value * Times.SECONDS_PER_DAY), 0, ZoneOffset.UTC));
      case TIME -> Spelling.KEPT.of(LocalTime.ofSecondOfDay((long) value));
      case DURATION -> new Cells.Span(value, ChronoUnit.SECONDS).toString();
      default ->
          Math.abs(Math.getExponent(value)) > 60 && value != 0
              ? Double.toString(value)
              : Spelling.KEPT.of(value);
    };
  }

  /** Returns how many of the chosen rows have each of {@link #words}. */
  public int[] counts(Column column, int[] chosen) {
    int[] counts = new int[words(column).size()];
    DoubleBuffer codes = values(column);
    for (int row : chosen) {
      if (!Double.isNaN(codes.get(row))) {
        counts[(int) codes.get(row)]++;
      }
    }
    return counts;
  }

  /** Returns at most so many of the chosen rows, evenly spread. */
  public static int[] sample(int[] chosen, int most) {
    return chosen.length <= most
        ? chosen
        : IntStream.range(0, most)
            .map(at -> chosen[(int) ((long) at * chosen.length / most)])
            .toArray();
  }

  public String origin(int row) {
    return origins.apply(row);
  }

  public String file(int row) {
    return origin(row).replaceFirst(", (line|row|record) \\d+$", "");
  }

  public Rows with(Schema other) {
    return new Rows(other, count, valuesByKey, wordsByKey, texts, images, origins);
  }
}
