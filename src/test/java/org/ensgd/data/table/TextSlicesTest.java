package org.ensgd.data.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

class TextSlicesTest {
  private static TextSlices slices(String text, int mostRows) throws IOException {
    return new TextSlices(
        new BufferedInputStream(new ByteArrayInputStream(text.getBytes(UTF_8))), "f", mostRows);
  }

  private static Consumer<Slice> into(Map<Long, String> firstCells) {
    return slice -> slice.open().forEachRow((cells, line) -> firstCells.put(line, cells.get(0)));
  }

  @Property(tries = 60)
  void anyCutKeepsEveryCellAndItsLine(
      @ForAll @Size(min = 1, max = 12)
          List<@Chars({'a', ',', '"', '\n', 'é', '}', '{'}) @StringLength(max = 6) String> texts,
      @ForAll @IntRange(min = 1, max = 4) int mostRows,
      @ForAll boolean isWindows)
      throws IOException {
    String end = isWindows ? "\r\n" : "\n";
    StringBuilder csv = new StringBuilder("A title" + end + "text,n" + end);
    Map<Long, String> csvRows = new TreeMap<>();
    List<String> objects = new ArrayList<>();
    Map<Long, String> jsonRows = new TreeMap<>();
    for (String text : texts) {
      String cell = "<" + text + ">";
      csvRows.put(csv.toString().lines().count() + 1, cell);
      csv.append('"').append(cell.replace("\"", "\"\"")).append("\",1").append(end);
      objects.add(new ObjectMapper().writeValueAsString(Map.of("text", cell)));
      jsonRows.put(objects.size() + 1L, cell);
    }
    Map<Long, String> fromCsv = new TreeMap<>();
    Map<Long, String> fromJson = new TreeMap<>();

    TextSlices table = slices(csv + ",", mostRows);
    table.csv(CsvTable.withHeader(table.head(), "f", List.of("text")), into(fromCsv));
    slices("[" + end + String.join("," + end, objects) + "]", mostRows).json(true, into(fromJson));

    assertThat(fromCsv).isEqualTo(csvRows);
    assertThat(fromJson).isEqualTo(jsonRows);
  }

  @Property(tries = 3000)
  void whatPassesForPlainIsReadAsTheLibraryReadsIt(
      @ForAll @Chars({'a', '1', ',', '"', '\n', '\r', ' ', '\\'}) @StringLength(max = 8)
          String middle)
      throws IOException {
    String text = "\"é,\"," + middle + ",b";
    PlainCsv plain = PlainCsv.of(text.getBytes(UTF_8), ',', 3);
    if (plain == null) {
      assertThat(middle).containsPattern("[,\"\n\r]");
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    for (int row = 0; row < plain.rows(); row++) {
      plain.select(row);
      rows.add(List.copyOf(plain));
    }

    assertThat(rows)
        .isEqualTo(new CsvDialect(',', CsvDialect.Quoting.DOUBLED).firstRows(text, 100));
  }

  @Property(tries = 300)
  void theShortWayToANumberRoundsAsTheJdkDoes(
      @ForAll @LongRange(min = -99_999_999_999_999_999L, max = 99_999_999_999_999_999L) long digits,
      @ForAll @IntRange(max = 16) int scale) {
    String cell = BigDecimal.valueOf(digits, scale).toPlainString();
    double[] row = new double[1];

    new NumberReader(CellSlice.ofValues(Map.of(), "f"), '.').read(cell, row, 0, 1);

    assertThat(row[0]).isEqualTo(Double.parseDouble(cell));
  }
}
