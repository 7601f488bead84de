package org.ensgd.data.schema;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataSource;
import org.ensgd.data.PartNames;
import org.ensgd.data.schema.Column.CellType;
import org.ensgd.data.schema.Column.Role;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Columns;

/**
 * Leaves out the inputs that say nothing about new rows, by the values of the training file, and
 * warns of those that may not be what the user means.
 *
 * @param train the training file's rows, in its order
 * @param hasOrder false for a frame, whose order depends on its partitions
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Audit(
    DataSource source, Rows rows, int[] train, boolean hasOrder, Consumer<String> warnings) {
  /** Returns the schema with the final roles. */
  public Schema schema() {
    if (hasOrder && source.text().isEmpty()) {
      refuseTotals();
    }
    List<Column> columns = new ArrayList<>(rows.schema().columns());
    columns.replaceAll(
        column ->
            !column.isFeature()
                ? column
                : column.with(
                    column.type() == CellType.CATEGORY
                        ? ofWords(column)
                        : column.type() == CellType.NUMBER ? ofNumbers(column) : Role.INPUT));
    if (columns.stream().noneMatch(column -> column.role() == Role.INPUT)) {
      columns.replaceAll(
          column -> column.role() == Role.COUNTER ? column.with(counterKept(column)) : column);
    }
    requireInput(columns);
    announceLeftOut(columns);
    return rows.schema().with(columns);
  }

  /** A last row with a word such as "Total" that no other row has there. */
  private void refuseTotals() {
    int last = train[train.length - 1];
    for (Column column : rows.schema().columns()) {
      String word = column.type() == CellType.CATEGORY ? rows.cell(column, last) : "";
      if (word.matches(RowReader.TOTALS)
          && rows.counts(column, train)[(int) rows.values(column).get(last)] == 1) {
        throw new BadInputException(
            rows.origin(last) + ": the last row, '" + word + "', holds totals. Remove it.");
      }
    }
  }

  private Role ofNumbers(Column column) {
    if (!source.features().isEmpty()) {
      return Role.INPUT;
    }
    RowCounters.Verdict verdict = RowCounters.judge(rows, column, train, hasOrder);
    if (verdict == RowCounters.Verdict.COUNTER) {
      return Role.COUNTER;
    } else if (verdict == RowCounters.Verdict.PERHAPS || column.key().matches("id|index")) {
      return counterKept(column);
    }
    // Spreadsheets count days from 1900, and these are the years 2000 to 2039.
    Supplier<DoubleStream> values =
        () -> Arrays.stream(train).mapToDouble(rows.values(column)::get);
    if (values.get().noneMatch(value -> value < 36_526 || value > 51_135)
        && values.get().distinct().limit(Profile.FEW_VALUES).count() == Profile.FEW_VALUES) {
      warn(column, "is read as numbers. If they are a spreadsheet's dates, format them as dates.");
    }
    return Role.INPUT;
  }

  private Role counterKept(Column column) {
    warn(column, "is used as a feature. If it only numbers the rows, name it under 'ignore'.");
    return Role.INPUT;
  }

  private Role ofWords(Column column) {
    if (source.categorical().stream().anyMatch(name -> Columns.covers(name, column.name()))) {
      return Role.INPUT;
    }
    int[] counts = rows.counts(column, train);
    int filled = Arrays.stream(counts).sum();
    List<String> words =
        IntStream.range(0, counts.length)
            .filter(at -> counts[at] > 0)
            .mapToObj(rows.words(column)::get)
            .toList();
    if (words.size() == 1 && filled == train.length) {
      return Role.CONSTANT;
    } else if (words.size() == filled
        || (words.size() > Profile.FEW_VALUES && words.size() * 2 > filled)) {
      return Role.DISTINCT;
    }
    Map<String, String> spellings = new HashMap<>();
    for (String word : words) {
      String other = spellings.putIfAbsent(word.toLowerCase(Locale.ROOT), word);
      if (other != null && word.length() > 1) {
        warn(
            column,
            "has %s and %s as two categories. Spell them alike if they are one."
                .formatted(CellText.quote(other), CellText.quote(word)));
        break;
      }
    }
    if (words.stream().allMatch(word -> PartNames.of(word) != null)
        && PartNames.areParts(words.stream().map(PartNames::of).collect(Collectors.toSet()))) {
      warn(
          column,
          "marks parts of a data set, which are mixed here. Save each part as a file of its own.");
    }
    return Role.INPUT;
  }

  private void warn(Column column, String finding) {
    warnings.accept("%s: the column %s %s".formatted(source.name(), column.quoted(), finding));
  }

  private void requireInput(List<Column> columns) {
    if (columns.stream().anyMatch(column -> column.role() == Role.INPUT)) {
      return;
    }
    String advice =
        columns.stream()
            .filter(column -> !column.role().whyLeftOut.isEmpty() && column.role() != Role.INDEX)
            .findFirst()
            .map(
                column ->
                    column.role() == Role.DISTINCT || column.role() == Role.COUNTLESS
                        ? "If the examples are texts, name their column under 'text', as in text: "
                            + column.quoted()
                        : "In " + column.quoted() + ", " + column.role().whyLeftOut)
            .orElse("Add one");
    throw new BadInputException(
        "%s: no column besides the label holds numbers, categories or dates. %s."
            .formatted(rows.file(train[0]), advice));
  }

  private void announceLeftOut(List<Column> columns) {
    for (Role role : Role.values()) {
      List<String> names =
          IntStream.range(0, columns.size())
              .filter(at -> columns.get(at).role() == role)
              .mapToObj(
                  at ->
                      columns.get(at).name().isEmpty()
                          ? "(column " + (at + 1) + ")"
                          : columns.get(at).name())
              .toList();
      // Without a text, a column that has no name is empty, or it would have been refused.
      if (!names.isEmpty()
          && !role.whyLeftOut.isEmpty()
          && (role != Role.UNNAMED || !source.text().isEmpty())) {
        warnings.accept(
            "%s: left out the %s %s, as %s."
                .formatted(
                    source.name(),
                    names.size() == 1 ? "column" : "columns",
                    CellText.quoteAll(names),
                    role.whyLeftOut));
      }
    }
  }
}
