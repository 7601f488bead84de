package org.ensgd.data;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.ensgd.common.Words;
import org.ensgd.data.encode.Feature;
import org.ensgd.data.encode.TableEncoding;
import org.ensgd.data.encode.Tokenizer;
import org.ensgd.data.examples.Examples;
import org.ensgd.data.schema.Column;
import org.ensgd.data.schema.Rows;
import org.ensgd.data.schema.Times;
import org.ensgd.data.source.CellText;

/** Shows what was read, so that a misread file is seen before hours are spent on it. */
public final class Inspection {
  private static final int FIRST_ROWS = 5;
  private static final int MOST_LINES = 100;
  private static final int VALUES = 12;
  private static final int LINE = 100;
  private static final int NAME = 40;

  private final DataRequest request;
  private final List<Column> columns;
  private final Map<String, Long> gaps = new HashMap<>();
  private final List<String> firstRows = new ArrayList<>();
  private final boolean hasTestPart;
  private final PreparedData data;

  Inspection(DataRequest request, RawData raw, PreparedData data) {
    this.request = request;
    this.data = data;
    Rows rows = raw.rows();
    columns = raw.isTable() ? rows.schema().columns() : List.of();
    hasTestPart = raw.test().length > 0;
    for (Column column : columns) {
      if (column.isFeature()) {
        DoubleBuffer values = rows.values(column);
        gaps.put(
            column.key(),
            IntStream.range(0, rows.count()).filter(row -> Double.isNaN(values.get(row))).count());
      } else if (column.role() == Column.Role.INPUT) {
        gaps.put(column.key(), rows.texts().stream().filter(String::isBlank).count());
      }
    }
    Arrays.stream(raw.train()).limit(FIRST_ROWS).forEach(row -> addRow(rows, row));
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
    for (Column column : columns) {
      if (column.role() == Column.Role.INPUT) {
        used.add(column.name());
      }
      ObjectNode role =
          roles.addObject().put("column", column.name()).put("role", column.describe());
      if (column.role() == Column.Role.INPUT) {
        role.put("gaps", gaps.get(column.key()));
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
    lines.add("Data set  " + CellText.excerpt(data.name(), LINE));
    lines.add("Input     " + data.preprocessing().describe());
    lines.add("Memory    " + Words.bytes(data.bytes()));
    lines.add("Hash      " + data.contentHash());
    lines.add("");
    if (!columns.isEmpty()) {
      addColumns(lines);
      lines.add("");
    }
    addCounts(lines);
    if (request.folds() > 0) {
      lines.add(
          "The %s part is fold %s of %s folds."
              .formatted(hasTestPart ? "validation" : "test", request.fold(), request.folds()));
    } else if (!hasTestPart) {
      lines.add("The test part was split off the training data.");
    }
    lines.add("");
    lines.add("First rows as read");
    lines.addAll(firstRows);
    data.warnings()
        .forEach(warning -> lines.add("\nWarning: " + CellText.excerpt(warning, 9 * LINE)));
    return String.join("\n", lines) + "\n";
  }

  private void addColumns(List<String> lines) {
    Map<String, Feature> features = new HashMap<>();
    if (data.preprocessing().transform() instanceof TableEncoding table) {
      table.features().forEach(feature -> features.put(feature.column(), feature));
    }
    // In a wide table, the columns that are left out must still show.
    List<Column> shown = new ArrayList<>();
    for (Column column : columns) {
      if (shown.size() < (column.isFeature() ? MOST_LINES : 2 * MOST_LINES)) {
        shown.add(column);
      }
    }
    int longest =
        shown.stream()
            .mapToInt(column -> CellText.excerpt(column.name(), NAME).length())
            .max()
            .orElse(0);
    String format = "%-" + Math.max("Column".length(), longest) + "s  %6s  %s";
    lines.add(String.format(Locale.ROOT, format, "Column", "gaps", "role"));
    for (Column column : shown) {
      String role = column.describe();
      if (column.isFeature() && features.get(column.key()) instanceof Feature.Category category) {
        role += ": " + listed(category.values()) + (category.hasOther() ? " and rare values" : "");
      }
      String empty = Objects.toString(gaps.get(column.key()), "");
      lines.add(
          String.format(
              Locale.ROOT,
              format,
              CellText.excerpt(column.name(), NAME),
              empty,
              role + form(column)));
    }
    if (shown.size() < columns.size()) {
      lines.add("... (" + columns.size() + " in all)");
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
              "Label     a number%s with mean %.6g and deviation %.6g",
              data.target().isLog() ? ", as its logarithm" : "",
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
            .mapToInt(name -> CellText.excerpt(name, NAME).length())
            .max()
            .orElse(0);
    String format = "%-" + Math.max(all.length(), longest) + "s  %8s  %10s  %8s";
    lines.add(String.format(Locale.ROOT, format, "Class", "train", "validation", "test"));
    for (int label = 0; label < Math.min(MOST_LINES, data.classes()); label++) {
      String name = CellText.excerpt(data.classNames().get(label), NAME);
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

  /** Says what is unusual in how a column is written. */
  private static String form(Column column) {
    Column.Form form = column.form();
    return (form.decimalMark() == ',' && column.type() == Column.CellType.NUMBER
            ? ", decimal comma"
            : "")
        + (form.unit().isEmpty() ? "" : ", in " + form.unit())
        + (form.dateOrder() == Times.Order.UNKNOWN || column.type() != Column.CellType.DATE
            ? ""
            : form.dateOrder() == Times.Order.DAY_FIRST ? ", day first" : ", month first")
        + (form.zone() == null ? "" : ", zone " + form.zone());
  }

  private void addRow(Rows rows, int row) {
    firstRows.add(CellText.excerpt(rows.origin(row), 3 * LINE));
    firstRows.add("  label   " + CellText.excerpt(rows.cell(rows.schema().label(), row), LINE));
    if (!rows.texts().isEmpty()) {
      List<String> tokens = new ArrayList<>();
      Tokenizer.tokenize(rows.texts().get(row), tokens::add);
      firstRows.add("  text    " + CellText.excerpt(CellText.trim(rows.texts().get(row)), LINE));
      firstRows.add("  tokens  " + listed(tokens));
    }
    List<String> values =
        rows.schema().features().stream()
            .map(column -> StringUtils.defaultIfEmpty(rows.cell(column, row), "(gap)"))
            .toList();
    if (!values.isEmpty()) {
      firstRows.add("  values  " + listed(values));
    } else if (!rows.images().isEmpty()) {
      byte[] pixels = rows.images().get(row).pixels();
      firstRows.add(
          "  pixels  "
              + listed(
                  IntStream.range(0, pixels.length)
                      .mapToObj(at -> Integer.toString(pixels[at] & 0xFF))
                      .toList()));
    }
  }

  private static String listed(List<String> items) {
    return items.stream()
            .limit(VALUES)
            .map(item -> CellText.excerpt(item, NAME))
            .collect(Collectors.joining(", "))
        + (items.size() > VALUES ? ", ... (" + items.size() + " in all)" : "");
  }
}
