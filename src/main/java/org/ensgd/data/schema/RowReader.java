package org.ensgd.data.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.DoubleBuffer;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.apache.commons.codec.binary.Base64;
import org.apache.commons.codec.digest.MurmurHash3;
import org.ensgd.common.BadInputException;
import org.ensgd.data.image.Image;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Form;
import org.ensgd.data.schema.Column.Role;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Cells;

/**
 * Reads batches by a schema. A cell that fits the schema is read by it. One that fits only another
 * common form is read as that if it is unambiguous by itself, and is refused otherwise.
 */
public final class RowReader {
  /** A category with more different values is of no use as an input, and would fill the heap. */
  static final int MOST_WORDS = 100_000;

  static final String TOTALS = "(?i)((grand )?totals?|sum|average|mean):?";

  private final Schema schema;
  private final ColumnFinder finder;
  private final BiFunction<byte[], String, Image> imageDecoder;
  private final Notes notes;
  private final Predicate<CellType> isFormStated;
  private final Map<String, Dictionary> dictionaries = new HashMap<>();

  /** A category's spellings, numbered as they come. */
  private static final class Dictionary {
    final Map<Object, Double> byCell = new HashMap<>();
    final Map<String, Double> byWord = new HashMap<>();
    final List<String> words = new ArrayList<>();
    boolean isFull;
  }

  /**
   * Makes a reader.
   *
   * @param isFormStated whether the user has said how cells of a type are written
   * @param imageDecoder gets an image's bytes and its place
   */
  public RowReader(
      ColumnFinder finder,
      Predicate<CellType> isFormStated,
      BiFunction<byte[], String, Image> imageDecoder,
      Notes notes) {
    this.isFormStated = isFormStated;
    this.schema = finder.schema();
    this.finder = finder;
    this.imageDecoder = imageDecoder;
    this.notes = notes;
  }

  /** Reads some of a batch's rows. A category's words are numbered alike in all batches. */
  public Rows read(CellBatch batch, int[] chosen) {
    int[] positions = finder.positions(batch);
    Map<String, DoubleBuffer> values = new HashMap<>();
    Map<String, List<String>> words = new HashMap<>();
    List<Reading> readings = new ArrayList<>();
    List<String> texts = new ArrayList<>();
    List<Image> images = new ArrayList<>();
    for (int at = 0; at < positions.length; at++) {
      Column column = schema.columns().get(at);
      Reading reading =
          new Reading(
              column, batch, positions[at] < 0 ? row -> null : batch.columns().get(positions[at]));
      readings.add(reading);
      if (column.type().hasValues()) {
        values.put(column.key(), DoubleBuffer.wrap(reading.values(chosen)));
        words.put(
            column.key(),
            column.type() == CellType.CATEGORY ? dictionary(column).words : List.of());
      } else if (column.type() == CellType.TEXT) {
        boolean isFirst = texts.isEmpty();
        for (int row = 0; row < chosen.length; row++) {
          if (isFirst) {
            texts.add(reading.text(chosen[row]));
          } else {
            texts.set(row, texts.get(row) + " " + reading.text(chosen[row]));
          }
        }
      } else if (column.type() == CellType.IMAGE) {
        Arrays.stream(chosen).mapToObj(reading::image).forEach(images::add);
      }
    }
    readings.stream()
        .filter(reading -> reading.otherForm >= 0)
        .limit(1)
        .forEach(other -> readings.forEach(reading -> reading.doubt(other, chosen)));
    return new Rows(
        schema, chosen.length, values, words, texts, images, row -> batch.place(chosen[row]));
  }

  private Dictionary dictionary(Column column) {
    return dictionaries.computeIfAbsent(column.key(), unused -> new Dictionary());
  }

  /**
   * Returns the schema with the spellings that were met, and without categories that had too many.
   */
  public Schema completed() {
    return schema.with(
        schema.columns().stream()
            .map(
                column -> {
                  if (column.type() != CellType.CATEGORY || column.role() != Role.INPUT) {
                    return column;
                  }
                  Dictionary dictionary = dictionary(column);
                  Map<String, String> spellings = new HashMap<>();
                  dictionary.byCell.forEach(
                      (cell, code) -> {
                        String word = code.isNaN() ? "" : dictionary.words.get(code.intValue());
                        if (cell instanceof String text
                            && !CellText.trim(text).equals(word)
                            && !schema.gaps().words().contains(CellText.trim(text))) {
                          spellings.put(CellText.trim(text), word);
                        }
                      });
                  return dictionary.isFull
                      ? column.with(Role.COUNTLESS).with(CellType.NONE)
                      : column.with(column.form().with(column.form().spelling(), spellings));
                })
            .toList());
  }

  /** Returns a cell with its text trimmed. */
  static Object trimmed(Object cell) {
    return cell instanceof String text ? CellText.trim(text) : cell;
  }

  /** One column of one batch. */
  private final class Reading {
    private final Column column;
    private final Form form;
    private final CellBatch batch;
    private final Cells cells;
    private final char mark;

