package org.ensgd.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ensgd.analysis.Holm;
import org.ensgd.analysis.SeedStatistics;
import org.ensgd.report.Tally;
import org.ensgd.report.text.Figures;
import org.jspecify.annotations.Nullable;

/**
 * How one cell's mean test error compares with that of a baseline run.
 *
 * @param pHolm two-sided, corrected over all cells; null if the cell could not be tested
 * @param moved whether it changed by more than seed noise explains, or has begun to diverge
 */
public record Drift(
    CellKey key,
    @Nullable Double baseline,
    @Nullable Double current,
    @Nullable Double pHolm,
    boolean moved,
    String note) {
  private static final double LEVEL = 0.05;

  /** Compares the cells of the current tables. */
  static List<Drift> between(List<Cell> baseline, List<Cell> current) {
    Map<CellKey, Cell> before =
        baseline.stream().collect(Collectors.toMap(Cell::key, cell -> cell));
    List<Claim.Pair> testable =
        current.stream()
            .filter(cell -> before.containsKey(cell.key()))
            .map(cell -> new Claim.Pair(cell, Objects.requireNonNull(before.get(cell.key()))))
            .filter(pair -> pair.cell().isComplete() && pair.reference().isComplete())
            .toList();
    double[] adjusted =
        Holm.adjust(testable.stream().mapToDouble(pair -> pValue(pair, testable)).toArray());
    List<CellKey> tested = testable.stream().map(pair -> pair.cell().key()).toList();
    List<Drift> drifts = new ArrayList<>();
    for (Cell cell : current) {
      int at = tested.indexOf(cell.key());
      drifts.add(of(cell, before.get(cell.key()), at < 0 ? null : adjusted[at]));
    }
    return drifts;
  }

  private static Drift of(Cell now, @Nullable Cell before, @Nullable Double pHolm) {
    Double mean = now.testError().mean();
    if (before == null) {
      return new Drift(now.key(), null, mean, null, false, "not in the baseline");
    }
    Double earlier = before.testError().mean();
    if (pHolm != null) {
      return new Drift(now.key(), earlier, mean, pHolm, pHolm < LEVEL, "");
    }
    if (!before.isComplete()) {
      return new Drift(now.key(), earlier, mean, null, false, "incomplete in the baseline");
    }
    Tally tally = now.tally();
    boolean diverges = now.settled() ? tally.diverged() > 0 : tally.failed() + tally.missing() == 0;
    return new Drift(now.key(), earlier, mean, null, diverges, String.join(", ", now.notes()));
  }

  /**
   * A cell's two to five seeds say little about its noise, so the variance is pooled over the data
   * set's cells; a cell that is noisier than that keeps its own. Seeds are not paired, as any
   * change in the arithmetic soon sends a seed down another path.
   */
  private static double pValue(Claim.Pair pair, List<Claim.Pair> all) {
    String dataset = pair.cell().key().dataset();
    // A cell that did not change at all is one sample of the noise, not two.
    List<SeedStatistics> peers =
        all.stream()
            .filter(other -> other.cell().key().dataset().equals(dataset))
            .flatMap(other -> Stream.of(other.cell().testError(), other.reference().testError()))
            .distinct()
            .toList();
    SeedStatistics now = pair.cell().testError();
    SeedStatistics before = pair.reference().testError();
    double variance =
        Math.max(
            SeedStatistics.pooledVariance(peers),
            SeedStatistics.pooledVariance(List.of(now, before)));
    double error = Math.sqrt(variance * (1.0 / now.seeds() + 1.0 / before.seeds()));
    double change =
        Math.abs(Objects.requireNonNull(now.mean()) - Objects.requireNonNull(before.mean()));
    return 2 * RangeTest.tail(change, error, SeedStatistics.freedom(peers));
  }

  /** Returns a line such as "Table 1: ENSGD, σ = 0.02: 0.6241 before, 0.6703 now". */
  public String describe() {
    return "%s: %s before, %s now%s"
        .formatted(
            key.fullName(),
            Figures.error(baseline),
            Figures.error(current),
            note.isEmpty() ? "" : " (" + note + ")");
  }
}
