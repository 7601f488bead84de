package org.ensgd.data.schema;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ensgd.common.BadInputException;
import org.ensgd.data.DataSource;
import org.ensgd.data.Part;
import org.ensgd.data.source.CellBatch;
import org.ensgd.data.source.CellText;
import org.ensgd.data.source.Cells;
import org.ensgd.data.source.Columns;

/** Tells the rows that have a label from those that have none, and counts the latter. */
public final class LabelGaps {
  private record Unlabelled(long count, String firstPlace, String firstCell) {}

  private final DataSource source;
  private final Gaps gaps;
  private final Set<String> knownClasses;
  private final Map<Part, Unlabelled> unlabelled = new EnumMap<>(Part.class);

  /** A class that a trained model knows is no gap, whatever its name. */
  public LabelGaps(DataSource source, List<String> knownClasses) {
    this.source = source;
    this.gaps = source.gaps();
    this.knownClasses = Set.copyOf(knownClasses);
  }

  /** Returns the batch's rows that have a label. */
  public int[] labelled(CellBatch batch, Part part) {
    int at = ColumnFinder.match(List.of(source.label()), batch.names(), batch.file())[0];
    if (at < 0 && !batch.traits().omitsGaps()) {
      throw Columns.missing(batch.file(), source.label(), batch.names());
    }
    Cells cells = at < 0 ? row -> null : batch.columns().get(at);
    boolean minusOneIsGap =
        at >= 0 && !gaps.isStated() && batch.traits().classLabels().contains(batch.names().get(at));
    return IntStream.range(0, batch.rows())
        .filter(
            row -> {
              Object cell = RowReader.trimmed(Objects.requireNonNullElse(cells.get(row), ""));
              boolean isGap =
                  gaps.has(cell, source.decimalMark())
                      || (minusOneIsGap && cell.toString().equals("-1"))
                      || (source.isRegression() && Gaps.replacesNumber(cell));
              if (!isGap || knownClasses.contains(cell.toString())) {
                return true;
              }
              unlabelled.compute(
                  part,
                  (same, left) ->
                      left == null
                          ? new Unlabelled(1, batch.place(row), cell.toString())
                          : new Unlabelled(left.count + 1, left.firstPlace, left.firstCell));
              return false;
            })
        .toArray();
  }

  /** A test file without the label is meant for predicting, and is no slip in a name. */
  public BadInputException explained(Columns.Missing missing, Part part, String root) {
    return part == Part.TRAIN || !missing.column().equals(source.label())
        ? missing
        : noLabels(root, part, "it has no column " + CellText.quote(source.label()));
  }

  /** Refuses a part without any label, and else says how many of its rows were left out. */
  public void report(Part part, String root, long labelledRows, Consumer<String> warnings) {
    Unlabelled left = unlabelled.get(part);
    if (left == null && labelledRows == 0) {
      throw new BadInputException(root + ": there are no rows of data. Export it again.");
    } else if (left == null) {
      return;
    }
    String cell = left.firstCell.isEmpty() ? "empty" : CellText.quote(left.firstCell);
    if (labelledRows == 0) {
      throw noLabels(
          root,
          part,
          "the first of %s is %s, and all others are missing too"
              .formatted(CellText.quote(source.label()), cell));
    }
    warnings.accept(
        "%s: the label is %s. Left out %s %s without a label.%s"
            .formatted(
                left.firstPlace,
                cell,
                left.count,
                left.count == 1 ? "row" : "rows",
                left.firstCell.isEmpty() || source.isRegression() || gaps.isStated()
                    ? ""
                    : " If it is a class, add missing: [] to the dataset."));
  }

  private static BadInputException noLabels(String file, Part part, String evidence) {
    String key = part.name().toLowerCase(Locale.ROOT);
    return new BadInputException(
        "%s: the %s file has no labels (%s). %s"
            .formatted(
                file,
                part == Part.TRAIN ? "training" : key,
                evidence,
                part == Part.TRAIN
                    ? "Name another column under 'label'."
                    : "Leave '%s' out, and a %s part is split off the training data."
                        .formatted(key, key)));
  }
}
