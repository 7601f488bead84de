package org.ensgd.data.source;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.BadInputException;
import org.ensgd.data.files.HeapLimit;
import org.jspecify.annotations.Nullable;

/**
 * The cells of an Office Open XML workbook. The small libraries for it know neither merged cells
 * nor ISO dates.
 */
final class Xlsx implements AutoCloseable {
  private static final long MOST_UNPACKED_BYTES = 1_000_000_000;
  private static final int MOST_ROWS = 1 << 20;
  private static final int HEAP_PER_CELL = 32;
  private static final Pattern ADDRESS = Pattern.compile("([A-Z]{1,3})(\\d{1,7})");
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|general");

  private enum Shown {
    NUMBER,
    DATE,
    TIME,
    DURATION
  }

  /**
   * A sheet's rows from its first. A row ends with its last value.
   *
   * @param merged each range's first and last row and column, from 0
   */
  record Sheet(List<List<@Nullable Object>> rows, List<int[]> merged) {
    /**
     * A merged range holds its value only in its first cell. Titles above {@code firstRow} stay as
     * they are.
     */
    void fillMergedCells(int firstRow) {
      int width = rows.stream().mapToInt(List::size).max().orElse(0);
      for (int[] range : merged) {
        if (range[0] >= firstRow
            && range[0] < rows.size()
            && range[1] < rows.get(range[0]).size()) {
          Object value = rows.get(range[0]).get(range[1]);
          for (int row = range[0]; row <= range[2] && row < rows.size(); row++) {
            for (int column = range[1]; column <= range[3] && column < width; column++) {
              set(rows.get(row), column, value);
            }
          }
        }
      }
    }
  }

  private interface Visitor {
    /** Is called at the start of each element, and returns whether to go on. */
    boolean visit(String name, XMLStreamReader xml) throws XMLStreamException;
  }

  private final ZipFile zip;
  private final String file;
  private final Map<String, String> sheetParts = new LinkedHashMap<>();
  private final Set<String> hidden = new HashSet<>();
  private final List<String> strings = new ArrayList<>();
  private final List<Shown> styles = new ArrayList<>();
  private LocalDate epoch = LocalDate.of(1899, 12, 30);
  private long cells;

  Xlsx(byte[] bytes, String file) throws IOException, XMLStreamException {
    zip = ZipFile.builder().setByteArray(bytes).get();
    this.file = file;
    if (Collections.list(zip.getEntries()).stream().mapToDouble(ZipArchiveEntry::getSize).sum()
        > MOST_UNPACKED_BYTES) {
      throw new BadInputException(
          file + ": the workbook unpacks to more than 1,000 million bytes. Save the sheet as CSV.");
    }
    String book = relations("").getOrDefault("officeDocument", "xl/workbook.xml");
    Map<String, String> parts = relations(book);
    visit(
        book,
        (name, xml) -> {
          if (name.equals("workbookPr") && attribute(xml, "date1904").matches("1|true")) {
            epoch = LocalDate.of(1904, 1, 1);
          } else if (name.equals("sheet")) {
            sheetParts.put(attribute(xml, "name"), parts.getOrDefault(attribute(xml, "id"), ""));
            hidden.addAll(
                attribute(xml, "state").matches("|visible")
                    ? Set.of()
                    : Set.of(attribute(xml, "name")));
          }
          return true;
        });
    if (parts.containsKey("sharedStrings")) {
      visit(
          parts.get("sharedStrings"), (name, xml) -> !name.equals("si") || strings.add(text(xml)));
    }
    if (parts.containsKey("styles")) {
      readStyles(parts.get("styles"));
    }
  }

