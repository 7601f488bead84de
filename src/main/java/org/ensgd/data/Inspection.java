package org.ensgd.data;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.files.HeapLimit;
import org.ensgd.data.table.Cells;
import org.ensgd.data.table.Gaps;

/** Shows what was read, so that a misread file is seen before hours are spent on it. */
public final class Inspection {
  private static final int FIRST_ROWS = 5;
  private static final int MOST_LINES = 100;
  private static final int VALUES = 12;
  private static final int LINE = 100;
  private static final int NAME = 40;

  private final DataRequest request;
  private final RawData raw;
  private final PreparedData data;

  Inspection(DataRequest request, RawData raw, PreparedData data) {
    this.request = request;
    this.raw = raw;
    this.data = data;
  }

  PreparedData data() {
    return data;
  }

  /** Returns one JSON object on one line. */
  public String json() {
    ObjectNode json = new ObjectMapper().createObjectNode();
    json.put("name", data.name()).put("hash", data.contentHash());
    json.put("task", data.regression() ? "regression" : "classification");
    json.putObject("rows")
        .put("train", data.train().count())
        .put("validation", data.validation().count())
        .put("test", data.test().count());
    json.put("inputs", data.shape().size());
    ArrayNode used = json.putArray("columns");
    ArrayNode roles = json.putArray("roles");
    for (Column column : raw.columns()) {
      if (column.role().isUsed()) {
        used.add(column.name());
      }
      ObjectNode role =
          roles.addObject().put("column", column.name()).put("role", column.role().describe());
      if (column.role().isUsed()) {
        role.put("gaps", gaps(column));
      }
    }
    (data.regression() ? List.<String>of() : data.classNames())
        .forEach(json.putArray("classes")::add);
    data.warnings().forEach(json.putArray("warnings")::add);
    return json.toString();
  }

  /** Returns the columns, the counts and the first rows, for people. */
  public String text() {
    List<String> lines = new ArrayList<>();
    lines.add("Data set  " + Cells.excerpt(data.name(), LINE));
    lines.add("Input     " + data.preprocessing().describe());
    lines.add("Memory    " + HeapLimit.size((double) data.bytes()));
    lines.add("Hash      " + data.contentHash());
    lines.add("");
    if (!raw.columns().isEmpty()) {
      addColumns(lines);
      lines.add("");
    }
    addCounts(lines);
    if (request.folds() > 0) {
      lines.add(
          "The %s part is fold %s of %s folds."
              .formatted(
                  raw.test().isEmpty() ? "test" : "validation", request.fold(), request.folds()));
    } else if (raw.test().isEmpty()) {
      lines.add("The test part was split off the training data.");
    }
    lines.add("");
    lines.add("First rows as read");
    for (Row row : raw.train().subList(0, Math.min(FIRST_ROWS, raw.train().size()))) {
      lines.add(Cells.excerpt(row.origin(), 3 * LINE));
      String label = data.regression() ? number(row.labelAsNumber()) : row.label();
      lines.add("  label   " + Cells.excerpt(label, LINE));
      addInput(row, lines);
    }
    data.warnings().forEach(warning -> lines.add("\nWarning: " + Cells.excerpt(warning, 9 * LINE)));
    return String.join("\n", lines) + "\n";
  }

  /** Words such as "-" turn out to be gaps only once the column's role is known. */
  private long gaps(Column column) {
    if (column.role() != Column.Role.NUMBER && column.role() != Column.Role.DATE) {
      return column.gaps();
    }
    return column.gaps()
        + Stream.of(raw.train(), raw.validation(), raw.test())
            .flatMap(List::stream)
            .map(row -> row.fields().word(column.slot()))
            .filter(word -> word != null && Gaps.replacesNumber(word))
            .count();
  }

