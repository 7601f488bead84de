package org.ensgd.data.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.ensgd.common.TextFiles;
import org.ensgd.data.DataFormat;
import org.junit.jupiter.api.Assertions;

class CsvFileTest {
  private static final ReadOptions.Naming NAMING =
      new ReadOptions.Naming(List.of(List.of("text")), true, List.of(), "", true);

  private static Consumer<CellBatch> into(Map<Long, Object> firstCells) {
    return batch ->
        IntStream.range(0, batch.rows())
            .forEach(
                row -> firstCells.put(batch.positions()[row], batch.columns().get(0).get(row)));
  }

  /**
   * The padding moves the texts across the end of the first buffer, and small batches across the
   * later ones.
   */
  @Property(tries = 80)
  void anyCutKeepsEveryCellAndItsLine(
      @ForAll @Size(min = 1, max = 12)
          List<@Chars({'a', ',', '"', '\n', 'é', '}', '{'}) @StringLength(max = 6) String> texts,
      @ForAll @IntRange(min = 1, max = 4) int cells,
      @ForAll @IntRange(max = 40) int shift,
      @ForAll boolean isWindows,
      @ForAll boolean isSparks)
      throws IOException {
    String end = isWindows ? "\r\n" : "\n";
    StringBuilder csv = new StringBuilder("A title" + end + "text,n" + end + end.repeat(200));
    csv.append(" ".repeat((1 << 16) - csv.length() - shift)).append(end);
    Map<Long, Object> csvRows = new TreeMap<>();
    List<String> objects = new ArrayList<>();
    Map<Long, Object> jsonRows = new TreeMap<>();
    for (String text : texts) {
      String cell = "<" + text + ">";
      csvRows.put(csv.toString().lines().count() + 1, cell);
      csv.append('"')
          .append((isSparks ? cell.replace("\"", "\\\"x") : cell.replace("\"", "\"\"x")))
          .append("\",1")
          .append(end);
      objects.add(new ObjectMapper().writeValueAsString(Map.of("text", cell)));
      jsonRows.put(objects.size() + 1L, cell);
    }
    csvRows.replaceAll((line, cell) -> cell.toString().replace("\"", "\"x"));
    Map<Long, Object> fromCsv = new TreeMap<>();
    Map<Long, Object> fromJson = new TreeMap<>();
    CsvFile file = new CsvFile(new StringReader(csv + ","), "f", cells);
    file.forEach(
        new Layout.Finder(file.firstLines(), "f", (char) 0, false).find(NAMING),
        Assertions::fail,
        into(fromCsv));
    JsonFile.read(
        new StringReader("[" + end + String.join("," + end, objects) + "]"),
        "f",
        new ReadOptions(
            DataFormat.AUTO,
            NAMING,
            "",
            TextFiles.DETECTED,
            (char) 0,
            name -> true,
            name -> true,
            cells),
        into(fromJson));
    assertThat(fromCsv).isEqualTo(csvRows);
    assertThat(fromJson).isEqualTo(jsonRows);
  }

  @Property(tries = 3000)
  void recordsAreThoseOfCommonsCsv(
      @ForAll @Chars({'a', '1', ',', '"', '\n', '\r', ' ', '\\'}) @StringLength(max = 8)
          String middle)
      throws IOException {
    String text = "\"é,\"," + middle + ",b";
    List<List<String>> expected = new ArrayList<>();
    try (CSVParser parser =
        CSVFormat.RFC4180
            .builder()
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(new StringReader(text))) {
      parser.forEach(record -> expected.add(record.stream().map(String::strip).toList()));
    } catch (UncheckedIOException malformed) {
      // Both stop before a malformed record.
    }
    assertThat(CsvScanner.firstRows(text, ',', 100)).isEqualTo(expected);
  }

  @Property(tries = 300)
  void theQuickWayToANumberRoundsAsTheJdkDoes(
      @ForAll long digits,
      @ForAll @IntRange(max = 12) int shortening,
      @ForAll @IntRange(min = 1, max = 20) int scale) {
    String cell =
        BigDecimal.valueOf(digits / (long) Math.pow(10, shortening), scale).toPlainString();
    CsvScanner scanner = new CsvScanner(',', cell.toCharArray());
    scanner.filled = cell.length();
    scanner.isAtEnd = true;
    scanner.scan(0, CsvScanner.Quoting.DOUBLED, 0);
    assertThat(scanner.column(0, 1).number(0, '.')).isEqualTo(Double.parseDouble(cell));
  }
}
