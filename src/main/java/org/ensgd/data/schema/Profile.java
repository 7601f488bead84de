package org.ensgd.data.schema;

import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Form;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Cells;
import org.jspecify.annotations.Nullable;

/** Counts what one column's cells look like, in constant memory, and gives its type and form. */
final class Profile {
  /** A column of at most so many values, all repeated, may mix numbers and words: 1, 2, 3+. */
  static final int FEW_VALUES = 20;

  /** Above this share of numbers or dates, anything else in a column is a slip. */
  private static final double NEARLY_ALL = 0.9;

  /** Numbers among at most so many different words or units are numbers with slips. */
  private static final int FEW_KINDS = 3;

  /**
   * Whole numbers of one width with leading zeros are codes from this width on. Below it are months
   * and clock times.
   */
  private static final int SHORTEST_CODE = 5;

  private static final Pattern MEASURE =
      Pattern.compile("([^\\p{L}\\d]{0,3})(\\d(?:[\\d.,'\\h]*\\d)?)(\\D{0,12})");

  final String name;
  private final Gaps gaps;
  private final Map<String, Long> fewValues = new HashMap<>();
  private final Set<String> fewWords = new HashSet<>();
  private final Set<String> measureUnits = new HashSet<>();
  private final Map<String, Long> zones = new TreeMap<>();
  private long numbers;
  private long dates;
  private long times;
  private long durations;
  private long words;
  private long measures;
  private boolean hasGapWords;
  private boolean hasWholeNumbers;
  private boolean hasLeadingZero;

  /** The width of every cell so far, if all are digits; 0 before the first, and -1 otherwise. */
  private int codeWidth;

  private @Nullable String unit;
  private Times.Order order = Times.Order.UNKNOWN;
  private String evidence = "";
  private String ambiguousMarks = "";
  private String ambiguity = "";

  /** Why the column cannot be read as numbers or dates, though each cell is one. */
  private @Nullable String conflict;

  char mark;
  boolean hasThousands;
  boolean isDeclaredCategory;
  boolean hasBytes;
  boolean hasImages;
  @Nullable String firstValuePlace;

  Profile(String name, Gaps gaps) {
    this.name = name;
    this.gaps = gaps;
  }

  void add(CellBatch batch, Cells cells, int[] rows) {
    boolean needsText =
        fewValues.size() <= FEW_VALUES
            || codeWidth >= SHORTEST_CODE
            || "%".equals(unit)
            || unit == null;
    // Each different cell with its count and its first row.
    Map<Object, int[]> seen = new LinkedHashMap<>();
    for (int row : rows) {
      double quick = needsText ? Double.NaN : cells.number(row, mark);
      Object cell = Double.isNaN(quick) ? cells.get(row) : null;
      if (cell != null) {
        seen.computeIfAbsent(cell, unused -> new int[] {0, row})[0]++;
      } else if (!Double.isNaN(quick) && !gaps.has(quick)) {
        numbers++;
      }
    }
    seen.forEach((cell, found) -> add(RowReader.trimmed(cell), found[0], batch, found[1]));
  }

  private void add(Object cell, int count, CellBatch batch, int row) {
    if (gaps.has(cell, mark)) {
      return;
    }
    firstValuePlace = firstValuePlace == null ? batch.place(row) : firstValuePlace;
    if (cell instanceof byte[] bytes) {
      hasBytes = true;
      hasImages |= CellText.isImage(bytes);
      return;
    }
    if (fewValues.size() <= FEW_VALUES) {
      fewValues.merge(Spelling.KEPT.of(cell), (long) count, Long::sum);
    }
    if (Gaps.replacesNumber(cell)) {
      hasGapWords = true;
      return;
    }
    String text = cell instanceof String written ? written : "";
    codeWidth =
        StringUtils.isNumeric(text) && (codeWidth == 0 || codeWidth == text.length())
            ? text.length()
            : -1;
    hasLeadingZero |= text.startsWith("0");
    Numbers.Written number =
        cell instanceof Number || cell instanceof Boolean
            ? new Numbers.Written(0, 0, "", "")
            : Numbers.of(text);
    boolean mayBeTime =
        number == null && (text.isEmpty() || StringUtils.containsAny(text, "0123456789"));
    Times.Written date = mayBeTime ? Times.date(cell) : null;
    if (number != null) {
      numbers += count;
      addNumber(number, text, batch, row);
    } else if (date != null) {
      dates += count;
      addDate(date, text, count, batch, row);
    } else if (mayBeTime && !Double.isNaN(Times.timeOfDay(cell))) {
      times += count;
    } else if (mayBeTime && !Double.isNaN(Times.duration(cell))) {
      durations += count;
    } else {
      addWord(text, count, mayBeTime);
    }
  }

