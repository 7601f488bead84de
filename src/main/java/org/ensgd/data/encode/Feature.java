package org.ensgd.data.encode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Notes;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Columns;

/**
 * How one column becomes inputs of the network, as fitted on the training part. If that part had
 * gaps in the column, the last input is a flag: 1 for a gap, else 0. A gap's other inputs are 0.
 */
public sealed interface Feature {
  /** Takes one row's input. A feature's entries are those of its inputs that a sparse row lists. */
  interface Sink {
    void set(int row, int entry, int input, float value);
  }

  /** Encodes some rows, from the given entry and input on. */
  interface Encoder {
    void encode(int[] chosen, Sink sink, int entry, int input);
  }

  /** Returns the column's key. */
  String column();

  boolean flagsGaps();

  /** Returns the number of inputs. */
  int width();

  /** Returns how many of them a sparse row lists. */
  int entries();

  /** Notes each cell that is replaced, or is unlike the training values. */
  Encoder encoder(Rows rows, Column from, Notes notes);

  /** Writes all but the column and the flag. */
  void write(ObjectNode json);

  static Feature fit(Rows rows, Column column, int[] train) {
    DoubleBuffer values = rows.values(column);
    boolean hasGaps = Arrays.stream(train).anyMatch(row -> Double.isNaN(values.get(row)));
    return column.type() == CellType.CATEGORY
        ? Category.fit(rows, column, train, hasGaps)
        : Numeric.fit(rows, column, train, hasGaps);
  }

  static Feature read(JsonNode json) {
    String column = json.path("column").asText();
    boolean flagsGaps = json.path("gap_flag").asBoolean();
    if (json.has("values")) {
      return new Category(
          column,
          json.path("values").isEmpty() ? List.of() : JsonArrays.strings(json, "values"),
          json.path("other").asBoolean(),
          flagsGaps);
    }
    return new Numeric(
        column,
        Scaling.read(json),
        Numeric.periods(json),
        json.path("double").asBoolean(),
        flagsGaps);
  }

  private static void noteGap(Rows rows, Column column, int row, String meaning, Notes notes) {
    notes.add(
        "gaps " + column.key(),
        () ->
            "%s: the column %s has gaps, and in training it had none. They count as %s."
                .formatted(rows.origin(row), column.quoted(), meaning));
  }

  /**
   * The scaled value t, then sin(2πt / p) and cos(2πt / p) of the unscaled one for each period p.
   *
   * @param needsDouble whether a 32-bit float would blur the values
   */
  record Numeric(
      String column, Scaling scaling, List<Double> periods, boolean needsDouble, boolean flagsGaps)
      implements Feature {
    /** An input may change by so much when its value is rounded to a float. */
    public static final double TOLERANCE = 1e-4;

    private static final double YEAR = 365.2425;

    static Numeric fit(Rows rows, Column column, int[] train, boolean hasGaps) {
      DoubleBuffer values = rows.values(column);
      Scaling scaling = Scaling.fit(values, train);
      if (!Double.isFinite(
          scaling.centre()
              + scaling.scale()
              + scaling.low()
              + scaling.farAbove()
              - scaling.farBelow())) {
        throw new BadInputException(
            "%s: the numbers in column %s are too large to standardise. Scale them down."
                .formatted(rows.file(train[0]), column.quoted()));
      }
      Supplier<DoubleStream> all = () -> Arrays.stream(train).mapToDouble(values::get);
      boolean hasTimes =
          column.type() == CellType.DATE && all.get().anyMatch(day -> day > Math.floor(day));
      List<Double> periods =
          column.type() == CellType.TIME
              ? List.of(86_400.0)
              : column.type() != CellType.DATE
                  ? List.of()
                  : hasTimes ? List.of(YEAR, 7.0, 1.0) : List.of(YEAR, 7.0);
      // A float holds today's time only to the nearest three minutes.
      boolean needsDouble =
          hasTimes
              || all.get()
                  .anyMatch(
                      value ->
                          (float) value != value
                              && Math.abs(scaling.apply(value) - scaling.apply((float) value))
                                  > TOLERANCE);
      return new Numeric(column.key(), scaling, periods, needsDouble, hasGaps);
    }

    static List<Double> periods(JsonNode json) {
      return !json.has("periods")
          ? List.of()
          : Arrays.stream(JsonArrays.numbers(json, "periods", json.path("periods").size()))
              .boxed()
              .toList();
    }

    @Override
    public int width() {
      return 1 + 2 * periods.size() + (flagsGaps ? 1 : 0);
    }

    @Override
    public int entries() {
      return width();
    }

    @Override
    public Encoder encoder(Rows rows, Column from, Notes notes) {
      DoubleBuffer values = rows.values(from);
      int cycles = periods.size();
      return (chosen, sink, entry, input) -> {
        for (int at = 0; at < chosen.length; at++) {
          double value = values.get(chosen[at]);
          boolean isGap = Double.isNaN(value);
          if (isGap && !flagsGaps) {
            noteGap(rows, from, chosen[at], "the mean", notes);
          } else if (value < scaling.farBelow() || value > scaling.farAbove()) {
            noteFar(rows, from, chosen[at], notes);
          }
          // Adding zero turns -0.0 into 0.0, so that its spelling does not change the hash.
          sink.set(at, entry, input, isGap ? 0 : (float) scaling.apply(value) + 0f);
          for (int cycle = 0, next = 1; cycle < cycles; cycle++, next += 2) {
            double angle = 2 * Math.PI * (value % periods.get(cycle)) / periods.get(cycle);
            sink.set(
                at, entry + next, input + next, isGap ? 0 : (float) StrictMath.sin(angle) + 0f);
            sink.set(
                at,
                entry + next + 1,
                input + next + 1,
                isGap ? 0 : (float) StrictMath.cos(angle) + 0f);
          }
          if (flagsGaps) {
            sink.set(at, entry + 1 + 2 * cycles, input + 1 + 2 * cycles, isGap ? 1 : 0);
          }
        }
      };
    }

    private void noteFar(Rows rows, Column from, int row, Notes notes) {
      notes.add(
          "far " + column,
          () ->
              "%s: %s in column %s is far outside the training values. %s"
                  .formatted(
                      rows.origin(row),
                      rows.cell(from, row),
                      from.quoted(),
                      scaling.isConstant()
                          ? "They were all alike, so the column has no effect."
                          : Double.isFinite(scaling.high())
                              ? "It counts as a value at their edge."
                              : "The answer may be far off."));
    }

    @Override
    public void write(ObjectNode json) {
      scaling.write(json);
      JsonArrays.put(json, "periods", periods.stream().mapToDouble(Double::doubleValue).toArray());
      json.put("double", needsDouble);
    }
  }

