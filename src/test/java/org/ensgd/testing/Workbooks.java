package org.ensgd.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Writes the smallest workbooks that ECMA-376 allows. */
public final class Workbooks {
  /** The styles from 1 on: a date and time, a time of day, a duration, and a Japanese date. */
  private static final String STYLES =
      "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='21'/><xf numFmtId='46'/><xf numFmtId='31'/></cellXfs></styleSheet>";

  private Workbooks() {}

  /** Makes a cell of a Java value. Text that starts with {@code <c} is a cell already. */
  private static String cell(Object value) {
    if (value instanceof LocalDate day) {
      return cell(day.atStartOfDay());
    } else if (value instanceof LocalDateTime time) {
      return days(1, Duration.between(LocalDateTime.of(1899, 12, 30, 0, 0), time));
    } else if (value instanceof LocalTime time) {
      return days(2, Duration.ofSeconds(time.toSecondOfDay()));
    } else if (value instanceof Duration span) {
      return days(3, span);
    } else if (value instanceof String text) {
      return text.startsWith("<c") ? text : "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
    } else if (value instanceof Boolean truth) {
      return "<c t='b'><v>" + (truth ? 1 : 0) + "</v></c>";
    }
    return value == null ? "<c/>" : "<c><v>" + value + "</v></c>";
  }

  private static String days(int style, Duration span) {
    return "<c s='%s'><v>%s</v></c>".formatted(style, span.toSeconds() / 86_400.0);
  }

  /** {@code merged} are ranges such as A2:A4. */
  public static byte[] of(List<? extends List<?>> rows, String... merged) throws IOException {
    StringBuilder sheet = new StringBuilder("<worksheet><sheetData>");
    rows.forEach(
        row ->
            sheet.append(
                row.stream()
                    .map(Workbooks::cell)
                    .collect(Collectors.joining("", "<row>", "</row>"))));
    sheet.append("</sheetData><mergeCells>");
    Arrays.stream(merged).forEach(range -> sheet.append("<mergeCell ref='" + range + "'/>"));
    String relation = "<Relationship Id='%s' Type='t/%1$s' Target='%s'/>";
    Map<String, String> parts =
        new TreeMap<>(
            Map.of(
                "_rels/.rels",
                    "<Relationships>"
                        + relation.formatted("officeDocument", "xl/workbook.xml")
                        + "</Relationships>",
                "xl/_rels/workbook.xml.rels",
                    "<Relationships>"
                        + relation.formatted("worksheet", "sheet.xml")
                        + relation.formatted("styles", "styles.xml")
                        + "</Relationships>",
                "xl/workbook.xml",
                    "<workbook xmlns:r='r'><sheets><sheet name='Rows' r:id='worksheet'/></sheets></workbook>",
                "xl/styles.xml", STYLES,
                "xl/sheet.xml", sheet + "</mergeCells></worksheet>"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** Unpacks a test's zip file, which is named from {@code org/ensgd} on. */
  public static void unpack(String resource, Path folder) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(Workbooks.class.getResourceAsStream("/org/ensgd/" + resource))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Files.createDirectories(folder.resolve(entry.getName()).getParent());
        Files.write(folder.resolve(entry.getName()), zip.readAllBytes());
      }
    }
  }
}
