package org.ensgd.data.source;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.schema.Gaps;
import org.ensgd.data.schema.Numbers;

/**
 * Where a CSV file's table starts, below any title, and what separates its cells.
 *
 * @param linesAbove the lines before the header, or before the first row if there is no header
 */
record CsvHeader(List<String> names, char separator, int linesAbove) {
  /** The header must be among this many lines. */
  static final int LINES_SEARCHED = 100;

  static final String NO_HEADER =
      "add header: false to the dataset, and give 'label' as a position from 1";

  private static final String SEPARATORS = ",;\t|";

  /** Without a header to go by, a comma may be a decimal mark, and a space part of a value. */
  private static final List<Character> SUREST_FIRST = List.of('\t', ';', '|', ',', ' ');

  private static final int SAMPLED_ROWS = 20;

  /** Export details such as "Label,Iris" may stand this near above the real header. */
  private static final int RIVAL_LINES = 10;

  /** A header cell may hold line breaks. */
  private static final int HEADER_LINES = 20;

  /** Finds the fullest row near the top that names all the required columns. */
  static CsvHeader find(
      List<String> lines, List<String> required, boolean forModel, char stated, String file) {
    if (required.isEmpty()) {
      return firstRow(lines, 0, stated, file);
    }
    List<CsvHeader> rows = new ArrayList<>();
    List<CsvHeader> matches = new ArrayList<>();
    for (int line = 0; line < lines.size(); line++) {
      if (!matches.isEmpty() && line > matches.get(0).linesAbove + RIVAL_LINES) {
        break;
      }
      List<CsvHeader> readings =
          readings(lines, line, stated == 0 ? SEPARATORS : String.valueOf(stated));
      rows.addAll(readings);
      readings.stream().filter(row -> row.lacking(required).isEmpty()).forEach(matches::add);
    }
    Comparator<CsvHeader> fullestFirst = Comparator.comparingLong(row -> -row.filled());
    if (!matches.isEmpty()) {
      return matches.stream().min(fullestFirst).orElseThrow();
    }
    for (int line = 0; stated == 0 && line < lines.size(); line++) {
      for (CsvHeader spaced : readings(lines, line, " ")) {
        if (spaced.separator == ' ' && spaced.isSpaced(lines)) {
          if (spaced.lacking(required).isEmpty()) {
            return spaced;
          }
          rows.add(spaced);
        }
      }
    }
    // Names seldom hold a second kind of separator, as sentences and decimal commas do.
    CsvHeader likeliest =
        rows.stream()
            .filter(row -> row.filled() > 0)
            .min(
                Comparator.<CsvHeader>comparingInt(row -> row.lacking(required).size())
                    .thenComparing(row -> row.filled() < 2)
                    .thenComparingInt(CsvHeader::linesAbove)
                    .thenComparing(fullestFirst))
            .orElseThrow(() -> empty(file));
    if (forModel) {
      throw Columns.needed(
          file + ", line " + (likeliest.linesAbove + 1),
          likeliest.lacking(required),
          likeliest.names);
    }
    throw Columns.missing(
        file + ", line " + (likeliest.linesAbove + 1),
        likeliest.lacking(required).get(0),
        likeliest.names,
        likeliest.names.stream().anyMatch(Numbers::isNumber)
            ? "The file seems to have no header: " + NO_HEADER + "."
            : "Name one of these. If the file has no header, " + NO_HEADER + ".");
  }

  /** Says whether this is several names between spaces, above a row of about as many values. */
  private boolean isSpaced(List<String> lines) {
    List<List<String>> below = rowsBelow(lines, 1);
    return names.size() > 1
        && !lines.get(linesAbove).replaceAll("\"[^\"]*\"", "").matches(".*[,;\t|].*")
        && !below.isEmpty()
        && below.get(0).size() <= names.size() + 1
        && below.get(0).size() * 2 > names.size();
  }