  /** Returns the parts that a part refers to, by their ids and by their types. */
  private Map<String, String> relations(String part) throws IOException, XMLStreamException {
    String folder = part.substring(0, part.lastIndexOf('/') + 1);
    Map<String, String> targets = new HashMap<>();
    visit(
        folder + "_rels/" + part.substring(folder.length()) + ".rels",
        (name, xml) -> {
          String target = attribute(xml, "Target");
          for (String key :
              List.of(
                  attribute(xml, "Id"),
                  StringUtils.substringAfterLast(attribute(xml, "Type"), '/'))) {
            targets.put(key, target.startsWith("/") ? target.substring(1) : folder + target);
          }
          return true;
        });
    return targets;
  }

  private void readStyles(String part) throws IOException, XMLStreamException {
    Map<String, String> formats = new HashMap<>();
    boolean[] isForCells = {false};
    visit(
        part,
        (name, xml) -> {
          isForCells[0] |= name.equals("cellXfs");
          if (name.equals("numFmt")) {
            formats.put(attribute(xml, "numFmtId"), attribute(xml, "formatCode"));
          } else if (name.equals("xf") && isForCells[0]) {
            String id = attribute(xml, "numFmtId");
            // The built-in formats of ECMA-376, 18.8.30, with the East Asian and Thai ones.
            String builtIn =
                id.matches("1[89]|2[01]|3[2-5]|4[57]|7[568]|80")
                    ? "h"
                    : id.matches("46|79")
                        ? "[h]"
                        : id.matches("1[4-7]|2[27-9]|3[016]|5[0-8]|7[1-47]|81") ? "d" : "";
            String code =
                LITERALS
                    .matcher(formats.getOrDefault(id, builtIn).toLowerCase(Locale.ROOT))
                    .replaceAll("");
            styles.add(
                code.contains("[")
                    ? Shown.DURATION
                    : code.matches(".*([dy]|mmm).*")
                        ? Shown.DATE
                        : code.matches(".*[hs].*") ? Shown.TIME : Shown.NUMBER);
          }
          return true;
        });
  }

  List<String> names(boolean onlyVisible) {
    return sheetParts.keySet().stream()
        .filter(name -> !onlyVisible || !hidden.contains(name))
        .toList();
  }

  Sheet sheet(String sheet, int mostRows) throws IOException, XMLStreamException {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    List<int[]> merged = new ArrayList<>();
    int[] column = {0};
    visit(
        sheetParts.getOrDefault(sheet, ""),
        (name, xml) -> {
          String place = attribute(xml, "r");
          if (name.equals("row")) {
            int number =
                place.isEmpty()
                    ? rows.size() + 1
                    : Objects.checkIndex(Integer.parseInt(place), MOST_ROWS + 1);
            while (rows.size() < number) {
              rows.add(new ArrayList<>());
            }
            column[0] = -1;
          } else if (name.equals("c")) {
            column[0] = place.isEmpty() ? column[0] + 1 : address(place)[1];
            List<@Nullable Object> row = rows.get(rows.size() - 1);
            cells -= row.size();
            set(
                row,
                column[0],
                cell(xml, "%s, sheet %s, cell ".formatted(file, CellText.quote(sheet)), place));
            cells += row.size();
            HeapLimit.OF_THIS_JVM.requireSoFar((double) cells * HEAP_PER_CELL, file);
          } else if (name.equals("mergeCell") && attribute(xml, "ref").contains(":")) {
            String[] ends = attribute(xml, "ref").split(":", 2);
            merged.add(ArrayUtils.addAll(address(ends[0]), address(ends[1])));
          }
          return rows.size() <= mostRows;
        });
    return new Sheet(rows, merged);
  }

  private static void set(List<@Nullable Object> row, int column, @Nullable Object value) {
    if (value != null) {
      row.addAll(Collections.nCopies(Math.max(0, column + 1 - row.size()), null));
      row.set(column, value);
    }
  }

  private static int[] address(String text) {
    Matcher address = ADDRESS.matcher(text);
    address.matches();
    return new int[] {
      Integer.parseInt(address.group(2)) - 1,
      address.group(1).chars().reduce(0, (column, letter) -> 26 * column + letter - 'A' + 1) - 1
    };
  }