    /** The first row that proves another decimal mark, or order of dates, than the schema's. */
    private int otherForm = -1;

    Reading(Column column, CellBatch batch, Cells cells) {
      this.column = column;
      this.batch = batch;
      this.cells = cells;
      form = column.form();
      mark = form.decimalMark() == 0 ? batch.traits().usualMark() : form.decimalMark();
    }

    double[] values(int[] chosen) {
      double[] values = new double[chosen.length];
      Map<Object, Double> known =
          column.type() == CellType.CATEGORY ? dictionary(column).byCell : new HashMap<>();
      boolean isNumber = column.type() == CellType.NUMBER;
      for (int at = 0; at < values.length; at++) {
        int row = chosen[at];
        double quick = isNumber ? cells.number(row, mark) : Double.NaN;
        if (!Double.isNaN(quick)) {
          values[at] = schema.gaps().has(quick) ? Double.NaN : quick;
          continue;
        }
        Object cell = cells.get(row);
        Double value = cell == null ? (Double) Double.NaN : known.get(cell);
        if (value == null) {
          value = value(trimmed(Objects.requireNonNull(cell)), row);
          if (known.size() < 2 * MOST_WORDS && !(cell instanceof byte[])) {
            known.put(cell, value);
          }
        }
        values[at] = value;
      }
      return values;
    }

    private double value(Object cell, int row) {
      // Rows without a class have been left out, and a model may know a class such as NA.
      boolean isClass = column.role() == Role.LABEL && column.type() == CellType.CATEGORY;
      if ((!isClass && schema.gaps().has(cell, mark))
          || (column.type().isNumeric() && Gaps.replacesNumber(cell))) {
        return Double.NaN;
      }
      double value =
          switch (column.type()) {
            case NUMBER -> number(cell, row);
            case DATE -> date(cell, row);
            case TIME -> Times.timeOfDay(cell);
            case DURATION -> Times.duration(cell);
            case KEY ->
                (double)
                    (MurmurHash3.hash128x64(
                            cell instanceof byte[] bytes
                                ? bytes
                                : Spelling.KEPT.of(cell).getBytes(UTF_8))[0]
                        >> 11);
            default -> code(cell, row);
          };
      if (column.type().isNumeric() && !Double.isFinite(value)) {
        throw misfit(cell, row);
      }
      return value;
    }

    private double code(Object cell, int row) {
      Dictionary dictionary = dictionary(column);
      if (cell instanceof byte[]) {
        throw misfit(cell, row);
      }
      dictionary.isFull |= dictionary.words.size() >= MOST_WORDS;
      if (dictionary.isFull && column.role() == Role.LABEL) {
        throw new BadInputException(
            "%s: the label %s has over 100,000 different values. If it is a number to predict, add task: regression to the dataset."
                .formatted(batch.file(), column.quoted()));
      }
      return dictionary.isFull
          ? Double.NaN
          : dictionary.byWord.computeIfAbsent(
              form.spelling().of(cell),
              word -> {
                dictionary.words.add(word);
                return dictionary.words.size() - 1.0;
              });
    }

    private double number(Object cell, int row) {
      if (cell instanceof Number number) {
        return number.doubleValue() + 0.0;
      } else if (cell instanceof Cells.Span span && schema.isMigrated()) {
        note(
            "unit",
            row,
            cell,
            "is a duration, and this model took plain numbers. It counts in "
                + span.unit().toString().toLowerCase(Locale.ROOT)
                + "; train again to make the unit not matter.");
        return span.count();
      } else if (cell instanceof LocalTime && schema.isMigrated()) {
        return Times.timeOfDay(cell) / Times.SECONDS_PER_DAY;
      }
      Numbers.Written number = Numbers.of(cell.toString());
      if (number == null) {
        return Double.NaN;
      } else if (number.isAmbiguous() && number.marks().indexOf(mark) < 0 && !form.hasThousands()) {
        throw refusal(row, cell, "may be %s. %s".formatted(number.bothValues(), settling()));
      } else if (!number.unit().isEmpty()
          && !number.unit().equals(form.unit())
          && !schema.isMigrated()) {
        if (!form.unit().isEmpty()) {
          throw refusal(
              row,
              cell,
              "has another unit than the training values, which are in %s. Use one unit throughout."
                  .formatted(form.unit()));
        }
        note(
            "unit",
            row,
            cell,
            "has a unit, and the training values had none. It counts as %s."
                .formatted(Spelling.KEPT.of(number.value(mark))));
      }
      otherForm =
          otherForm < 0 && number.provenMark() != 0 && number.provenMark() != mark
              ? row
              : otherForm;
      return number.value(mark);
    }