  private void addColumns(List<String> lines) {
    Map<String, Feature> features = new HashMap<>();
    if (data.preprocessing().transform() instanceof TableEncoding table) {
      table.features().forEach(feature -> features.put(feature.column(), feature));
    }
    // In a wide table, the columns that are left out must still show.
    List<Column> shown = new ArrayList<>();
    for (Column column : raw.columns()) {
      if (shown.size() < (column.role() == Column.Role.NUMBER ? MOST_LINES : 2 * MOST_LINES)) {
        shown.add(column);
      }
    }
    int longest =
        shown.stream()
            .mapToInt(column -> Cells.excerpt(column.name(), NAME).length())
            .max()
            .orElse(0);
    String format = "%-" + Math.max("Column".length(), longest) + "s  %6s  %s";
    lines.add(String.format(Locale.ROOT, format, "Column", "gaps", "role"));
    for (Column column : shown) {
      String role = column.role().describe();
      if (column.role().isFeature()
          && features.get(column.key()) instanceof Feature.Category category) {
        role += ": " + listed(category.values()) + (category.hasOther() ? " and rare values" : "");
      }
      String gaps = column.role().isUsed() ? Long.toString(gaps(column)) : "";
      lines.add(String.format(Locale.ROOT, format, Cells.excerpt(column.name(), NAME), gaps, role));
    }
    if (shown.size() < raw.columns().size()) {
      lines.add("... (" + raw.columns().size() + " in all)");
    }
  }

  private void addCounts(List<String> lines) {
    if (data.regression()) {
      lines.add(
          "Rows      %s train, %s validation, %s test"
              .formatted(data.train().count(), data.validation().count(), data.test().count()));
      lines.add(
          String.format(
              Locale.ROOT,
              "Label     a number with mean %.6g and deviation %.6g",
              data.target().mean(),
              data.target().deviation()));
      return;
    }
    List<Examples> parts = List.of(data.train(), data.validation(), data.test());
    int[][] counts = new int[data.classes()][parts.size()];
    for (int part = 0; part < parts.size(); part++) {
      for (int example = 0; example < parts.get(part).count(); example++) {
        counts[parts.get(part).label(example)][part]++;
      }
    }
    String all = "all " + data.classes() + " classes";
    int longest =
        data.classNames().stream()
            .mapToInt(name -> Cells.excerpt(name, NAME).length())
            .max()
            .orElse(0);
    String format = "%-" + Math.max(all.length(), longest) + "s  %8s  %10s  %8s";
    lines.add(String.format(Locale.ROOT, format, "Class", "train", "validation", "test"));
    for (int label = 0; label < Math.min(MOST_LINES, data.classes()); label++) {
      String name = Cells.excerpt(data.classNames().get(label), NAME);
      lines.add(
          String.format(
              Locale.ROOT, format, name, counts[label][0], counts[label][1], counts[label][2]));
    }
    if (data.classes() > MOST_LINES) {
      lines.add("...");
    }
    lines.add(
        String.format(
            Locale.ROOT,
            format,
            all,
            data.train().count(),
            data.validation().count(),
            data.test().count()));
  }

  private void addInput(Row row, List<String> lines) {
    if (raw.layout().hasText()) {
      List<String> tokens = new ArrayList<>();
      Tokenizer.tokenize(row.text(), tokens::add);
      lines.add("  text    " + Cells.excerpt(Cells.trim(row.text()), LINE));
      lines.add("  tokens  " + listed(tokens));
    }
    List<String> values =
        raw.columns().stream()
            .filter(column -> column.role().isFeature())
            .map(column -> value(row.fields(), column.slot()))
            .toList();
    if (!values.isEmpty()) {
      lines.add("  values  " + listed(values));
    } else if (row.input() instanceof Row.Pixels) {
      byte[] pixels = row.pixels();
      lines.add(
          "  pixels  "
              + listed(
                  IntStream.range(0, pixels.length)
                      .mapToObj(at -> Integer.toString(pixels[at] & 0xFF))
                      .toList()));
    }
  }

  private static String value(Row.Fields fields, int slot) {
    String word = fields.word(slot);
    if (word != null) {
      return word;
    }
    return Double.isNaN(fields.number(slot)) ? "(gap)" : number(fields.number(slot));
  }

  private static String number(double value) {
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(12)).stripTrailingZeros();
    return Math.abs(rounded.scale()) < 16 ? rounded.toPlainString() : rounded.toString();
  }

  private static String listed(List<String> items) {
    return items.stream()
            .limit(VALUES)
            .map(item -> Cells.excerpt(item, NAME))
            .collect(Collectors.joining(", "))
        + (items.size() > VALUES ? ", ... (" + items.size() + " in all)" : "");
  }
}