  private @Nullable Object cell(XMLStreamReader xml, String sheet, String place)
      throws XMLStreamException {
    String type = attribute(xml, "t");
    String style = attribute(xml, "s");
    String value = "";
    boolean isFormula = false;
    while (xml.nextTag() == XMLStreamReader.START_ELEMENT) {
      String name = xml.getLocalName();
      String content = text(xml);
      isFormula |= name.equals("f");
      value = name.equals("v") || name.equals("is") ? content : value;
    }
    if (value.isEmpty() && isFormula && !type.equals("str")) {
      throw new BadInputException(
          sheet
              + place
              + ": the formula has no stored result. Open the workbook in a spreadsheet program and save it.");
    }
    Object cell =
        value.isEmpty()
            ? ""
            : switch (type) {
              case "s" -> strings.get(Integer.parseInt(value));
              case "b" -> value.equals("1");
              case "e" -> "#VALUE!";
              case "", "n" ->
                  number(
                      Double.parseDouble(value),
                      style.isEmpty() || styles.isEmpty()
                          ? Shown.NUMBER
                          : styles.get(Integer.parseInt(style)));
              default -> value;
            };
    return cell instanceof String text && CellText.trim(text).isEmpty() ? null : cell;
  }

  private Object number(double value, Shown shown) {
    if (shown == Shown.NUMBER) {
      return value == Math.rint(value) && Math.abs(value) < 1e15
          ? (Object) (long) value
          : (Object) value;
    } else if (shown == Shown.DURATION) {
      return new Cells.Span(value, ChronoUnit.DAYS);
    }
    // Excel counts a 29 February 1900, which never was.
    double days = epoch.getYear() < 1900 && value < 60 ? value + 1 : value;
    LocalDateTime time =
        epoch.atStartOfDay().plus(Math.round(days * 86_400_000), ChronoUnit.MILLIS);
    return shown == Shown.TIME && value < 1
        ? time.toLocalTime()
        : time.toLocalTime().equals(LocalTime.MIDNIGHT) ? time.toLocalDate() : time;
  }

  /**
   * Returns an element's text, without the guides to pronunciation that East Asian workbooks have.
   */
  private static String text(XMLStreamReader xml) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean counts = xml.getLocalName().equals("v");
    boolean isGuide = false;
    for (int depth = 1; depth > 0; ) {
      xml.next();
      if (xml.isCharacters() && counts) {
        text.append(xml.getText());
      } else if (xml.hasName()) {
        depth += xml.isStartElement() ? 1 : -1;
        isGuide = xml.getLocalName().equals("rPh") ? xml.isStartElement() : isGuide;
        counts = xml.isStartElement() && xml.getLocalName().equals("t") && !isGuide;
      }
    }
    return text.indexOf("_x000") < 0
        ? text.toString()
        : text.toString().replaceAll("_x000[9AD]_", " ");
  }

  private static String attribute(XMLStreamReader xml, String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** Reads no more than the size that the file states, which the limit has covered. */
  private void visit(String part, Visitor visitor) throws IOException, XMLStreamException {
    ZipArchiveEntry entry = zip.getEntry(part);
    if (entry == null) {
      throw new NoSuchFileException(part);
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try (CheckedInputStream content =
        new CheckedInputStream(
            BoundedInputStream.builder()
                .setInputStream(zip.getInputStream(entry))
                .setMaxCount(entry.getSize())
                .get(),
            new CRC32())) {
      XMLStreamReader xml = factory.createXMLStreamReader(content);
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamReader.START_ELEMENT
            && !visitor.visit(xml.getLocalName(), xml)) {
          return;
        }
      }
      if (content.getChecksum().getValue() != entry.getCrc()) {
        throw new IOException("wrong checksum for " + part);
      }
    }
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
