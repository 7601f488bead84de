package org.ensgd.store;

import static org.ensgd.store.ParquetTable.Type.DOUBLE;
import static org.ensgd.store.ParquetTable.Type.TEXT;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much a trial's model relies on each column of its table.
 *
 * @param metric what the increases are of
 * @param rows how many test rows were scored
 * @param columns the most important first
 */
public record Explanation(String trialId, String metric, int rows, List<Column> columns) {
  static final String FOLDER = "explanations";

  /**
   * One column's permutation importance.
   *
   * @param increase of the metric when the column is shuffled
   * @param ci95 half the width of its 95% interval; null if the rows cannot give one
   */
  public record Column(String name, double increase, @Nullable Double ci95) {}

  /** Spells an increase or an interval with as many decimals as give the largest three digits. */
  public String spell(@Nullable Double value) {
    double largest = columns.stream().mapToDouble(one -> Math.abs(one.increase())).max().orElse(0);
    int decimals = largest == 0 ? 0 : Math.max(0, 2 - (int) Math.floor(Math.log10(largest)));
    return value == null
        ? "-"
        : BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
  }

  /** Keeps it for the report, and replaces the folder's {@code importance/}. */
  public void store(ResultFolder folder) throws IOException {
    JsonNode json = SealedJson.MAPPER.valueToTree(this);
    folder.writeFile(FOLDER + "/" + trialId + ".json", SealedJson.seal(json));
    folder.writeTable(
        "importance",
        new ParquetTable<>(columns)
            .column("column", TEXT, Column::name)
            .column("increase", DOUBLE, Column::increase)
            .column("ci95", DOUBLE, Column::ci95)
            .column("metric", TEXT, row -> metric)
            .column("trial_id", TEXT, row -> trialId));
  }

  /** Returns those that the folder keeps. */
  public static List<Explanation> readAll(ResultFolder folder) throws IOException {
    return SealedJson.readIntact(folder.storage(), FOLDER, folder.listFiles(FOLDER)).stream()
        .map(json -> SealedJson.MAPPER.convertValue(json, Explanation.class))
        .toList();
  }
}