    private double date(Object cell, int row) {
      Times.Written date = Times.date(cell);
      if (date == null) {
        return Double.NaN;
      } else if (date.isAmbiguous()
          && form.dateOrder() == Times.Order.UNKNOWN
          && !date.hasPoints()) {
        throw refusal(row, cell, "may have the day or the month first. " + settling());
      }
      boolean isOther =
          form.dateOrder() != Times.Order.UNKNOWN
              && date.provenOrder() != Times.Order.UNKNOWN
              && date.provenOrder() != form.dateOrder();
      otherForm = otherForm < 0 && isOther ? row : otherForm;
      LocalDateTime clock = date.clock(form.dateOrder());
      if (date.zone() != null && form.zone() != null) {
        return Times.days(
            clock.atZone(date.zone()).withZoneSameInstant(form.zone()).toLocalDateTime());
      }
      // A region, such as a Spark session's, says whose clock it is. A bare offset may be
      // anybody's.
      if (date.zone() instanceof ZoneOffset) {
        note(
            "zone",
            row,
            cell,
            "has an offset, and the training times had none. It is read as its own clock shows it.");
      } else if (form.zone() instanceof ZoneOffset offset
          && !clock.toLocalTime().equals(LocalTime.MIDNIGHT)) {
        note(
            "zone",
            row,
            cell,
            "has no offset, and the training times had one. It is read as a time at %s."
                .formatted(offset.getId().replace("Z", "UTC")));
      }
      return Times.days(clock);
    }

    /** In a file that shows another form, a cell that fits both would probably be misread. */
    void doubt(Reading other, int[] chosen) {
      boolean isDate = column.type() == CellType.DATE;
      for (int row : column.type() == other.column.type() ? chosen : new int[0]) {
        if (cells.get(row) instanceof String cell) {
          Numbers.Written number = isDate ? null : Numbers.of(cell);
          Times.Written date = isDate ? Times.date(cell) : null;
          if ((number != null && number.isAmbiguous()) || (date != null && date.isAmbiguous())) {
            String evidence =
                "%s in %s %s"
                    .formatted(
                        CellText.quote(String.valueOf(other.cells.get(other.otherForm))),
                        batch.unit(),
                        batch.positions()[other.otherForm]);
            if (!isFormStated.test(column.type())) {
              throw refusal(
                  row,
                  cell,
                  "can be read in two ways, as %s is not written as in training. %s"
                      .formatted(evidence, settling()));
            }
            note(
                "form",
                row,
                cell,
                "is read as stated, but %s is written another way.".formatted(evidence));
          }
        }
      }
    }

    private String settling() {
      return column.type() == CellType.DATE
          ? "Name the order with dates: day_first or month_first, or for predict with --dates."
          : "Name the file's decimal mark under 'decimal', or for predict with --decimal.";
    }

    String text(int row) {
      Object cell = cells.get(row);
      if (cell instanceof byte[]) {
        throw new BadInputException(
            "%s: the column %s holds bytes, not text. If they are images, name it under 'image'."
                .formatted(batch.place(row), column.quoted()));
      }
      return cell == null
          ? ""
          : cell instanceof String text ? CellText.trim(text) : Spelling.KEPT.of(cell);
    }

    /** JSON gives bytes in Base64. */
    Image image(int row) {
      Object cell = cells.get(row);
      byte[] bytes =
          cell instanceof byte[] stored
              ? stored
              : cell instanceof String text && text.matches("[A-Za-z0-9+/]{8,}+=*")
                  ? Base64.decodeBase64(text)
                  : new byte[0];
      if (bytes.length == 0) {
        throw new BadInputException(
            batch.place(row)
                + ": the image column holds no encoded image here. Store the images' bytes in it, or put the files in one folder per class.");
      }
      return imageDecoder.apply(bytes, batch.place(row));
    }

    private BadInputException misfit(Object cell, int row) {
      String shown = cell instanceof byte[] ? "bytes" : CellText.quote(cell.toString());
      String kind = column.type().name().toLowerCase(Locale.ROOT).replace("time", "time of day");
      String fault;
      if (cell.toString().matches(TOTALS)) {
        fault = "the row " + shown + " holds totals. Remove it.";
      } else if (column.role() == Role.LABEL && column.type().isNumeric()) {
        fault =
            "the label is %s, but task: regression needs a plain finite number. Correct it, or remove 'task'."
                .formatted(shown);
      } else {
        fault =
            "the %s %s holds %s, which is %s. Correct or empty the cell%s."
                .formatted(
                    column.type() == CellType.NUMBER ? "numeric column" : "column",
                    column.quoted(),
                    shown,
                    column.type() == CellType.NUMBER ? "not a plain finite number" : "no " + kind,
                    finder.isForModel()
                        ? ""
                        : ", or name the column under 'categorical' or 'ignore'");
      }
      return new BadInputException(batch.place(row) + ": " + fault);
    }

    private String about(int row, Object cell, String finding) {
      return "%s: %s in column %s %s"
          .formatted(batch.place(row), CellText.quote(cell.toString()), column.quoted(), finding);
    }

    private BadInputException refusal(int row, Object cell, String finding) {
      return new BadInputException(about(row, cell, finding));
    }

    private void note(String subject, int row, Object cell, String finding) {
      notes.add(subject + " " + column.key(), () -> about(row, cell, finding));
    }
  }
}