  /**
   * One input for each value that training had twice, which is 1 where the cell has it.
   *
   * @param values sorted
   * @param hasOther whether a further input stands for all rare and unseen values
   */
  record Category(String column, List<String> values, boolean hasOther, boolean flagsGaps)
      implements Feature {
    static Category fit(Rows rows, Column column, int[] train, boolean hasGaps) {
      int[] counts = rows.counts(column, train);
      List<String> values =
          IntStream.range(0, counts.length)
              .filter(code -> counts[code] > 1)
              .mapToObj(rows.words(column)::get)
              .sorted()
              .toList();
      return new Category(
          column.key(), values, Arrays.stream(counts).anyMatch(count -> count == 1), hasGaps);
    }

    @Override
    public int width() {
      return values.size() + (hasOther ? 1 : 0) + (flagsGaps ? 1 : 0);
    }

    @Override
    public int entries() {
      return 1;
    }

    @Override
    public Encoder encoder(Rows rows, Column from, Notes notes) {
      DoubleBuffer codes = rows.values(from);
      int[] places =
          rows.words(from).stream().mapToInt(from.form().spelling().among(values)).toArray();
      return (chosen, sink, entry, input) -> {
        for (int at = 0; at < chosen.length; at++) {
          double code = codes.get(chosen[at]);
          int place = Double.isNaN(code) ? (flagsGaps ? width() - 1 : -1) : places[(int) code];
          if (place < 0 && Double.isNaN(code)) {
            noteGap(rows, from, chosen[at], "no category", notes);
          } else if (place < 0) {
            noteUnseen(rows, from, chosen[at], notes);
            place = hasOther ? values.size() : -1;
          }
          sink.set(at, entry, input + Math.max(0, place), place < 0 ? 0 : 1);
        }
      };
    }

    private void noteUnseen(Rows rows, Column from, int row, Notes notes) {
      notes.add(
          "unseen " + column,
          () -> {
            String key = Columns.key(StringUtils.stripEnd(rows.cell(from, row), "."));
            return "%s: training %s saw %s in column %s. Such values count as %s.%s"
                .formatted(
                    rows.origin(row),
                    hasOther ? "seldom or never" : "never",
                    CellText.quote(rows.cell(from, row)),
                    from.quoted(),
                    hasOther ? "rare ones" : "no category",
                    values.stream()
                        .filter(value -> Columns.key(value).equals(key))
                        .findFirst()
                        .map(alike -> " Did you mean " + CellText.quote(alike) + "?")
                        .orElse(""));
          });
    }

    @Override
    public void write(ObjectNode json) {
      values.forEach(json.putArray("values")::add);
      json.put("other", hasOther);
    }
  }
}