  private void addNumber(Numbers.Written number, String text, CellBatch batch, int row) {
    hasWholeNumbers |= number.marks().isEmpty();
    if (number.isAmbiguous() && !ambiguousMarks.contains(number.marks())) {
      ambiguity =
          ambiguousMarks.isEmpty()
              ? "%s: %s may be %s"
                  .formatted(batch.place(row), CellText.quote(text), number.bothValues())
              : ambiguity;
      ambiguousMarks += number.marks();
    } else if (number.provenMark() != 0 && mark == 0) {
      mark = number.provenMark();
      evidence =
          "%s in %s %s".formatted(CellText.quote(text), batch.unit(), batch.positions()[row]);
    } else if (number.provenMark() != 0 && number.provenMark() != mark && conflict == null) {
      conflict =
          "%s: %s and %s do not have the same decimal mark. Use either points or commas throughout."
              .formatted(batch.place(row), CellText.quote(text), evidence);
    }
    hasThousands |=
        number.provenMark() != 0 && !number.marks().equals(String.valueOf(number.provenMark()));
    // A bare number may stand among amounts of one currency, but not among percentages.
    unit = unit == null || (unit.isEmpty() && !number.unit().equals("%")) ? number.unit() : unit;
    if (!number.unit().equals(unit)
        && (!number.unit().isEmpty() || unit.equals("%"))
        && conflict == null) {
      conflict =
          "%s: %s in column %s has another unit than the values above it. Use one unit throughout."
              .formatted(batch.place(row), CellText.quote(text), CellText.quote(name));
    }
  }

  private void addDate(Times.Written date, String text, int count, CellBatch batch, int row) {
    if (date.zone() != null) {
      zones.merge(date.zone().getId(), (long) count, Long::sum);
    }
    // That 31.12.2024 has the day first says nothing about dates with slashes.
    Times.Order proven =
        date.hasPoints()
                && date.provenOrder() == Times.Order.DAY_FIRST
                && order == Times.Order.UNKNOWN
            ? Times.Order.UNKNOWN
            : date.provenOrder();
    order = order == Times.Order.UNKNOWN ? proven : order;
    if (proven != Times.Order.UNKNOWN && proven != order && conflict == null) {
      conflict =
          "%s: %s in column %s has day and month in another order than the dates above it. Write dates as 2024-12-31."
              .formatted(batch.place(row), CellText.quote(text), CellText.quote(name));
    }
  }

  private void addWord(String text, int count, boolean hasDigits) {
    words += count;
    if (fewWords.size() <= FEW_VALUES) {
      fewWords.add(Spelling.KEPT.of(text));
    }
    Matcher measure = MEASURE.matcher(hasDigits ? text : "");
    // 12 kg has a unit, but 10.0.0.1 and 12-3 are only digits and marks.
    if (measure.matches()
        && Numbers.isNumber(measure.group(2))
        && (measure.group(1) + measure.group(3)).matches("(?s).*[^-.,:;/_#()\\[\\]\\h].*")) {
      measures += count;
      if (measureUnits.size() <= FEW_KINDS) {
        measureUnits.add(measure.group(1).replace("-", "") + " " + measure.group(3));
      }
    }
  }

  /** A stray cell in a column of numbers, dates or times is refused when it is read. */
  CellType type() {
    long filled = numbers + dates + times + durations + words;
    boolean isCode = codeWidth >= SHORTEST_CODE && hasLeadingZero;
    if (filled == 0 || isDeclaredCategory || isCode) {
      return filled > 0 || hasGapWords ? CellType.CATEGORY : CellType.NONE;
    } else if (numbers == filled && conflict == null) {
      return CellType.NUMBER;
    }
    double slips = Math.max(filled > 2 ? 1 : 0, (1 - NEARLY_ALL) * (double) filled);
    if (dates > 0 && (double) (filled - dates) <= slips) {
      return CellType.DATE;
    } else if (numbers == 0
        && (double) (filled - times - durations) <= slips
        && times + durations > words) {
      return durations == 0 ? CellType.TIME : CellType.DURATION;
    }
    boolean isFew =
        fewValues.size() <= FEW_VALUES
            && 2L * fewValues.size() <= filled
            && (numbers == 0
                || fewWords.stream().noneMatch(word -> fewValues.getOrDefault(word, 0L) == 1));
    boolean isMeantAsNumbers =
        (double) (numbers + (measureUnits.size() <= FEW_KINDS ? measures : 0))
                >= NEARLY_ALL * (double) filled
            || (2 * numbers >= filled && fewWords.size() <= FEW_KINDS && words == filled - numbers);
    return !isFew && isMeantAsNumbers ? CellType.NUMBER : CellType.CATEGORY;
  }

  /** Says whether its cells such as 1,234 separate thousands under this decimal mark. */
  boolean hasThousands(char decimalMark) {
    return hasThousands || ambiguousMarks.contains(decimalMark == ',' ? "." : ",");
  }

  /**
   * Returns the decimal mark.
   *
   * @param others the one that the dataset states or the table's other numbers prove, or 0
   * @param usual the one that goes with the file's separator
   */
  char decimalMark(char others, char usual) {
    if (mark != 0
        || others != 0
        || ambiguousMarks.isEmpty()
        || ambiguousMarks.indexOf(usual) >= 0) {
      return mark != 0 ? mark : others != 0 ? others : usual;
    } else if (usual == '.' || hasWholeNumbers) {
      throw new BadInputException(
          ambiguity + ", and no other number tells which. Name the decimal mark under 'decimal'.");
    }
    return '.';
  }

  Form form(CellType type, char decimalMark, boolean tableHasThousands) {
    if (conflict != null && type.isNumeric()) {
      throw new BadInputException(conflict);
    }
    ZoneId zone =
        zones.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(commonest -> ZoneId.of(commonest.getKey()))
            .orElse(null);
    return type == CellType.NUMBER
        ? new Form(
            decimalMark,
            tableHasThousands,
            Objects.requireNonNullElse(unit, ""),
            Times.Order.UNKNOWN,
            null,
            Spelling.KEPT,
            Map.of())
        : type == CellType.DATE
            ? new Form((char) 0, false, "", order, zone, Spelling.KEPT, Map.of())
            : Form.PLAIN;
  }
}