  /**
   * Takes the first row for the header, with the separator that gives the first rows one width.
   *
   * @param width the number of columns if it is known, else 0
   */
  static CsvHeader firstRow(List<String> lines, int width, char stated, String file) {
    int first = 0;
    while (first < lines.size() && CellText.trim(lines.get(first)).matches("(?i)(sep=.?)?")) {
      first++;
    }
    if (first == lines.size()) {
      throw empty(file);
    }
    CsvHeader best = null;
    long mostAlike = -1;
    for (char separator : stated == 0 ? SUREST_FIRST : List.of(stated)) {
      List<List<String>> rows = new CsvHeader(List.of(), separator, first).rowsBelow(lines, 0);
      int found = rows.isEmpty() ? 0 : rows.get(0).size();
      long alike =
          found < Math.max(2, width) ? 0 : rows.stream().filter(row -> row.size() == found).count();
      if (found > 0 && (alike > mostAlike || (mostAlike == 0 && separator == ','))) {
        best = new CsvHeader(rows.get(0), separator, first);
        mostAlike = alike;
      }
    }
    return best != null ? best : new CsvHeader(List.of(), ',', first);
  }

  /** Returns some rows that are not empty, from this one on, without the first {@code skipped}. */
  List<List<String>> rowsBelow(List<String> lines, int skipped) {
    return CsvScanner.firstRows(
            String.join("\n", lines.subList(linesAbove, lines.size())), separator, SAMPLED_ROWS)
        .stream()
        .skip(skipped)
        .filter(row -> !filled(row).isEmpty())
        .toList();
  }

  /** R writes each row's name before its values, and gives that column no place in the header. */
  boolean lacksRowNames(List<String> lines) {
    List<List<String>> rows = rowsBelow(lines, 1);
    List<String> firstCells = rows.stream().map(row -> row.get(0)).toList();
    String line = lines.get(linesAbove);
    long longer =
        rows.stream()
            .filter(row -> row.size() == names.size() + 1 && !row.get(names.size()).isEmpty())
            .count();
    // With bare commas, one value too many is more likely a decimal comma.
    return (separator != ',' || line.startsWith("\""))
        && (separator == ' ' || !line.endsWith(String.valueOf(separator)))
        && longer * 2 > Math.max(2, rows.size())
        && Set.copyOf(firstCells).size() == rows.size()
        && firstCells.stream().allMatch(name -> name.matches("\\d+") || !Numbers.isNumber(name));
  }

  /** Says whether this has numbers just where the next row has, and does not count the columns. */
  boolean resemblesData(List<String> lines) {
    List<String> next = rowsBelow(lines, 1).stream().findFirst().orElse(List.of());
    List<String> filled = filled(names);
    boolean counts =
        IntStream.of(0, 1)
            .anyMatch(
                start ->
                    IntStream.range(0, filled.size())
                        .allMatch(at -> filled.get(at).equals(Integer.toString(start + at))));
    return !counts
        && !next.isEmpty()
        && IntStream.range(0, Math.min(names.size(), next.size()))
            .filter(at -> !isGap(names.get(at)) && !isGap(next.get(at)))
            .allMatch(at -> Numbers.isNumber(names.get(at)) == Numbers.isNumber(next.get(at)));
  }

  /** Columns that are lined up with spaces have empty cells between them. */
  static List<String> filled(List<String> cells) {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  private static boolean isGap(String cell) {
    return cell.isEmpty() || Gaps.USUAL.words().contains(cell);
  }

  private static BadInputException empty(String file) {
    return new BadInputException(file + ": the file is empty. Export it again.");
  }

  private static List<CsvHeader> readings(List<String> lines, int line, String separators) {
    boolean mayContinue = lines.get(line).contains("\"");
    String text =
        String.join(
            "\n",
            lines.subList(
                line, mayContinue ? Math.min(lines.size(), line + HEADER_LINES) : line + 1));
    String hint = CellText.trim(lines.get(0));
    List<CsvHeader> readings = new ArrayList<>();
    for (char separator :
        (hint.matches("(?i)sep=[^\"]") ? hint.substring(4) : separators).toCharArray()) {
      // NumPy writes its header as a comment.
      String header = text.replaceFirst("^# (?=[^,;\t|])", "");
      List<String> names =
          new ArrayList<>(
              CsvScanner.firstRows(header, separator, 1).stream().findFirst().orElse(List.of()));
      while (!names.isEmpty() && names.get(names.size() - 1).isEmpty()) {
        names.remove(names.size() - 1);
      }
      readings.add(new CsvHeader(names, separator, line));
    }
    return readings;
  }

  private List<String> lacking(List<String> required) {
    Set<String> keys = names.stream().map(Columns::key).collect(Collectors.toSet());
    return required.stream().filter(name -> !keys.contains(Columns.key(name))).toList();
  }

  private long filled() {
    return names.stream().filter(name -> !name.isEmpty()).count();
  }
}
